using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Model;

/// <summary>A number, date or time that is read from the row: its place on the <see cref="NumberLine"/>, and range tests on it.</summary>
internal sealed class Quantity
{
    private readonly Expression _written;
    private readonly Schema _schema;
    private readonly ColumnMeaning? _meaning;

    public Quantity(Expression value, Schema schema)
    {
        (_written, _schema) = (value.Unwrapped(), schema);
        Property = schema.PropertyOf(_written);
        _meaning = Property is null ? null : ColumnMeaning.Of(Property, schema.Database);
    }

    public IProperty? Property { get; }

    public bool IsTime => NumberLine.IsTime(Type);

    public bool IsDouble => Type == typeof(double);

    /// <summary>Whether no converter stands between what the database holds and what the application sees.</summary>
    public bool IsStoredAsItIs => _meaning is null or { IsConvertedNumber: false };

    public bool CanUseIndex => Property is not null && BoundType is not null;

    /// <summary>Whether a range test translates on any provider, with or without <c>UseDiversify()</c>.</summary>
    public bool HasPlainRange =>
        BoundType is not null
            || (Type == typeof(decimal) && _meaning is null or { IsConvertedNumber: false, NeedsOwnCast: false });

    /// <summary>By what share of its size the value that SQL computes with may differ from the one that is read.</summary>
    public double Error => Type == typeof(float) ? _schema.Database.FloatError : 0;

    /// <summary>Whether it is a column whose value as a double is the same, to the last bit, in SQL and here.</summary>
    public bool IsExactInSql => _meaning is { IsPlain: true }
        && (Type == typeof(int) || Type == typeof(long) || Type == typeof(short) || Type == typeof(byte) || Type == typeof(double));

    /// <summary>The value as a <c>double?</c>.</summary>
    public Expression Position => field ??= IsTime ? TimePosition(_written)
        : _written is ConditionalExpression && Type == typeof(decimal)
            ? _schema.Value(_written.ConvertTo(typeof(double?)))
        : _meaning is { NeedsOwnCast: true } ? SqlFunctions.AsDoubleOf(Value)
        : _schema.Database.CastToDouble(
            _meaning is { IsConvertedNumber: true } ? _schema.Database.Arithmetic(_meaning.Unconverted(Value)) : Value);

    private Expression Value => field ??= _schema.Value(_written).Unwrapped();

    private Type Type => _written.Type.NonNullable();

    /// <summary>The type in which bounds can be compared with the bare column, which lets an index work; otherwise null.</summary>
    private Type? BoundType =>
        _meaning is null or { IsPlain: true } && ColumnBounds.Supports(Type, _schema.Database, Property is not null)
            ? Type
            : null;

    /// <summary>A test that every value from <paramref name="low"/> to <paramref name="high"/> passes. An infinite side is open.</summary>
    public Expression? Within(double low, double high) => (Compare(low, atLeast: true), Compare(high, atLeast: false)) switch
    {
        ({ } above, { } below) => Expression.AndAlso(above, below),
        var (above, below) => above ?? below,
    };

    /// <summary>
    /// A test that every value up to <paramref name="low"/> or from <paramref name="high"/> passes, and so do null and
    /// NaN.
    /// </summary>
    public Expression? Outside(double low, double high)
    {
        // Databases that store NaN sort it above every number, and .NET orders it nowhere.
        var mayBeNaN = Type == typeof(double) || Type == typeof(float);
        if (mayBeNaN && _schema.Database.RunsInProcess)
        {
            return null;
        }

        high = mayBeNaN ? Math.Min(high, float.MaxValue / 2) : high;
        List<Expression?> tests = [Trees.IsNull(Value)];
        if (double.IsFinite(low))
        {
            tests.Add(Compare(low, atLeast: false));
        }

        if (double.IsFinite(high))
        {
            tests.Add(Compare(high, atLeast: true));
        }

        return tests.Contains(null) ? null : Trees.AnyOf(tests!);
    }

    /// <summary>An exact test that the value is at least an edge of its own type.</summary>
    public Expression IsFrom(object edge) => Against(edge, ExpressionType.GreaterThanOrEqual);

