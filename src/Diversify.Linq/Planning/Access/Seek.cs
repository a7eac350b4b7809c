namespace Diversify.Linq.Planning;

/// <summary>A way to find a statement's rows through an index, or through one for each branch of an "or".</summary>
/// <param name="Cost">What finding them takes.</param>
/// <param name="Entries">How many entries it steps over.</param>
/// <param name="Indexes">The indexes.</param>
/// <param name="Sought">The clauses that bound the entries.</param>
internal sealed record Seek(
    double Cost, double Entries, IReadOnlyList<StoredIndex> Indexes, IReadOnlyList<Clause> Sought)
{
    /// <summary>The other clauses that the entries answer, before any row is fetched.</summary>
    public IReadOnlyList<Clause> Tested { get; init; } = [];

    /// <summary>A second index, whose keys rule entries out before their rows are fetched.</summary>
    public Seek? Sieve { get; init; }

    /// <summary>For an "or", the way to each branch's rows.</summary>
    public IReadOnlyList<Seek> Branches { get; init; } = [];

    /// <summary>Whether the index holds all that the statement reads.</summary>
    public bool IsCovering { get; init; }

    /// <summary>Whether the entries come in the order of the rows' keys.</summary>
    public bool IsInKeyOrder => Indexes is [var only] && Branches.Count == 0
        && Sought.All(clause => clause.IsEquality) && Sought.Count >= only.Columns.Count;

    /// <summary>Whether one of these clauses bounds its entries, or those of its second index.</summary>
    public bool Uses(IEnumerable<Clause> clauses) => clauses.Any(Sought.Concat(Sieve?.Sought ?? []).Contains);
}
