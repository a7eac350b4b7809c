using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

// The index that would help most.
internal sealed partial class AccessPathPlanner
{
    private const int MostColumnsAdvised = 6;
    private const double LeastSaving = 0.35;

    /// <summary>The properties of the index that would make a statement cheapest; none if no index would save much.</summary>
    /// <param name="path">The statement's path.</param>
    /// <param name="narrowing">The properties that the ranking could narrow by, for when there is no sample.</param>
    public IReadOnlyList<IProperty> IndexFor(AccessPath path, IReadOnlyList<IProperty> narrowing)
    {
        // While a scan costs as little as a few statements, the advice is for the table that this one will become.
        if (Database.RunsInProcess || Sample is null || path.Cost is not { } cost
            || Rows * Costs.Visit < 3 * Costs.Statement)
        {
            return Database.RunsInProcess || narrowing.Any(IsIndexed) ? [] : narrowing;
        }

        List<Clause> clauses = [.. Filters, .. path.Cut];
        var seekable = clauses.Concat(clauses.SelectMany(clause => clause.Branches.SelectMany(branch => branch)))
            .Where(clause => clause.Column is not null && IsOwn(clause.Column))
            .ToList();
        var fixedColumns = clauses.Where(seekable.Contains)
            .Where(clause => clause.IsEquality)
            .Select(clause => clause.Column!)
            .ToList();
        var others = seekable.Select(clause => clause.Column!)
            .Concat(clauses.SelectMany(clause => clause.Columns))
            .Concat(ReadsWholeRows ? [] : ColumnsRead)
            .Where(column => IsOwn(column) && !IsInEveryIndex(column))
            .ToList();
        var best = seekable.Select(clause => clause.Column!).Distinct()
            .Select(lead =>
                new StoredIndex("", [.. fixedColumns.Append(lead).Concat(others).Distinct().Take(MostColumnsAdvised)]))
            .Select(index => (index.Columns, _finder!.Best(clauses, [index])?.Cost))
            .Where(index => index.Cost is not null)
            .OrderBy(index => index.Cost)
            .FirstOrDefault();
        var now = path.Seek?.Cost ?? Rows * Costs.Visit * (path.StopsEarly ? path.ShareRead : 1);
        var least = path.Seek is null && !path.StopsEarly ? 0 : Math.Max(LeastSaving * cost, 2 * Costs.Statement);
        return now - best.Cost > Math.Max(least, LeastSaving * now ?? 0)
            ? [.. best.Columns.Select(column => _table!.Table[column])]
            : [];
    }

    // HasIndex names only the entity's own properties.
    private bool IsOwn(string column) =>
        _table!.Table[column].DeclaringType is IEntityType owner && owner.IsAssignableFrom(_table.Table.Entity);
}
