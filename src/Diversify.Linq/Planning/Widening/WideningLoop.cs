namespace Diversify.Linq.Planning;

/// <summary>
/// The loop that reads a ranking further, a statement at a time: because a guessed level held too few rows, or because a
/// cap, a boost or a selection wants more. All its rounds share one budget. Once they have cost half as much as the plain
/// statement, it sends the plain statement.
/// </summary>
internal sealed class WideningLoop
{
    // The budget where no cost is known.
    private const int MostSearches = 5;

    // To read a quarter of the rows spares too little to risk another statement.
    private const double NearlyAll = 4;

    private double _spent;
    private int _searches;

    public static bool CanAfford(double spent, double? plainCost) => !(2 * spent >= plainCost);

    /// <summary>Whether a further search for so many rows is to be for all of them instead.</summary>
    public bool ShouldReadAll(int count, Func<(double? Cost, double? Rows)> estimateAll) => _searches > 0
        && (_searches >= MostSearches || (estimateAll() is var all && (!CanAfford(_spent, all.Cost) || all.Rows <= NearlyAll * count)));

    /// <summary>Runs a search to its end, and then each that <paramref name="then"/> gives.</summary>
    public async ValueTask RunAsync(LevelSearch first, Func<ValueTask<LevelSearch?>>? then = null)
    {
        for (var search = first; search is not null;)
        {
            if (search.IsDone)
            {
                _searches++;
                search = then is null ? null : await then().ConfigureAwait(false);
            }
            else
            {
                var path = search.NextPath(_spent);
                _spent += path.Cost ?? 0;
                await search.ReadAsync(path).ConfigureAwait(false);
            }
        }
    }
}
