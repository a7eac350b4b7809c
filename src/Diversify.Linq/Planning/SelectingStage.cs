using Diversify.Linq.Strategies;

namespace Diversify.Linq.Planning;

/// <summary><c>Diversify</c> or <c>ScatteredOn</c>.</summary>
internal abstract class SelectingStage(int k) : Stage
{
    public int K { get; } = k;

    /// <summary>Whether the last answer is proven the best on its objective.</summary>
    public bool ProvenOptimal { get; private set; }

    /// <summary>The plain top k of the last candidates, if they were all read.</summary>
    public List<Row>? TopRows { get; protected set; }

    /// <summary>The mean pairwise distance of rows, as this selection measures it.</summary>
    public abstract double Diversity(IReadOnlyList<Row> rows);

    /// <summary>Steps before a selection may have reordered the rows.</summary>
    protected static List<Row> InRankOrder(List<Row> rows) =>
        rows.Zip(rows.Skip(1)).All(pair => pair.First.Score >= pair.Second.Score)
            ? rows
            : [.. rows.OrderByDescending(row => row.Score)];

    protected static double[] ScoresOf(List<Row> rows) => [.. rows.Select(row => row.Score)];

    protected List<Row> Chosen(List<Row> candidates, Picks picks)
    {
        (ProvenOptimal, TopRows) = (picks.ProvenOptimal, [.. candidates.Take(K)]);
        return [.. picks.Rows.Select(row => candidates[row])];
    }
}
