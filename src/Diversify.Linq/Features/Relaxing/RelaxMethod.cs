namespace Diversify.Linq;

/// <summary>How <c>Relax</c> finds its rows.</summary>
public enum RelaxMethod
{
    /// <summary>
    /// Greedy's choice among rows that are near: of those that fail the same conditions, the k that miss by least.
    /// It takes a few statements, and where thousands of rows tie it chooses from an even sample of them.
    /// </summary>
    Auto,

    /// <summary>
    /// Takes each row from a relaxed query that is unlike the earlier ones: the base method of Ikeda, Xiao and Onizuka
    /// (2024). Up to a statement for each row.
    /// </summary>
    RelaxedQueries,

    /// <summary>
    /// As <see cref="RelaxedQueries"/>, preferring the conditions that leave the most rows: their optimised method,
    /// with exact counts.
    /// </summary>
    RelaxedQueriesByCardinality,

    /// <summary>Reads every row that <c>extraMisses</c> admits, and keeps adding the one that most raises the objective.</summary>
    Greedy,
}
