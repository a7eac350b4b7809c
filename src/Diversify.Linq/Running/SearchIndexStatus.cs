namespace Diversify.Linq;

/// <summary>The kinds of index that the library keeps.</summary>
public enum SearchIndexKind
{
    /// <summary>Declared by <c>HasTextIndex</c>, and stored in the database.</summary>
    Text,

    /// <summary>Declared by <c>HasMemoryIndex</c>, and held by each process.</summary>
    Memory,
}

/// <summary>Whether an index serves queries, and what kind of reason keeps it from that.</summary>
public enum SearchIndexState
{
    /// <summary>Queries use it.</summary>
    Serving,

    /// <summary>Its build or load has begun and not ended. <c>EnsureSearchIndexesAsync</c> goes on with it.</summary>
    Building,

    /// <summary>Too much was written, or its <c>maxAge</c> has passed, since <c>EnsureSearchIndexesAsync</c> last ran.</summary>
    Behind,

    /// <summary>It is not built, or may have missed a change. <c>EnsureSearchIndexesAsync</c> builds it anew.</summary>
    Stale,

    /// <summary>It is not in the database. For a text index, <c>Search</c> then throws.</summary>
    Missing,

    /// <summary>Its table cannot be watched, or this user cannot use it. Somebody has to act on the problem.</summary>
    Blocked,

    /// <summary>Another release or model declared it. <c>DropUnusedSearchIndexesAsync</c> removes it.</summary>
    Undeclared,
}

/// <summary>One index, as <c>GetSearchIndexStatusAsync</c> found it.</summary>
public sealed class SearchIndexStatus
{
    internal SearchIndexStatus(string table, string name, SearchIndexState state, string? problem) =>
        (Table, Name, State, Problem) = (table, name, state, problem);

    /// <summary>The table whose index it is.</summary>
    public string Table { get; }

    /// <summary>Its kind.</summary>
    public SearchIndexKind Kind { get; internal init; }

    /// <summary>How the names of its tables start; empty if it adds none to the database.</summary>
    public string Name { get; }

    /// <summary>Whether it serves, or what kind of reason keeps it from that.</summary>
    public SearchIndexState State { get; }

    /// <summary>Whether this context's queries use it.</summary>
    public bool IsServing => State == SearchIndexState.Serving;

    /// <summary>Why it does not serve, and what to do; null if it does. The wording may change.</summary>
    public string? Problem { get; }

    /// <summary>The logged writes that it has not taken in; null if it cannot tell.</summary>
    public long? RowsBehind { get; internal init; }

    /// <summary>About how much it takes: a text index in the database, with its log, and a memory index in this process. Null if it cannot tell.</summary>
    public long? Bytes { get; internal init; }

    /// <summary>A line for a log.</summary>
    public override string ToString() => Problem ?? FormattableString.Invariant(
        $"The {(Kind == SearchIndexKind.Text ? "text" : "memory")} index of {Table} serves, {RowsBehind:N0} writes behind, in {Bytes:N0} bytes.");
}
