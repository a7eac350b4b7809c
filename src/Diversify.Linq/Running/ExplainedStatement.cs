namespace Diversify.Linq;

/// <summary>One SQL statement that a query ran.</summary>
public sealed class ExplainedStatement
{
    internal ExplainedStatement(string purpose, string sql, long rowsRead, TimeSpan elapsed) =>
        (Purpose, Sql, RowsRead, Elapsed) = (purpose, sql, rowsRead, elapsed);

    /// <summary>Why it ran, in a few words. The wording may change.</summary>
    public string Purpose { get; }

    /// <summary>Its text, with the values of its parameters.</summary>
    public string Sql { get; }

    /// <summary>The rows that it returned.</summary>
    public long RowsRead { get; }

    /// <summary>The rows that the planner expected it to return; null if it made no estimate.</summary>
    public long? EstimatedRows { get; internal init; }

    /// <summary>How it was meant to find its rows; null for a lookup by key. The wording may change.</summary>
    public string? Plan { get; internal init; }

    /// <summary>The time to run it and take in its rows.</summary>
    public TimeSpan Elapsed { get; }
}