    /// <summary>An exact test that the value is less than an edge of its own type.</summary>
    public Expression IsBelow(object edge) => Against(edge, ExpressionType.LessThan);

    /// <summary>An exact test that a double or a decimal is at most an edge of its own type.</summary>
    public Expression IsUpTo(object edge) => Against(edge, ExpressionType.LessThanOrEqual);

    private BinaryExpression Against(object edge, ExpressionType comparison)
    {
        BinaryExpression Test(Expression left, object right) =>
            Expression.MakeBinary(comparison, left, Trees.Parameter(right, left.Type));
        BinaryExpression Plainly(object bound) => Test(Value.ConvertTo(Type.OrNull()), bound);

        if (_schema.Database.RunsInProcess)
        {
            return Plainly(edge);
        }

        // A database may compare a float as a double, so the bound lies between two floats.
        if (edge is float single)
        {
            return Test(Position, ((double)single + Math.Max(float.MinValue, MathF.BitDecrement(single))) / 2);
        }

        var place = NumberLine.OfBoxed(edge);
        if (BoundType is not null)
        {
            var mapping = _schema.MappingOf(_written);
            edge = edge is decimal number && comparison == ExpressionType.LessThanOrEqual
                ? Math.Round(number, Math.Clamp(mapping?.Scale ?? 28, 0, 28), MidpointRounding.ToNegativeInfinity)
                : edge;
            return ColumnBounds.Edge(edge, mapping, _schema.Database) is { } bound
                ? Plainly(bound)
                : Test(Position, place);
        }

        if (edge is not decimal || _meaning is { IsPlain: false })
        {
            return Test(Position, place);
        }

        // Decimals that are held as text compare slowly, so doubles settle all but the nearest.
        var margin = Math.Abs(place) * (comparison == ExpressionType.GreaterThanOrEqual ? -1e-13 : 1e-13);
        return Expression.AndAlso(
            Test(Position, place + margin), Expression.OrElse(Test(Position, place - margin), Plainly(edge)));
    }

    private BinaryExpression? Compare(double bound, bool atLeast)
    {
        // Outwards by a few units in the last place, so that rounding never drops a row on the edge.
        bound += (atLeast ? -1 : 1) * Math.Abs(bound) * (1e-15 + (2 * Error));
        if (!double.IsFinite(bound))
        {
            return null;
        }

        var (left, right) = BoundType is { } type
            ? (Value, ColumnBounds.Round(bound, type, atLeast, _schema.MappingOf(_written), _schema.Database))
            : (Position, bound);
        var comparison = atLeast ? ExpressionType.GreaterThanOrEqual : ExpressionType.LessThanOrEqual;
        return right is null ? null : Expression.MakeBinary(comparison, left, Trees.Parameter(right, left.Type));
    }

    /// <summary>Measures each branch of a <c>??</c> or <c>?:</c> by itself, since each may be stored in a form of its own.</summary>
    private Expression TimePosition(Expression time)
    {
        time = time.Unwrapped();
        if (_schema.Database.RunsInProcess)
        {
            return SqlFunctions.MicrosecondsOf(_schema.Value(time));
        }

        if (time is BinaryExpression { NodeType: ExpressionType.Coalesce } fallback)
        {
            return Expression.Coalesce(TimePosition(fallback.Left), TimePosition(fallback.Right));
        }

        if (time is ConditionalExpression choice)
        {
            return Conditions.If(_schema.Test(choice.Test), TimePosition(choice.IfTrue), TimePosition(choice.IfFalse));
        }

        if (_schema.PropertyOf(time) is { } property
            && ColumnMeaning.Of(property, _schema.Database) is { TimeShift: not 0 } moved)
        {
            var shift = moved.TimeShift ?? throw moved.CannotMeasureTime();
            return Expression.Add(SqlFunctions.MicrosecondsOf(time), Expression.Constant(shift, typeof(double?)));
        }

        _schema.Origins.Of(time).Contains(node =>
            _schema.PropertyOf(node) is { } inner
                && ColumnMeaning.Of(inner, _schema.Database) is { TimeShift: not 0 } hidden
                ? throw hidden.CannotMeasureTime()
                : false);
        return SqlFunctions.MicrosecondsOf(_schema.Value(time));
    }
}
