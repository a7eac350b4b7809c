namespace Diversify.Linq.Databases;

/// <summary>What the steps of a GROUP BY take, in the microseconds of <see cref="Costs"/>.</summary>
/// <param name="FirstKey">Putting a row in its group, by one key.</param>
/// <param name="NextKey">Each further key of a row.</param>
/// <param name="IndexedKey">Counting a row in an index on the only key, without the table.</param>
/// <param name="Test">One comparison in a CASE.</param>
/// <param name="Sum">Adding a row to a conditional sum.</param>
/// <param name="Cell">Bringing one value of the result to .NET.</param>
internal sealed record GroupingCosts(
    double FirstKey, double NextKey, double IndexedKey, double Test, double Sum, double Cell)
{
    public static GroupingCosts ByHashing { get; } = new(0.05, 0.02, 0.05, 0.01, 0.012, 0.3);

    public static GroupingCosts BySorting { get; } = new(0.23, 0.36, 0.07, 0.018, 0.045, 0.4);
}
