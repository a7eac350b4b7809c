namespace Diversify.Linq.Planning;

/// <summary>For a database that plans from statistics of its own. It is corrected only where it is known to go wrong.</summary>
internal sealed class CostBasedHints(SourceFilters filters, IReadOnlyList<StoredIndex> indexes) : IndexHints(filters, indexes)
{
    public override bool SortsByIndex => true;

    public override bool CanIntersect => true;

    public override Expression Rows(Clause[] cut, Seek? seek, SeekFinder finder)
    {
        // It adds a wide range's index to that of a narrow filter, which takes longer than it saves.
        // It would also scan an index once for each range of an "or" that the index could test in passing.
        bool IsHidden(Clause clause) => seek is not null && (clause.Test.NodeType == ExpressionType.OrElse
            ? !seek.Uses(cut) || seek.Tested.Contains(clause)
            : !seek.Uses(cut) && finder.RowsPassing(cut.Where(other => other.Column == clause.Column)) > seek.Entries);

        var isOverrated = seek is { Tested.Count: > 0, Sieve: null } && seek.Sought.All(cut.Contains)
            && Source.Schema.Database.OverratesRange(seek.Entries / finder.TableRows, seek.Cost) && Source.Schema.HasFunctions;
        var range = isOverrated ? Opaque(seek!.Sought) : null;
        var others = cut.Except(range is null ? [] : seek!.Sought).Select(clause => IsHidden(clause) ? Hidden(clause) : clause.Test);
        return Filters.Query.Where(Source.Item, Trees.AllPresent(others.Prepend(range)));
    }

    public override Expression Unmeasured(Expression cut) => cut;

    /// <summary>A column's range, closed and with bounds that a planner cannot see; null if it has no such form.</summary>
    private Expression? Opaque(IEnumerable<Clause> range)
    {
        List<BinaryExpression?> bounds = [.. range.Select(AsBound)];
        if (bounds is [{ Left: var column } only] && HoldsEveryInteger(column))
        {
            var isLower = only.NodeType is ExpressionType.GreaterThanOrEqual or ExpressionType.GreaterThan;
            var end = column.Type.NonNullable().GetField(isLower ? "MaxValue" : "MinValue")!.GetValue(null);
            bounds.Add(Expression.MakeBinary(
                isLower ? ExpressionType.LessThanOrEqual : ExpressionType.GreaterThanOrEqual,
                column,
                Trees.Parameter(end, column.Type)));
        }

        return bounds is [not null, not null]
            ? Trees.AllOf([.. bounds.Select(bound => bound!.Update(bound.Left, null, SqlFunctions.OpaqueOf(bound.Right)))])
            : null;
    }

    // A model may map a number to a narrower column, for which the driver would refuse the type's largest value.
    private bool HoldsEveryInteger(Expression column) =>
        column.Type.NonNullable() is var type && type != typeof(double)
        && Source.Schema.MappingOf(column).Is(type == typeof(int) ? "integer" : "bigint");
}
