namespace Diversify.Linq.Tests.MemoryIndexing;

/// <summary>How a memory index hears of writes.</summary>
public enum Freshness
{
    Log,
    MaxAge,
}

/// <summary>Runs a theory on each kind of memory index, on databases that differ in their collations and arithmetic.</summary>
public sealed class MemoryStores : TheoryData<Store, Freshness>
{
    public MemoryStores()
    {
        Add(Store.Sqlite, Freshness.Log);
        Add(Store.PostgreSql, Freshness.Log);
        Add(Store.MariaDb, Freshness.MaxAge);
        Add(Store.DuckDb, Freshness.MaxAge);
    }
}
