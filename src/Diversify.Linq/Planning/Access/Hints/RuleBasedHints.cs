namespace Diversify.Linq.Planning;

/// <summary>For a database that takes any index that fits, however wide the range. Every clause but the sought is hidden.</summary>
internal sealed class RuleBasedHints(SourceFilters filters, IReadOnlyList<StoredIndex> indexes) : IndexHints(filters, indexes)
{
    public override bool SortsByIndex => false;

    /// <summary>A subquery for keys must read only an index, and EF adds the model's filters to every subquery.</summary>
    public override bool CanIntersect =>
        Source.Identity.IsInteger && Filters is { Global.Count: 0, KeepsRootRows: true }
        && Filters.Columns.Table is { Entity.BaseType: null, Stored.IntegerKey: { } key }
        && Source.Schema.Database.IndexesHold(key, Indexes);

    private Expression Key => Source.Identity.Values[0].Type == typeof(short)
        ? Source.Identity.Values[0].ConvertTo(typeof(int))
        : Source.Identity.Values[0];

    public override Expression Rows(Clause[] cut, Seek? seek, SeekFinder finder)
    {
        var byKey = seek is null ? null : ThroughKeys(seek);
        Expression Write(Clause clause) => Of(clause, byKey is null ? seek : null);
        var first = seek is null ? TestedFirst(cut, finder) : [];
        return Filters.Rewritten(Write, Filters.Query.Root().Where(Source.Item, Trees.AllPresent(first.Select(Write))))
            .Where(Source.Item, byKey ?? Sieving(seek))
            .Where(Source.Item, Trees.AllPresent(cut.Except(first).Select(Write)));
    }

    public override Expression Unmeasured(Expression cut) => Trees.AllOf([.. Clause.Split(cut, Filters.Columns, Source.Schema.Database)
        .Select(clause => clause.IsEquality || clause.IsFlag ? Sought(clause) : Hidden(clause))]);

    /// <summary>A scan tests in the order written, so a column's range that passes fewer rows than the filters leads.</summary>
    private List<Clause> TestedFirst(Clause[] cut, SeekFinder finder)
    {
        if (Filters is not { KeepsRootRows: true, Written.Count: > 0 })
        {
            return [];
        }

        var narrowest = cut.Where(clause => clause.Column is not null)
            .GroupBy(clause => clause.Column)
            .MinBy(range => finder.RowsPassing(range));
        return narrowest is not null && finder.RowsPassing(narrowest) < finder.RowsPassing(Filters.All) ? [.. narrowest] : [];
    }

    private Expression Of(Clause clause, Seek? seek) =>
        seek?.Sought.Contains(clause) != true ? Hidden(clause)
        : clause.Branches.Count == 0 ? Sought(clause)
        : Trees.AnyOf([.. clause.Branches.Zip(seek.Branches, Branch)]);

    private Expression Sought(Clause clause) =>
        clause.IsFlag ? Expression.AndAlso(Source.Schema.Database.SeekableFlag(clause.Test), clause.Test) : clause.Test;

    /// <summary>A test for the keys of the second index; null if there is none. Adding 0 keeps it from leading.</summary>
    private MethodCallExpression? Sieving(Seek? seek) =>
        seek?.Sieve is { } sieve ? KeysOf(sieve).Call("Contains", Expression.Add(Key, Zero(Key.Type))) : null;

    /// <summary>
    /// Of two indexes with one first column, such a database takes the smaller unless the other holds all that is read.
    /// This is a test for the keys that the larger one gives; null if it is chosen anyway.
    /// </summary>
    private MethodCallExpression? ThroughKeys(Seek seek) =>
        seek is { IsCovering: false, Tested.Count: > 0, Indexes: [var chosen] } && CanIntersect
        && Indexes.Any(other => other != chosen && other.Columns[0] == chosen.Columns[0])
            ? KeysOf(seek).Call("Contains", Key)
            : null;

    /// <summary>One branch of an "or". An "or" inside it would not be sought, so each side of that becomes a branch.</summary>
    private Expression Branch(Clause[] clauses, Seek seek)
    {
        if (ThroughKeys(seek) is { } byKey)
        {
            return Trees.AllOf([.. clauses.Select(Hidden), byKey]);
        }

        var split = seek.Sought.FirstOrDefault(clause => SidesOf(clause).Count > 1);
        var rest = Trees.AllPresent(
            [.. clauses.Select(clause => clause == split ? Hidden(clause) : Of(clause, seek)), Sieving(seek)])!;
        return split is null ? rest : Trees.AnyOf([.. SidesOf(split).Select(side => Expression.AndAlso(side, rest))]);
    }

    // Equalities on one column are sought as a list.
    private List<Expression> SidesOf(Clause clause) => clause.IsEquality ? [] :
    [
        .. Trees.Operands(
            clause.IsFlag ? Source.Schema.Database.SeekableFlag(clause.Test) : clause.Test,
            link => link.NodeType == ExpressionType.OrElse),
    ];

    private MethodCallExpression KeysOf(Seek seek)
    {
        var root = Source.Query.Root();
        var row = root.Row();
        var onRow = new Substitution(node => node is ParameterExpression && node.Type == row.Type ? row : null);
        var test = Trees.AllOf([.. seek.Sought.Concat(seek.Tested).Select(clause => Of(clause, seek))]);
        return root.Where(row, onRow.Visit(test)).Select(row, onRow.Visit(Key));
    }
}
