namespace Diversify.Linq.Planning;

/// <summary>
/// Writes a statement so that the database takes the chosen path. LINQ has no hints, so a clause that must not lead is
/// written in a form that no index serves. The rows that pass stay the same.
/// </summary>
internal abstract class IndexHints(SourceFilters filters, IReadOnlyList<StoredIndex> indexes)
{
    private readonly HashSet<string> _seekable = [.. indexes.SelectMany(index => index.Columns)];

    /// <summary>Whether the database walks a sort column's index from its end, whatever the filters are.</summary>
    public abstract bool SortsByIndex { get; }

    /// <summary>Whether two indexes can be intersected by their keys.</summary>
    public abstract bool CanIntersect { get; }

    protected SourceFilters Filters => filters;

    protected IReadOnlyList<StoredIndex> Indexes => indexes;

    protected QuerySource Source => filters.Source;

    public static IndexHints For(SourceFilters filters, IReadOnlyList<StoredIndex> indexes) =>
        filters.Source.Schema.Database.PlansByRule ? new RuleBasedHints(filters, indexes) : new CostBasedHints(filters, indexes);

    /// <summary>The source's rows that pass a cut, by a seek or, for null, by a scan.</summary>
    public abstract Expression Rows(Clause[] cut, Seek? seek, SeekFinder finder);

    /// <summary>A cut of which it is not yet known how many rows it passes.</summary>
    public abstract Expression Unmeasured(Expression cut);

    protected static Expression Zero(Type type) => Expression.Constant(Activator.CreateInstance(type.NonNullable()), type);

    protected Expression Hidden(Clause clause)
    {
        if (clause.IsFlag || (clause.Column is null && clause.Branches.Count == 0) || !clause.Columns.Overlaps(_seekable))
        {
            return clause.Test;
        }

        // Adding 0 costs a scan less than a CASE does. See https://sqlite.org/optoverview.html#uplus.
        return AsBound(clause) is { } range
            ? range.Update(Expression.Add(range.Left, Zero(range.Left.Type)), conversion: null, range.Right)
            : Expression.Equal(Conditions.NumberIf(clause.Test), Expression.Constant(1));
    }

    /// <summary>The clause as a bound on a column of plain numbers, to which adding 0 makes no difference.</summary>
    protected BinaryExpression? AsBound(Clause clause) =>
        clause.Test is BinaryExpression { Method: null } range && !clause.IsEquality
        && filters.Columns.Of(range.Left) is { } name && filters.Columns.Table[name].GetTypeMapping().Converter is null
        && Type.GetTypeCode(range.Left.Type.NonNullable()) is TypeCode.Int32 or TypeCode.Int64 or TypeCode.Double
            ? range
            : null;
}
