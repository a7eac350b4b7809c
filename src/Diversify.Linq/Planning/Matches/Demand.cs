namespace Diversify.Linq.Planning;

/// <summary>Takes the answer to its last demand, and makes the next one; null once it has seen enough.</summary>
internal delegate ValueTask<Demand?> Collector(Reading reading);

/// <summary>The rows that a collector wants next.</summary>
/// <param name="Count">How many of the best. It may get more, if they cost little more.</param>
/// <param name="Floor">The lowest score that can matter.</param>
/// <param name="Test">A test of <see cref="QuerySource.Item"/> that every unread row which matters passes. A set may ignore it.</param>
internal sealed record Demand(int Count, double Floor = double.NegativeInfinity, Expression? Test = null)
{
    /// <summary>Whether no row past <see cref="Count"/> is of use.</summary>
    public bool IsLimit { get; init; }

    /// <summary>Whether far more rows are likely to be wanted next, so that a set which must read them all should give them all.</summary>
    public bool IsOpenEnded { get; init; }

    /// <summary>A value of which the rows should hold so many different ones, if the count can be guessed to fit.</summary>
    public (Expression Key, int Values)? Variety { get; init; }

    /// <summary>
    /// A factor of <see cref="QuerySource.Item"/> by which the scores are to be multiplied, and how many of the best products are
    /// wanted. A set may ignore it.
    /// </summary>
    public (Expression Factor, int Count)? Boost { get; init; }

    /// <summary>How many rows are of use.</summary>
    public int Most => IsLimit ? Count : Page.All;
}

/// <summary>The answer to a <see cref="Demand"/>.</summary>
/// <param name="Rows">The best rows, in rank order.</param>
/// <param name="IsAll">Whether no other reaches its floor and passes its test.</param>
internal sealed record Reading(List<Row> Rows, bool IsAll)
{
    /// <summary>Whether they are instead those with the best products, for <see cref="Demand.Boost"/>.</summary>
    public bool IsBoosted { get; init; }

    /// <summary>These rows after the earlier ones, which the demand's test may have left out.</summary>
    public List<Row> After(List<Row> earlier, Demand demand, QuerySource source) =>
        demand.Test is null ? Rows : [.. earlier.UnionBy(Rows, row => source.Identity.OfCells(row.Cells))];
}
