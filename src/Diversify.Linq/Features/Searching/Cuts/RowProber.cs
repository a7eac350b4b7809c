namespace Diversify.Linq.Searching;

/// <summary>A question that one of the rows with some tokens may settle.</summary>
internal sealed record Probe(TokenQuery Cut, Func<bool> IsSettled);

/// <summary>Reads as few of the source's rows as it takes to learn what those that pass the filters hold.</summary>
/// <param name="rows">The search.</param>
/// <param name="index">Its index.</param>
/// <param name="run">Its run.</param>
/// <param name="onRow">Looks at a row.</param>
internal sealed class RowProber(SearchedRows rows, IndexView index, QueryRun run, Action<object?[]> onRow)
{
    private const int FirstKeysProbed = 8;

    private bool _isOutdated;

    /// <summary>The source's rows, with those that were probed; null until they are needed.</summary>
    public FilteredRows? Source { get; private set; }

    public async ValueTask<FilteredRows> SourceAsync() =>
        Source ??= await FilteredRows.EstimatedAsync(rows, filter: null, index, run).ConfigureAwait(false);

    /// <summary>Says that there is more to look for, so that the next probe looks again at the rows that were read.</summary>
    public void Outdate() => _isOutdated = true;

    /// <summary>Reads until each is settled, or no row is left that could settle it.</summary>
    public async ValueTask ProbeAsync(List<Probe> probes)
    {
        if (_isOutdated && probes.Exists(probe => probe.Cut != TokenQuery.Nothing && !probe.IsSettled()))
        {
            Source?.Probed.ForEach(onRow);
            _isOutdated = false;
        }

        for (long limit = FirstKeysProbed; Source is not { IsAllProbed: true }; limit *= 8)
        {
            probes = probes.FindAll(probe => probe.Cut != TokenQuery.Nothing && !probe.IsSettled());
            if (probes.Count == 0)
            {
                break;
            }

            var source = await SourceAsync().ConfigureAwait(false);
            var (keys, unfinished, isStale) = (new List<object>(), new List<Probe>(), false);
            limit = Math.Max(limit, (long)(3 / source.Share));
            var readsAll = await source.AreFewerThanAsync(probes.Sum(probe => source.CostOf(probe.Cut, limit))).ConfigureAwait(false);
            foreach (var probe in readsAll ? [] : probes)
            {
                var found = await index.FindAsync(probe.Cut, limit, run).ConfigureAwait(false);
                keys.AddRange(found ?? []);
                unfinished.AddRange(found?.Count >= limit ? [probe] : []);
                isStale |= found is null;
            }

            if (readsAll || isStale)
            {
                source.ForgetProbed();
                await source.ReadAllAsync(Keep).ConfigureAwait(false);
                source.IsAllProbed = true;
                break;
            }

            await source.ReadAsync(keys, "see which words the filtered rows hold", Keep).ConfigureAwait(false);
            probes = unfinished;
        }

        // Rows that were too long to keep are read again when they are needed.
        Source = Source is { HasDroppedProbed: true } ? null : Source;
    }

    private void Keep(object?[] cells)
    {
        onRow(cells);
        Source!.KeepProbed(cells);
    }
}
