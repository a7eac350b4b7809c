namespace Diversify.Linq.Testing;

/// <summary>The stores that <c>DIVERSIFY_STORES</c> names, with commas between them. Without it, and under CI, all are chosen.</summary>
public sealed class ChosenStores
{
    public const string Variable = "DIVERSIFY_STORES";

    private readonly string[] _names;

    /// <summary>Throws if a name is not a store's.</summary>
    public ChosenStores(string? text, bool isUnderCi)
    {
        var names = text?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (names.Except(All, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new InvalidOperationException(
                $"{Variable} names '{unknown}', which is not a store. Give some of these, with commas between them: {string.Join(",", All)}.");
        }

        _names = isUnderCi || names is [] ? All : names;
    }

    public static string[] All { get; } = ["List", "InMemory", "Sqlite", "DuckDb", "PostgreSql", "MariaDb", "MySql"];

    public static ChosenStores Current => field ??= new(Environment.GetEnvironmentVariable(Variable), Prerequisite.IsUnderCi);

    /// <summary>Those of the stores that are chosen. Skips the running test if none is.</summary>
    public static T[] Some<T>(params T[] stores) => Array.FindAll(stores, store => Current.Has($"{store}")) is { Length: > 0 } chosen
        ? chosen
        : throw Prerequisite.Missing($"{Variable} leaves out {string.Join(" and ", stores)}.");

    /// <summary>Skips the running test unless the store is chosen.</summary>
    public static void Require(string store) => Some(store);

    public bool Has(string store) => _names.Contains(store, StringComparer.OrdinalIgnoreCase);
}
