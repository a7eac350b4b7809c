using Playground.Queries;
using Playground.Tables;

namespace Playground.Views;

/// <summary>The plotted rows' positions along one axis: a column, or one of the two directions of the similarity map.</summary>
internal sealed record AxisQuestion(string Axis, SimilaritySettings Similarity) : IQuestion
{
    // Both directions are asked for at once. The second waits, and finds the map drawn.
    private static readonly SemaphoreSlim Drawing = new(1);

    public async Task<object> AnswerAsync<T>(Search<T> search)
        where T : NumberedRow, new() => Axis is "map-1" or "map-2" ? await OnMapAsync(search) : OnColumn(search.Table);

    private async Task<Positions> OnMapAsync<T>(Search<T> search)
        where T : NumberedRow, new()
    {
        SettingException.ThrowIf(
            search.Table.RowCount > SimilarityMap.MostRows, "plot", $"The similarity map is for tables of up to {SimilarityMap.MostRows} rows. Plot a column.");
        var alike = Similarity.Build<T>(search.Table);
        await Drawing.WaitAsync(search.Cancellation);
        try
        {
            var map = await Recent.GetAsync((search.Table.Path, alike.Code), () => Task.FromResult(SimilarityMap.Draw(search.Table.Plotted, alike.Value, search.Cancellation)));
            return new([.. map[Axis == "map-1" ? 0 : 1].Select(position => (double?)Math.Round(position, 4))]);
        }
        finally
        {
            Drawing.Release();
        }
    }

    private Positions OnColumn(Table table)
    {
        var column = table.Find(Axis, "plot");
        var values = table.Plotted.Select(row => table.Value(row, column)).ToList();
        if (column.IsOrdered)
        {
            return new([.. values.Select(Values.Position)]);
        }

        string[] labels = [.. values.OfType<object>().Select(Values.Text).Distinct().Order(StringComparer.Ordinal)];
        return new([.. values.Select(value => value is null ? null : (double?)Array.BinarySearch(labels, Values.Text(value), StringComparer.Ordinal))], labels);
    }

    /// <summary>With labels, a position is the index of one.</summary>
    private sealed record Positions(double?[] Values, string[]? Labels = null);
}
