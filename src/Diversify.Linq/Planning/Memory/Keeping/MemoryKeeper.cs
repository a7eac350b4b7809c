using System.Diagnostics;
using Diversify.Linq.Text;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Planning;

/// <summary>Loads one memory index, keeps it fresh and small, and reports on it. The old snapshot serves all the while.</summary>
internal sealed class MemoryKeeper(MemoryIndex index, DbContext context, QueryRun run, IProgress<SearchIndexProgress>? progress)
{
    private const int MostLoads = 3;
    private const int FewestUnrankedRows = 2_000;

    private static readonly TimeSpan BetweenTrims = TimeSpan.FromMinutes(1);
    private static readonly IndexProblem Loading = new(SearchIndexState.Building, "is being loaded", "Wait for EnsureSearchIndexesAsync.");

    private readonly Follower _follower = Follower.For(index, context, run);

    public async ValueTask EnsureAsync()
    {
        var called = Stopwatch.GetTimestamp();
        if (await _follower.IsInTransactionAsync().ConfigureAwait(false))
        {
            IndexWarnings.Deferred(context, $"The memory index of {index.Table} is left for an EnsureSearchIndexesAsync outside a transaction.");
            return;
        }

        var (scope, problem) = await _follower.OpenAsync(isForQuery: false).ConfigureAwait(false);
        if (problem?.State is SearchIndexState.Missing or SearchIndexState.Stale && _follower is LogFollower log)
        {
            await log.RepairAsync().ConfigureAwait(false);
            (scope, problem) = await log.OpenAsync(isForQuery: false).ConfigureAwait(false);
        }

        var store = MemoryStore.Find(index, context, scope ?? throw new IndexRefusedException(index.Describe(problem!)), creates: true)!;
        await store.Keeping.WaitAsync(run.CancellationToken).ConfigureAwait(false);
        try
        {
            // A load that ended meanwhile is this caller's too.
            if (store.LastTimes.Loaded < called || store.Current is null)
            {
                await RefreshAsync(store).ConfigureAwait(false);
            }
        }
        finally
        {
            Metrics.RecordBytes(index.Table, MemoryIndex.Kind, store.Current?.Bytes ?? 0);
            store.Keeping.Release();
        }
    }

    public async ValueTask<SearchIndexStatus> StatusAsync()
    {
        var (scope, problem) = await _follower.OpenAsync(isForQuery: false).ConfigureAwait(false);
        var store = scope is null ? null : MemoryStore.Find(index, context, scope, creates: false);
        var snapshot = store?.Current;
        var changes = snapshot is null ? null : await _follower.ChangesAsync(store!, snapshot, Follower.MostRowsForQuery).ConfigureAwait(false);
        problem ??= changes is null ? store?.Absence ?? MemoryStore.NotLoaded : changes.Problem;
        long? behind = changes is { Problem: null } ? changes.Keys.Count : null;
        if (behind is not null)
        {
            Metrics.RecordRowsBehind(index.Table, MemoryIndex.Kind, behind.Value);
        }

        Metrics.RecordBytes(index.Table, MemoryIndex.Kind, snapshot?.Bytes ?? 0);
        return new(index.Table, index.Log?.Name ?? "", problem?.State ?? SearchIndexState.Serving, problem?.Describe(MemoryIndex.Kind, index.Table))
        {
            Kind = SearchIndexKind.Memory,
            RowsBehind = behind,
            Bytes = snapshot?.Bytes,
        };
    }

    /// <summary>Whether writes have left so many words that no row has, or rows without a place among ties, that a load pays.</summary>
    private bool IsWorn(Snapshot snapshot) => Stopwatch.GetElapsedTime(snapshot.Loaded) >= index.MaxAge / 2
        || snapshot.Packing.Book.Bytes - snapshot.BookBytes > Math.Max(1 << 20, snapshot.Bytes / 4)
        || snapshot.Unranked > Math.Max(FewestUnrankedRows, snapshot.Rows / 20);

    private async ValueTask RefreshAsync(MemoryStore store)
    {
        for (var loads = 0; ; loads++)
        {
            var (snapshot, problem) = loads == 0 && store.Current is { } old && IsWorn(old)
                ? default
                : await _follower.CatchUpAsync(store, isForQuery: false).ConfigureAwait(false);
            if (snapshot is not null)
            {
                await TidyAsync(store, snapshot).ConfigureAwait(false);
                return;
            }

            if (loads == MostLoads || (loads > 0 && Stopwatch.GetElapsedTime(store.Current?.Loaded ?? long.MaxValue) > index.MaxAge))
            {
                throw new IndexRefusedException(
                    $"The memory index of {index.Table} {problem!.Reason} as soon as it is loaded. "
                    + (index.MaxAge is null ? "Stop what empties its log or disables its triggers." : "Give HasMemoryIndex a larger maxAge."));
            }

            // What can never serve again need not stay beside the new one.
            await LoadAsync(store, keepsOld: problem is null).ConfigureAwait(false);
        }
    }

