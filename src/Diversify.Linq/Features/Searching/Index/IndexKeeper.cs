using System.Runtime.InteropServices;
using System.Text;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Searching;

/// <summary>
/// Creates, repairs and refreshes one text index. Each step is a transaction that leaves every row either indexed or
/// pending, so the process may die anywhere, and several may do this at once.
/// </summary>
internal sealed class IndexKeeper(TextIndex index, DbContext context, DirectSql sql, QueryRun run)
{
    // A batch is prepared outside its transaction, which is short enough for SQLite's other writers to wait out.
    private const int WordsInBatch = 400_000;
    private const int RowsInFirstBatch = 500;
    private const int MostRowsInBatch = 20_000;

    private TextStore Store => index.Store;

    public async ValueTask EnsureAsync(IProgress<SearchIndexProgress>? progress)
    {
        var state = await ReadStateAsync().ConfigureAwait(false);
        if (state is not { IsIntact: true })
        {
            state = await OnceAsync(now => now is not { IsIntact: true }, CreateAsync).ConfigureAwait(false);
        }

        if (state is { HidesRows: true } and ({ Pending: > 0 } or { HasTokenIndex: false }))
        {
            throw new InvalidOperationException(
                $"Row-level security hides rows of {index.Table} from this user, so its text index would lack them. "
                + "Call EnsureSearchIndexesAsync as the table's owner, or as a role with BYPASSRLS.");
        }

        if (state.NeedsRestart)
        {
            state = await OnceAsync(now => now is { NeedsRestart: true }, () => RunAsync(Store.Restart()))
                .ConfigureAwait(false);
        }

        var indexed = state.SizeFor(index.Fields.Count).Rows;
        var isBulk = state.Pending > (indexed == 0 ? MostRowsInBatch : Math.Max(Backlog.MostRows, indexed / 4));
        if (isBulk)
        {
            await Store.BeginBulkAsync(sql).ConfigureAwait(false);
        }

        await RefreshAsync(state, progress).ConfigureAwait(false);
        if (isBulk || !state.HasTokenIndex)
        {
            await Store.EndBulkAsync(sql).ConfigureAwait(false);
        }
    }

    private ValueTask<IndexState?> ReadStateAsync() => IndexState.ReadWarilyAsync(Store, sql);

    /// <summary>Does a step unless another process has done it meanwhile.</summary>
    private ValueTask<IndexState> OnceAsync(Func<IndexState?, bool> isNeeded, Func<ValueTask> step) =>
        sql.InTransactionAsync(async () =>
        {
            await RunAsync(Store.Lock is { } turn ? [turn] : []).ConfigureAwait(false);
            if (isNeeded(await ReadStateAsync().ConfigureAwait(false)))
            {
                await step().ConfigureAwait(false);
            }

            return (await ReadStateAsync().ConfigureAwait(false))!;
        });

    /// <summary>A table that was renamed still feeds the index of its old name, so that one goes too.</summary>
    private async ValueTask CreateAsync()
    {
        // Rows that were committed after such a transaction's start, and before the triggers, would never be indexed.
        if (Store.SeesOnlyThePast is { } test
            && await sql.ListAsync($"SELECT 1 WHERE {test}").ConfigureAwait(false) is [_])
        {
            throw new InvalidOperationException(
                $"The text index of {index.Table} cannot be created in a repeatable-read or serializable transaction. "
                + "Call EnsureSearchIndexesAsync outside a transaction, or in a read-committed one.");
        }

        var others = TextIndex.AllIn(context.Model).Where(other => other != index).Select(other => other.Shape.Name);
        var hooks = await sql.ListAsync(Store.HooksQuery).ConfigureAwait(false);
        hooks.RemoveAll(hook => others.Contains((string)hook[0]!));
        var leftovers = hooks.Select(hook => (string)hook[0]!).Distinct()
            .SelectMany(name => Database.Of(context.Model).TextStoreFor(index.Shape with { Name = name })!.Drop());
        await RunAsync([.. hooks.Select(hook => (string)hook[1]!), .. leftovers, .. Store.Drop(), .. Store.Create()])
            .ConfigureAwait(false);
    }

