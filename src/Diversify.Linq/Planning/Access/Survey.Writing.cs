namespace Diversify.Linq.Planning;

// Writing a statement so that the database takes the chosen path.
internal sealed partial class Survey
{
    // In microseconds. Starting PostgreSQL's parallel workers takes about half of this.
    private const double MostCostWithoutWorkers = 20_000;
    private const int LeastOverrating = 4;

    private Steering Steering => field ??= new(_source, _table!, Indexes, CanSieve);

    /// <summary>Without a sample the database plans. While one is still to come, no index is to be taken for a range.</summary>
    private AccessPath Unpriced(Expression? cut, bool stopsEarly)
    {
        if (cut is not null && Database.NeedsSteering && _facts is { CanSample: true, IsSmall: false })
        {
            bool IsSought(Clause clause) =>
                clause.IsEquality || clause.IsFlag || (_narrowColumn is not null && clause.Column == _narrowColumn);
            cut = Trees.AllOf([.. Clause.Split(cut, _table!, Database)
                .Select(clause => IsSought(clause) ? Steering.Sought(clause) : Steering.Hidden(clause))]);
        }

        return new(() => _query.Where(_source.Item, cut)) { HasCut = cut is not null, IsNarrow = !stopsEarly };
    }

    /// <summary>For a database that plans by itself. It is corrected only where it is known to go wrong.</summary>
    private Expression Hinted(Clause[] cut, Seek? seek, bool usesCut)
    {
        // It adds a wide range's index to that of a narrow filter, which takes longer than it saves.
        // It would also scan an index once for each range of an "or" that the index could test in passing.
        bool IsHidden(Clause clause) => seek is not null
            && (clause.Test.NodeType == ExpressionType.OrElse
                ? !usesCut || seek.Tested.Contains(clause)
                : !usesCut && RowsInRange(cut, clause) > seek.Entries);

        // It takes columns as independent, so it overrates a wide range of which an index itself rules most out. It then
        // passes that index over, or starts workers that take longer than the whole search.
        var isOverrated = seek is { Tested.Count: > 0, Sieve: null, Cost: < MostCostWithoutWorkers }
            && seek.Entries > LeastOverrating * Rows * Database.ShareOfOpaqueRange && seek.Sought.All(cut.Contains)
            && _source.Schema.HasFunctions;
        var range = isOverrated ? Steering.Opaque(seek!.Sought) : null;
        var others = cut.Except(range is null ? [] : seek!.Sought)
            .Select(clause => IsHidden(clause) ? Steering.Hidden(clause) : clause.Test);
        return _query.Where(_source.Item, Trees.AllPresent(others.Prepend(range)));
    }

    private Expression Steered(Clause[] cut, Seek? seek)
    {
        var byKey = seek is null ? null : Steering.ThroughKeys(seek);
        Expression Write(Clause clause) => Steering.Of(clause, byKey is null ? seek : null);
        var first = seek is null ? TestedFirst(cut) : [];
        return _filters!.Rewritten(Write, _query.Root().Where(_source.Item, Trees.AllPresent(first.Select(Write))))
            .Where(_source.Item, byKey ?? Steering.Sieving(seek))
            .Where(_source.Item, Trees.AllPresent(cut.Except(first).Select(Write)));
    }

    /// <summary>How many rows pass a clause and the others on its column.</summary>
    private double RowsInRange(Clause[] clauses, Clause clause) =>
        _finder!.RowsOf(_finder.Passing(clauses.Where(other => other.Column == clause.Column)));

    /// <summary>A scan tests in the order written, so a column's range that passes fewer rows than the filters leads.</summary>
    private List<Clause> TestedFirst(Clause[] cut)
    {
        if (_filters is not { KeepsRootRows: true, Written.Count: > 0 })
        {
            return [];
        }

        var narrowest = cut.Where(clause => clause.Column is not null)
            .GroupBy(clause => clause.Column)
            .MinBy(range => _finder!.Passing(range).Count);
        return narrowest is not null && _finder!.Passing(narrowest).Count < Filtered.Count ? [.. narrowest] : [];
    }
}
