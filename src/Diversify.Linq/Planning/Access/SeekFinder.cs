namespace Diversify.Linq.Planning;

/// <summary>Prices each index for a statement, by counting the rows of the sample that it would touch.</summary>
/// <param name="sample">The sample.</param>
/// <param name="tableRows">The table's rows.</param>
/// <param name="costs">The database's costs.</param>
/// <param name="canSieve">Whether two indexes can be intersected by their keys.</param>
/// <param name="columnsRead">What the statement reads besides its clauses; null for whole rows.</param>
internal sealed class SeekFinder(
    SampleMasks sample, double tableRows, Costs costs, bool canSieve, IReadOnlySet<string>? columnsRead)
{
    // Fetching the row after the last one costs about this share of fetching any other.
    private const double NeighbourShare = 0.1;
    private const int MostSieved = 3;

    public SampleMasks Masks => sample;

    public double TableRows => tableRows;

    /// <summary>The clauses that bound an index: equalities on its first columns, and then the ranges on one.</summary>
    public static List<Clause> Bounding(StoredIndex index, IReadOnlyList<Clause> clauses)
    {
        var sought = new List<Clause>();
        foreach (var column in index.Columns)
        {
            var before = sought.Count;
            sought.AddRange(clauses.Where(clause => clause.Column == column));
            if (!sought.Skip(before).Any(clause => clause.IsEquality))
            {
                break;
            }
        }

        return sought;
    }

    public double RowsPassing(IEnumerable<Clause> clauses) => RowsOf(sample.Passing(clauses));

    // A range that no sampled row is in may still hold a few.
    private double RowsOf(RowMask rows) => Math.Min(sample.Count, rows.Count + 0.5) * tableRows / sample.Count;

    public Seek? Best(IReadOnlyList<Clause> clauses, IReadOnlyList<StoredIndex> indexes)
    {
        List<Seek> singles = [.. indexes.Select(index => Through(index, clauses)).OfType<Seek>()];
        var narrowest = singles.Where(seek => canSieve && seek.Tested.Count == 0)
            .OrderBy(seek => seek.Entries)
            .Take(MostSieved)
            .ToList();
        var pairs =
            narrowest.SelectMany((sieve, place) => narrowest.Skip(place + 1).Select(seek => Sieved(seek, sieve)));
        var eithers = clauses.Where(clause => clause.Branches.Count > 0).Select(either => ThroughEach(either, indexes));
        return singles.Concat(pairs).Concat(eithers).OfType<Seek>().MinBy(seek => seek.Cost);
    }

    /// <summary>The best seek, if its index holds all that the statement reads.</summary>
    public Seek? Covering(IReadOnlyList<Clause> clauses, IReadOnlyList<StoredIndex> indexes) =>
        indexes.Any(index => Holds(index, columnsRead!) && clauses.All(clause => Holds(index, clause.Columns)))
        && Best(clauses, indexes) is { IsCovering: true } seek
            ? seek
            : null;

    // The set's own test would build a second set from the index's few columns.
    private static bool Holds(StoredIndex index, IReadOnlySet<string> columns) =>
        columns.Count <= index.Columns.Count && columns.All(index.Columns.Contains);

    private Seek? Through(StoredIndex index, IReadOnlyList<Clause> clauses)
    {
        var sought = Bounding(index, clauses);
        if (sought.Count == 0 || !sample.Answers(sought))
        {
            return null;
        }

        List<Clause> tested = index.Columns.Count == 1
            ? []
            : [.. clauses.Where(
                clause => !sought.Contains(clause) && Holds(index, clause.Columns) && !clause.ReadsOtherRows)];
        var isCovering = sought.Count + tested.Count == clauses.Count && columnsRead is not null
            && Holds(index, columnsRead);
        var entries = sample.Passing(sought);
        var fetched = sample.Passing(tested, among: entries);
        var seek = new Seek(0, RowsOf(entries), [index], sought) { Tested = tested, IsCovering = isCovering };
        return seek with { Cost = (seek.Entries * costs.Entry) + (isCovering ? 0 : Fetching(fetched, seek)) };
    }

    private Seek? Sieved(Seek seek, Seek sieve)
    {
        if (seek.Sought.Intersect(sieve.Sought).Any())
        {
            return null;
        }

        var reading = (seek.Entries * (costs.Entry + costs.Probe)) + (sieve.Entries * (costs.Entry + costs.Insert));
        var fetched = sample.Passing(seek.Sought.Concat(sieve.Sought));
        return seek with { Cost = reading + Fetching(fetched, seek), Sieve = sieve, IsCovering = false };
    }

    private double Fetching(RowMask rows, Seek seek)
    {
        // Entries of a range come in any order, so they gain from being stored together only if nearly all are.
        var adjacent = (double)rows.Adjacent / Math.Max(1, rows.Count);
        var gain = (1 - NeighbourShare) * (seek.IsInKeyOrder ? Math.Sqrt(adjacent) : adjacent * adjacent);
        return RowsOf(rows) * (1 - gain) * costs.Lookup * (seek.IsInKeyOrder ? costs.InKeyOrder : 1);
    }

    private Seek? ThroughEach(Clause either, IReadOnlyList<StoredIndex> indexes)
    {
        var fetching = new SeekFinder(sample, tableRows, costs, canSieve, columnsRead: null);
        var seeks = either.Branches.Select(branch => fetching.Best(branch, indexes))
            .TakeWhile(seek => seek is not null)
            .OfType<Seek>()
            .ToList();
        List<StoredIndex> used = [.. seeks.SelectMany(seek => seek.Indexes).Distinct()];
        return seeks.Count < either.Branches.Count
            ? null
            : new(seeks.Sum(seek => seek.Cost), seeks.Sum(seek => seek.Entries), used, [either]) { Branches = seeks };
    }
}
