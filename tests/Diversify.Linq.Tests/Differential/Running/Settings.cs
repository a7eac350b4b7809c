using System.Globalization;

namespace Diversify.Linq.Tests.Differential;

/// <summary>Which cases run, as the environment says.</summary>
internal static class Settings
{
    /// <summary>DIVERSIFY_SEED chooses another series of cases.</summary>
    public static int Seed => Number("DIVERSIFY_SEED") ?? 1;

    /// <summary>DIVERSIFY_CASE lists cases to run alone, with their SQL and stack traces, with commas between them.</summary>
    public static int[]? OnlyCases =>
        Environment.GetEnvironmentVariable("DIVERSIFY_CASE")?.Split(',').Select(int.Parse).ToArray();

    /// <summary>DIVERSIFY_CASES is how many run on each store, from DIVERSIFY_FIRST_CASE on.</summary>
    public static IEnumerable<int> Cases => OnlyCases
        ?? Enumerable.Range(Number("DIVERSIFY_FIRST_CASE") ?? 0, Number("DIVERSIFY_CASES") ?? 30);

    private static int? Number(string name) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