    private async ValueTask TidyAsync(MemoryStore store, Snapshot snapshot)
    {
        if (snapshot.Compacted() is var compact && !ReferenceEquals(compact, snapshot))
        {
            store.Replace(compact);
        }

        Metrics.RecordRowsBehind(index.Table, MemoryIndex.Kind, 0);
        if (_follower is LogFollower log && (store.LastTimes.Trimmed == 0 || Stopwatch.GetElapsedTime(store.LastTimes.Trimmed) > BetweenTrims))
        {
            store.LastTimes = store.LastTimes with { Trimmed = Stopwatch.GetTimestamp() };
            await log.TrimAsync(snapshot).ConfigureAwait(false);
        }
    }

    private async ValueTask LoadAsync(MemoryStore store, bool keepsOld)
    {
        var absence = MemoryStore.NotLoaded;
        try
        {
            if (!keepsOld)
            {
                store.Drop(Loading);
            }

            // The stamp may have changed while this call waited for its turn.
            var problem = (await _follower.OpenAsync(isForQuery: false).ConfigureAwait(false)).Problem;
            var (snapshot, tooLarge) = problem is null ? await ReadAsync(store).ConfigureAwait(false) : (null, problem);
            absence = tooLarge ?? absence;
            store.Replace(snapshot ?? throw new IndexRefusedException(index.Describe(absence)));
            store.LastTimes = store.LastTimes with { Loaded = Stopwatch.GetTimestamp() };
        }
        finally
        {
            if (store.Current is null)
            {
                store.Drop(absence);
            }
        }
    }

    /// <summary>Exactly one of the two is null.</summary>
    private async ValueTask<(Snapshot?, IndexProblem? TooLarge)> ReadAsync(MemoryStore store)
    {
        var (started, mark) = (Stopwatch.GetTimestamp(), await _follower.MarkAsync(store).ConfigureAwait(false));
        var fetcher = new RowFetcher(index, context, run);
        var packing = new Packing(index, await CodecsAsync().ConfigureAwait(false), fetcher.Source.Identity.IsInteger);
        var (writer, total, done) = (new SegmentWriter(packing), await fetcher.CountAsync().ConfigureAwait(false), 0L);
        progress?.Report(new(index.Table, 0, total));
        await foreach (var page in fetcher.PagesAsync().ConfigureAwait(false))
        {
            page.ForEach(writer.Add);
            done += page.Count;
            if (writer.Bytes + packing.Book.Bytes > index.MaxBytes && writer.RowsPacked > 0)
            {
                return (null, Follower.TooLarge(index, packing.Book.Bytes + (writer.Bytes * Math.Max(1, (double)total / writer.RowsPacked))));
            }

            progress?.Report(new(index.Table, Math.Min(done, total), total));
        }

        var segments = writer.Finish();
        Prepare(packing.Book.Lists());
        var words = Snapshot.WordsOf(segments, new long[index.Texts.Count]);
        var snapshot = new Snapshot(packing, [.. segments.Select(LiveSegment.Whole)], words, await _follower.AfterReadingAsync(mark).ConfigureAwait(false))
        {
            Loaded = started,
            BookBytes = packing.Book.Bytes,
        };
        return snapshot.Bytes > index.MaxBytes ? (null, Follower.TooLarge(index, snapshot.Bytes)) : (snapshot, null);
    }

    /// <summary>Arranges the words now, so that the first search need not.</summary>
    private static void Prepare(WordList[] lists)
    {
        foreach (var list in lists)
        {
            _ = (list.Within(1, "word").Count, list.WithStem("word", EnglishPlurals.Stem).Any(), list.StartingWith("word").Any());
        }
    }

    private async ValueTask<ColumnCodec[][]> CodecsAsync()
    {
        var codecs = new List<ColumnCodec[]>();
        foreach (var group in index.Collections.Prepend(index.Row.Group))
        {
            var own = new List<ColumnCodec>();
            foreach (var path in group.Columns)
            {
                var columns = path.Property!.GetTableColumnMappings().Select(mapping => mapping.Column).ToList();
                var isOrdinal = columns.Count > 0 && !path.IsCollection && path.Property!.StoredType() == typeof(string);
                for (var next = 0; isOrdinal && next < columns.Count; next++)
                {
                    isOrdinal = await Database.Of(context.Model).IsOrdinalAsync(_follower.Sql, columns[next]).ConfigureAwait(false);
                }

                own.Add(new(path, isOrdinal));
            }

            codecs.Add([.. own, .. index.Types.Take(group == index.Row.Group ? 1 : 0).Select(_ => new ColumnCodec(path: null, isOrdinal: true))]);
        }

        return [.. codecs];
    }
}
