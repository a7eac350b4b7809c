namespace Diversify.Linq.Exploring;

/// <summary>The sizes past which exploring is refused. docs/explore.md states them.</summary>
internal static class ExploreLimits
{
    /// <summary>With the categories, they must stay below SQLite's depth of 1,000 when all are joined by AND.</summary>
    public const int NamedTerms = 512;

    public const int Categories = 64;

    /// <summary>Ticked terms. A statement may hold each twice, padded, within SQL Server's 2,100 parameters.</summary>
    public const int Ticks = 256;

    /// <summary>The characters of a ticked term.</summary>
    public const int TickLength = 1_000;

    /// <summary>Refining takes a statement for each pair of them.</summary>
    public const int TagSets = 8;

    /// <summary>Terms in a query or in preferences. Each may take one of SQL Server's 2,100 parameters.</summary>
    public const int TermsAtOnce = 2_000;

    /// <summary>Different terms among the rows of one step.</summary>
    public const int TermsFound = 100_000;

    /// <summary>Pairs of terms that one step keeps in memory.</summary>
    public const int TermPairs = 5_000_000;
}
