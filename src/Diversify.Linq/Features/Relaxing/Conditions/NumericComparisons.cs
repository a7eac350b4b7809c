using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Relaxing;

/// <summary>A wish's <see cref="NumericComparison"/>s, and how a source gives their values.</summary>
internal sealed class NumericComparisons
{
    private static readonly ExpressionEqualityComparer Same = ExpressionEqualityComparer.Instance;

    private readonly Wish _wish;
    private readonly Schema _schema;
    private readonly Dictionary<NumericComparison, Func<object?[], object?>> _readers =
        new(ReferenceEqualityComparer.Instance);
    private readonly List<NumericComparison> _all;

    public NumericComparisons(Wish wish, RowLayout layout)
    {
        (_wish, _schema, _all) = (wish, layout.Source.Schema, [.. wish.Tests.SelectMany(NumericComparison.In)]);
        var values = _all.Select(comparison => comparison.Value).Distinct<Expression>(Same).ToList();
        Cells = layout.Source.IsList ? [] : values.ConvertAll(InSql);
        var words = (wish.Count + ConditionSet.WordBits - 1) / ConditionSet.WordBits;
        foreach (var comparison in _all)
        {
            var fromEnd = words + values.Count - values.FindIndex(value => Same.Equals(value, comparison.Value));
            _readers[comparison] = layout.Source.IsList ? InHand(comparison.Value, layout) : cells => cells[^fromEnd];
        }
    }

    public bool IsEmpty => _all.Count == 0;

    /// <summary>What a database gives of each row, just before the conditions that it meets.</summary>
    public IReadOnlyList<Expression> Cells { get; }

    /// <summary>Those of the conditions that are not met.</summary>
    public NumericComparison[] Failing(ConditionSet met) =>
        [.. _all.Where(comparison => !met.Has(comparison.Condition))];

    public double Distance(NumericComparison comparison, NearMiss row) =>
        comparison.Distance(NumberLine.OfBoxed(ValueOf(comparison, row)));

    public IReadOnlyList<Miss> MissesOf(NearMiss row) =>
    [
        .. from comparison in Failing(row.Met)
           let value = ValueOf(comparison, row)
           where comparison.Fails(NumberLine.OfBoxed(value))
           select new Miss(_wish.NameOf(comparison.Condition), value, comparison.Bound),
    ];

    /// <summary>Whether two readings of a row miss by the same. What is computed may follow the clock, and is left out.</summary>
    public bool Agree(NearMiss a, NearMiss b) => Failing(a.Met)
        .All(failed => !InMemoryCode.IsPath(failed.Value) || Equals(ValueOf(failed, a), ValueOf(failed, b)));

    /// <summary>A test that every row passes which misses by at most so much; null if there is no plain one.</summary>
    public Expression? Within(NumericComparison comparison, double distance)
    {
        var (low, high) = comparison.Reach(distance);
        return !comparison.PassesNull
            && new Quantity(comparison.Value, _schema) is { Property: not null, HasPlainRange: true } column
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

    private object? ValueOf(NumericComparison comparison, NearMiss row) =>
        _readers[comparison](row.Cells) is var value && value is double.NaN or float.NaN ? null : value;

    private Expression InSql(Expression value) => Columns.AsNullable(_schema.Database.RunsInProcess
        ? _schema.Value(value)
        : UndefinedArithmetic.AsMissing(_schema.ByMeaning(value, mayRefuse: false)));
}
