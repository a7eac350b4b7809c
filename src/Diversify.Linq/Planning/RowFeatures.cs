using Diversify.Linq.Similarities;
using Diversify.Linq.Strategies;

namespace Diversify.Linq.Planning;

/// <summary>A similarity over candidates' cells, and over rows in hand such as examples.</summary>
internal sealed class RowFeatures
{
    private readonly Func<object?[], object?>[] _readers;
    private readonly List<object> _others;
    private readonly RowsInHand _inHand;
    private TraitSet? _ofLastSelection;

    public RowFeatures(TraitSet traits, RowLayout layout, IEnumerable<object>? others = null)
    {
        (_readers, _others) = (Array.ConvertAll(traits.Selectors, layout.Reader), [.. others ?? []]);
        _inHand = new RowsInHand(traits, _others, layout);
    }

    /// <inheritdoc cref="TraitSet.DependsOnCandidates"/>
    public bool DependsOnCandidates => _inHand.Traits.DependsOnCandidates;

    /// <summary>A table of the candidates, followed by the rows in hand.</summary>
    public async ValueTask<FeatureTable> TableWithOthersAsync(IReadOnlyList<Row> rows, QueryRun run)
    {
        await _inHand.FetchAsync(run).ConfigureAwait(false);
        return new(_inHand.Traits, rows.Count + _others.Count, (row, selector) =>
            row < rows.Count
                ? _readers[selector](rows[row].Cells)
                : _inHand.Traits.Selectors[selector].Read(_others[row - rows.Count]));
    }

    public FeatureTable TableOf(IReadOnlyList<Row> rows) => TableOf(rows, _inHand.Traits);

    /// <summary>Readies the candidates for selecting. <see cref="MeanDistance"/> keeps its weights.</summary>
    public FeatureTable ForSelecting(FeatureTable candidates, QueryRun run)
    {
        var table = candidates.ForSelecting(run.CancellationToken);
        _ofLastSelection = table.Traits;
        return table;
    }

    public double MeanDistance(IReadOnlyList<Row> rows) =>
        Selection.MeanDistance(
            TableOf(rows, _ofLastSelection ?? _inHand.Traits), [.. Enumerable.Range(0, rows.Count)]);

    /// <summary>For each row in hand, the numbers of the candidates whose similarity to it is at least <paramref name="eta"/>.</summary>
    public async ValueTask<List<List<int>>> ResemblingAsync(IReadOnlyList<Row> rows, double eta, QueryRun run)
    {
        var table = await TableWithOthersAsync(rows, run).ConfigureAwait(false);
        return [.. _others.Select((_, example) =>
        {
            run.CancellationToken.ThrowIfCancellationRequested();
            return Enumerable.Range(0, rows.Count)
                .Where(row => Threshold.Reaches(table.Similarity(row, rows.Count + example), eta))
                .ToList();
        })];
    }

    private FeatureTable TableOf(IReadOnlyList<Row> rows, TraitSet traits) =>
        new(traits, rows.Count, (row, selector) => _readers[selector](rows[row].Cells));
}
