using System.Runtime.InteropServices;
using System.Text;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Searching;

/// <summary>
/// Takes the rows that the log names into the stored index. A batch is prepared outside its transaction, which moves the
/// index's position only if no other refresh came first.
/// </summary>
internal sealed class IndexRefresher(
    TextIndex index, IndexInspection found, DbContext context, QueryRun run, IProgress<SearchIndexProgress>? progress)
{
    private const int EntriesListedFirst = 500;
    private const int EntriesListed = 20_000;

    // Their keys are held in memory. With more, a new build costs little more, and keeps its list in the log.
    private const int MostOwners = 1_000_000;

    private readonly DirectSql _sql = run.SqlOf(context);
    private readonly ChangeReader _reader = new(index, found.Store, context, run);
    private long _total;
    private long _done;

    private TextStore Store => found.Store;

    private Maintenance Maintenance => index.Catalogue.Maintenance;

    /// <summary>Takes in what was logged at the start, so that it ends while others write. False if the index is stale.</summary>
    public async ValueTask<bool> TryAsync(IndexState start)
    {
        (_total, var hasKeyless) = await Store.Log.CountAsync(_sql, start.Position, start.Head).ConfigureAwait(false);
        Metrics.RecordRowsBehind(index.Table, TextIndex.Kind, _total);
        if (hasKeyless || (_total == 0 && found.HasTokenIndex && !start.HasOthers))
        {
            return !hasKeyless;
        }

        if (found.HidesRows)
        {
            throw new IndexRefusedException(index.Describe(IndexProblem.RowLevelSecurity));
        }

        var isBulk = _total > (start.Rows == 0 ? EntriesListed : Math.Max(Backlog.MostRows, start.Rows / 4));
        if (isBulk)
        {
            await ChangeAsync(() => Store.BeginBulkAsync(_sql)).ConfigureAwait(false);
        }

        if (start.HasOthers)
        {
            await ChangeAsync(() => Maintenance.RunAsync(_sql, Store.DeleteOthers(start.Build))).ConfigureAwait(false);
        }

        if (await CatchUpAsync(start).ConfigureAwait(false) is not { } end)
        {
            return false;
        }

        for (var (isFirst, goesOn) = (true, isBulk || !found.HasTokenIndex); goesOn; isFirst = false)
        {
            goesOn = await ChangeAsync(() => Store.EndBulkAsync(_sql, isFirst), blocksNobody: true).ConfigureAwait(false);
        }

        while (await ChangeAsync(() => Store.Log.TrimAsync(_sql, end.Position.Anchor)).ConfigureAwait(false))
        {
        }

        Metrics.RecordRowsBehind(index.Table, TextIndex.Kind, 0);
        return true;
    }

    private ValueTask<TResult> ChangeAsync<TResult>(Func<ValueTask<TResult>> work, bool blocksNobody = false) =>
        Maintenance.ChangeAsync(_sql, Store.Log.Table, work, blocksNobody);

    /// <summary>Null if the index has gone stale meanwhile.</summary>
    private async ValueTask<IndexState?> CatchUpAsync(IndexState start)
    {
        var (state, left) = ((IndexState?)start, _total);
        while (left > 0)
        {
            if (await FollowAsync(state!).ConfigureAwait(false) is { } end)
            {
                state = end;
                break;
            }

            if ((state = await IndexState.ReadAsync(found, _sql).ConfigureAwait(false)) is null
                || (await Store.Log.CountAsync(_sql, state.Position, state.Head).ConfigureAwait(false)).HasKeyless)
            {
                return null;
            }

            // A new build numbers its entries afresh.
            var goal = state.Build == start.Build ? start.Head : state.Head;
            (left, _) = await Store.Log.CountAsync(_sql, state.Position, goal).ConfigureAwait(false);
            _done = Math.Max(_done, _total - left);
        }

        (_total > 0 ? progress : null)?.Report(new(index.Table, _total, _total));
        return state;
    }

    /// <summary>Reads the log up to the state's head. Null if another refresh came first, or an entry has no key.</summary>
    private async ValueTask<IndexState?> FollowAsync(IndexState state)
    {
        // What is stored also keeps the open transactions that were passed, but reading those again would never end.
        var (from, read, head) = (state.Position, state.Position, state.Head);
        for (var limit = EntriesListedFirst; ; limit = EntriesListed)
        {
            var entries = await _reader.ListAsync(read, head, limit).ConfigureAwait(false);
            if (entries.Exists(entry => entry.Key is null) || await TakeOwnersAsync(entries, read, state).ConfigureAwait(false) is not { } withOwners)
            {
                return null;
            }

            state = withOwners;
            var batches = entries.Count == 0 ? [[]] : ChangeReader.Batches(await _reader.MeasureAsync(entries, state).ConfigureAwait(false));
            foreach (var batch in batches)
            {
                progress?.Report(new(index.Table, Math.Min(_done, _total), _total));
                var isLast = entries.Count < limit && (batch is [] || batch[^1].Id == entries[^1].Id);
                var position = isLast ? head.Position : from.After(batch[^1].Id, head.Position.Open);
                var changes = await _reader.ReadAsync(batch, state).ConfigureAwait(false);
                if (await TryStoreAsync(state, position, changes).ConfigureAwait(false) is not { } next)
                {
                    return null;
                }

                (state, _done) = (next, _done + batch.Count);
                if (isLast)
                {
                    return state;
                }
            }

            read = from.After(entries[^1].Id, stillOpen: []);
        }
    }

    /// <summary>
    /// Takes in the rows that reach the entries' related rows, while the position stays. If it stops halfway, the next
    /// refresh finds nothing to write for those that are done.
    /// </summary>
    private async ValueTask<IndexState?> TakeOwnersAsync(List<LogEntry> entries, LogPosition listedFrom, IndexState state)
    {
        if (await _reader.OwnersAsync(entries, listedFrom, state.Head, MostOwners).ConfigureAwait(false) is not { } owners)
        {
            await ChangeAsync(() => Maintenance.RunAsync(_sql, [Store.Invalidate])).ConfigureAwait(false);
            return null;
        }

        foreach (var some in owners.Chunk(EntriesListed))
        {
            foreach (var batch in ChangeReader.Batches(await _reader.MeasureAsync([.. some], state).ConfigureAwait(false)))
            {
                progress?.Report(new(index.Table, Math.Min(_done, _total), _total));
                var changes = (await _reader.ReadAsync(batch, state).ConfigureAwait(false)).FindAll(change => change.Sides.Any());
                if ((changes is [] ? state : await TryStoreAsync(state, state.Position, changes).ConfigureAwait(false)) is not { } next)
                {
                    return null;
                }

                state = next;
            }
        }

        return state;
    }

    private async ValueTask<IndexState?> TryStoreAsync(IndexState state, LogPosition position, List<Change> changes)
    {
        var (size, splitRows) = (state.SizeFor(index.Fields.Count), state.SplitRows);
        var words = new Dictionary<string, List<(WordClass, int)>>();
        var (gone, added, text) = (new List<string>(), new List<StoredRow>(), new StringBuilder());
        foreach (var (storedKey, (row, sign)) in changes.SelectMany(change => change.Sides, (change, side) => (change.Stored, side)))
        {
            var (key, classified) = (KeyCodec.TextOf(storedKey), row.Classify());
            foreach (var (word, kind) in classified)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(words, word, out _) ??= []).Add((kind, sign));
            }

            row.WriteTokens(classified, text);
            size.Add(row.Lengths, sign);
            splitRows += Store.Splits(text.Length) ? sign : 0;
            if (sign < 0)
            {
                gone.Add(key);
            }
            else
            {
                added.Add(new(key, row.Stored, text.ToString()));
            }
        }

        var sorted = words.Keys.Order(StringComparer.Ordinal).ToArray();
        var stored = (await Store.ReadWordsAsync(_sql, state.Build, sorted).ConfigureAwait(false)).ToDictionary();
        var classes = sorted.ToDictionary(word => word, word => WordClass.Merge(stored.GetValueOrDefault(word), words[word]));
        var next = state.Advanced(position, size, splitRows);
        return await ChangeAsync(async () =>
        {
            object[] values =
                [next.Generations, next.Totals, position.Anchor.At, position.Anchor.Mark, position.Unread, state.Generations, state.Build];
            if (await _sql.ValueAsync(Store.Advance, values).ConfigureAwait(false) is null)
            {
                return null;
            }

            await Store.WriteRowsAsync(_sql, state.Build, [.. gone], added).ConfigureAwait(false);
            await Store.WriteWordsAsync(_sql, state.Build, classes, next.Generation).ConfigureAwait(false);
            return next;
        }).ConfigureAwait(false);
    }
}
