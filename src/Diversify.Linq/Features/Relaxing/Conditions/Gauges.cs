using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Relaxing;

/// <summary>A wish's <see cref="Gauge"/>s, and how a source gives their values.</summary>
internal sealed class Gauges
{
    private static readonly ExpressionEqualityComparer Same = ExpressionEqualityComparer.Instance;

    private readonly Wish _wish;
    private readonly Schema _schema;
    private readonly Dictionary<Gauge, Func<object?[], object?>> _readers = new(ReferenceEqualityComparer.Instance);
    private readonly List<Gauge> _all;

    public Gauges(Wish wish, RowLayout layout)
    {
        (_wish, _schema, _all) = (wish, layout.Source.Schema, [.. wish.Tests.SelectMany(Gauge.In)]);
        var values = _all.Select(gauge => gauge.Value).Distinct<Expression>(Same).ToList();
        Cells = layout.Source.IsList ? [] : values.ConvertAll(InSql);
        var words = (wish.Count + ConditionSet.WordBits - 1) / ConditionSet.WordBits;
        foreach (var gauge in _all)
        {
            var fromEnd = words + values.Count - values.FindIndex(value => Same.Equals(value, gauge.Value));
            _readers[gauge] = layout.Source.IsList ? InHand(gauge.Value, layout) : cells => cells[^fromEnd];
        }
    }

    public bool IsEmpty => _all.Count == 0;

    /// <summary>What a database gives of each row, just before the conditions that it meets.</summary>
    public IReadOnlyList<Expression> Cells { get; }

    /// <summary>Those of the conditions that are not met.</summary>
    public Gauge[] Failing(ConditionSet met) => [.. _all.Where(gauge => !met.Has(gauge.Condition))];

    public double Distance(Gauge gauge, NearMiss row) => gauge.Distance(NumberLine.OfBoxed(ValueOf(gauge, row)));

    public IReadOnlyList<Miss> MissesOf(NearMiss row) =>
    [
        .. from gauge in Failing(row.Met)
           let value = ValueOf(gauge, row)
           where gauge.Fails(NumberLine.OfBoxed(value))
           select new Miss(_wish.NameOf(gauge.Condition), value, gauge.Bound),
    ];

    /// <summary>Whether two readings of a row miss by the same. What is computed may follow the clock, and is left out.</summary>
    public bool Agree(NearMiss a, NearMiss b) => Failing(a.Met)
        .All(gauge => !InMemoryCode.IsPath(gauge.Value) || Equals(ValueOf(gauge, a), ValueOf(gauge, b)));

    /// <summary>A test that every row passes which misses by at most so much; null if there is no plain one.</summary>
    public Expression? Within(Gauge gauge, double distance)
    {
        var (low, high) = gauge.Reach(distance);
        return !gauge.PassesNull && new Quantity(gauge.Value, _schema) is { Property: not null, HasPlainRange: true } column
            ? column.Within(low, high)
            : null;
    }

    private static Func<object?[], object?> InHand(Expression value, RowLayout layout)
    {
        var read = new Lazy<Func<object, object?>>(
            () => layout.InHand.Reader(Expression.Lambda(value, layout.Source.Item)));
        return cells =>
        {
            try
            {
                return cells[0] is { } item ? read.Value(item) : null;
            }
            catch (Exception error) when (Wish.IsGuarded(error))
            {
                return null;
            }
        };
    }

    private object? ValueOf(Gauge gauge, NearMiss row) =>
        _readers[gauge](row.Cells) is var value && value is double.NaN or float.NaN ? null : value;

    private Expression InSql(Expression value) => Columns.AsNullable(_schema.Database.RunsInProcess
        ? _schema.Value(value)
        : UndefinedArithmetic.AsMissing(_schema.ByMeaning(value, mayRefuse: false)));
}
