namespace Diversify.Linq.Tests;

/// <summary>Runs a theory on a list and on every EF provider.</summary>
public sealed class AllStores() : TheoryData<Store>(Enum.GetValues<Store>());

/// <summary>Runs a theory on every EF provider: the databases and InMemory.</summary>
public sealed class Providers() : TheoryData<Store>(Stores)
{
    public static IEnumerable<Store> Stores => Enum.GetValues<Store>().Where(store => store != Store.List);
}

/// <summary>Runs a theory on every database that speaks SQL.</summary>
public sealed class Databases() : TheoryData<Store>(Stores)
{
    public static IEnumerable<Store> Stores => Providers.Stores.Where(store => store != Store.InMemory);
}
