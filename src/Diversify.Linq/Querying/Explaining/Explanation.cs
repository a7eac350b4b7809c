using Diversify.Linq.Explaining;

namespace Diversify.Linq;

/// <summary>What a query returned, what it cost, and how it compares with the plain top k.</summary>
/// <typeparam name="TRow">The type of the query's rows.</typeparam>
public sealed class Explanation<TRow>
{
    internal Explanation()
    {
    }

    /// <summary>The query's answer.</summary>
    public IReadOnlyList<TRow> Rows { get; internal init; } = [];

    /// <summary>Each SQL statement, in the order run. Empty for a list.</summary>
    public IReadOnlyList<ExplainedStatement> Statements { get; internal init; } = [];

    /// <summary>The rows that all statements returned together.</summary>
    public long RowsRead { get; internal init; }

    /// <summary>The time to get the answer. A query's first run includes EF's compilation.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The mean score of the answer; 0 if it is empty.</summary>
    public double MeanScore { get; internal init; }

    /// <summary>The mean distance between two rows of the answer; null if the query has no similarity or key to measure it by.</summary>
    public double? Diversity { get; internal init; }

    /// <summary>The mean score of the plain top k.</summary>
    public double TopKMeanScore { get; internal init; }

    /// <summary>The diversity of the plain top k.</summary>
    public double? TopKDiversity { get; internal init; }

    /// <summary>Whether no other choice of rows does better on the selection's objective. A plain ranking always is.</summary>
    public bool IsProvenOptimal { get; internal init; }

    /// <summary>After <c>ByExample</c>, the positions of the examples that no row of the answer resembles by <c>eta</c>.</summary>
    public IReadOnlyList<int> UncoveredExamples { get; internal init; } = [];

    /// <summary>
    /// After <c>ByExample</c>, how far the examples are from equal shares of the answer, where 0 is even: Equation 3 of Smits,
    /// Lesot, Pivert and Reformat (2023). Null when k is below the number of examples.
    /// </summary>
    public double? CoverageImbalance { get; internal init; }

    /// <summary>For each row of <see cref="Rows"/>, its score by condition, attribute or typed word.</summary>
    public IReadOnlyList<IReadOnlyList<ScorePart>> Breakdowns { get; internal init; } = [];

    /// <summary>After <c>Search</c>, each typed word and its forms.</summary>
    public IReadOnlyList<ExplainedWord> Words { get; internal init; } = [];

    /// <summary>
    /// The <c>HasIndex</c> line of the index that would help the query most, why <c>Search</c> had no text index, or what
    /// a memory index lacks; null if there is nothing to say.
    /// </summary>
    public string? IndexAdvice { get; internal init; }

    /// <summary>Whether a memory index found the rows. If the table has one and this is false, <see cref="IndexAdvice"/> says why.</summary>
    public bool UsedMemoryIndex { get; internal init; }

    /// <summary>
    /// After <c>Relax</c>, the relaxed queries that gave the rows. Under Auto and Greedy, each is what some row of the
    /// answer meets.
    /// </summary>
    public IReadOnlyList<RelaxedQuery> RelaxedQueries { get; internal init; } = [];

    internal string Plan { get; init; } = "";

    internal IReadOnlyList<double> Scores { get; init; } = [];

    /// <summary>The report, for reading. Its wording may change.</summary>
    public override string ToString() => ExplanationText.Of(this);
}
