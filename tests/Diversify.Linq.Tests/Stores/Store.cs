namespace Diversify.Linq.Tests;

/// <summary>Where a test's rows live.</summary>
public enum Store
{
    List,
    Sqlite,
    PostgreSql,
    DuckDb,
    MariaDb,

    /// <summary>EF's InMemory provider: a model and a change tracker, but no SQL.</summary>
    InMemory,
}