    private async ValueTask RunAsync(IEnumerable<string> statements)
    {
        foreach (var statement in statements)
        {
            await sql.RunAsync(statement).ConfigureAwait(false);
        }
    }

    /// <summary>Takes in as many rows as were pending at the start, so that it ends while others write.</summary>
    private async ValueTask RefreshAsync(IndexState state, IProgress<SearchIndexProgress>? progress)
    {
        var (reader, total, done) = (new ChangeReader(index, context, sql, run), state.Pending, 0L);
        for (long after = 0, size = RowsInFirstBatch; done < total;)
        {
            progress?.Report(new(index.Table, done, total));
            var (ids, changes) = await reader.ListAsync(after, Math.Min(size, total - done)).ConfigureAwait(false);
            await reader.CompleteAsync(changes).ConfigureAwait(false);
            if (ids.Count == 0)
            {
                break;
            }

            if (await TryFoldAsync(state, ids, changes).ConfigureAwait(false) is { } next)
            {
                var words = changes.Sum(change => change.Sides.Sum(side => (long)side.Row.Lengths.Sum()));
                (state, after, done) = (next, ids[^1], done + ids.Count);
                size = Math.Clamp((long)WordsInBatch * ids.Count / (words + 1), 1, MostRowsInBatch);
            }
            else if (await ReadStateAsync().ConfigureAwait(false) is { IsIntact: true } now)
            {
                (state, after, done) = (now, 0, Math.Max(done, total - now.Pending));
            }
            else
            {
                await EnsureAsync(progress).ConfigureAwait(false);
                return;
            }
        }

        if (total > 0)
        {
            progress?.Report(new(index.Table, total, total));
        }
    }

    /// <summary>Null if another refresh came first.</summary>
    private async ValueTask<IndexState?> TryFoldAsync(IndexState state, List<long> ids, List<Change> changes)
    {
        var (size, hugeRows) = (state.SizeFor(index.Fields.Count), state.HugeRows);
        var words = new Dictionary<string, List<(WordClass, int)>>();
        var (gone, added, text) = (new List<string>(), new List<StoredRow>(), new StringBuilder());
        var sides = changes.SelectMany(change => change.Sides, (change, side) => (change.Stored, side));
        foreach (var (storedKey, (row, sign)) in sides)
        {
            var key = KeyCodec.TextOf(storedKey);
            size.Add(row.Lengths, sign);
            hugeRows += row.IsHuge ? sign : 0;
            var classified = row.Classify();
            foreach (var (word, kind) in classified)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(words, word, out _) ??= []).Add((kind, sign));
            }

            if (sign < 0)
            {
                gone.Add(key);
            }
            else
            {
                added.Add(new(key, row.Stored, row.Tokens(classified, text)));
            }
        }

        var (stored, sorted) = (new Dictionary<string, string>(), words.Keys.Order(StringComparer.Ordinal).ToArray());
        await Store.ReadWordsAsync(sql, sorted, reader => stored[reader.GetString(0)] = reader.GetString(1))
            .ConfigureAwait(false);
        var classes = sorted.ToDictionary(
            word => word, word => WordClass.Merge(stored.GetValueOrDefault(word), words[word]));
        var next = state.Advanced(size, hugeRows);
        return await sql.InTransactionAsync(async () =>
        {
            object[] values = [next.Generations, next.Totals, state.Generations, state.Build];
            if (await sql.ListAsync(Store.Advance, values).ConfigureAwait(false) is [])
            {
                return null;
            }

            await Store.WriteRowsAsync(sql, [.. gone], added).ConfigureAwait(false);
            await Store.WriteWordsAsync(sql, classes, next.Generation).ConfigureAwait(false);
            await Store.ForgetPendingAsync(sql, ids).ConfigureAwait(false);
            return next;
        }).ConfigureAwait(false);
    }
}
