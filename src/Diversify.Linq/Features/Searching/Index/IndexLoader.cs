using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Searching;

/// <summary>Gives one search its view of a text index, reading only what the process does not have yet.</summary>
internal sealed class IndexLoader(TextIndex index, DbContext context, QueryRun run)
{
    private const int MostTries = 8;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

    // The search that is loading may be waiting for a lock of this one's transaction.
    private static readonly TimeSpan LongestWaitInTransaction = TimeSpan.FromSeconds(2);

    private readonly DirectSql _sql = run.SqlOf(context);
    private IndexInspection _found = null!;

    private ChangeLog Log => _found.Store.Log;

    /// <summary>Exactly one of the two is null.</summary>
    public async ValueTask<(IndexView? View, IndexProblem? Problem)> OpenAsync()
    {
        _found = await index.Catalogue.InspectAsync(_sql, index.Shape, isForQuery: true).ConfigureAwait(false);
        var state = _found.HidesRows ? null : await IndexState.ReadAsync(_found, _sql).ConfigureAwait(false);
        if (await TextIndexProblems.FindAsync(index, _found, state, context, _sql).ConfigureAwait(false) is { } problem)
        {
            return (null, problem);
        }

        var memory = MemoryOf(state!);
        if (await CurrentAsync(memory, state!).ConfigureAwait(false) is { } current)
        {
            return (current, null);
        }

        // While it waits, the one who loads moves past the state that this search has read.
        var waits = !memory.Loading.Wait(0);
        if (waits && !await WaitAsync(memory.Loading).ConfigureAwait(false))
        {
            return (null, TextIndexProblems.Busy);
        }

        try
        {
            return await LoadAsync(waits ? await IndexState.ReadAsync(_found, _sql).ConfigureAwait(false) : state).ConfigureAwait(false);
        }
        finally
        {
            memory.Loading.Release();
        }
    }

    private IndexMemory MemoryOf(IndexState state) =>
        IndexMemory.For(context, index, state);

    private async ValueTask<bool> WaitAsync(SemaphoreSlim turn)
    {
        var longest = await _sql.IsInTransactionAsync().ConfigureAwait(false) ? LongestWaitInTransaction : LongestWait;
        return run.IsAsync
            ? await turn.WaitAsync(longest, run.CancellationToken).ConfigureAwait(false)
            : turn.Wait(longest, run.CancellationToken);
    }

    /// <summary>Null unless the process has the state's words, and no entry is unread.</summary>
    private async ValueTask<IndexView?> CurrentAsync(IndexMemory memory, IndexState state)
    {
        if (memory.WordsAt(state) is not { } words)
        {
            return null;
        }

        var (backlog, head) = (await KeptBacklogAsync(memory, state).ConfigureAwait(false), state.Head);
        if (head.EndsAtAnchor)
        {
            return backlog.Position.Anchor == head.Position.Anchor ? new(index, _found.Store, _sql, state, words, backlog) : null;
        }

        var (unread, _) = await Log.CountAsync(_sql, backlog.Position, head, limit: 1).ConfigureAwait(false);
        return unread == 0 ? new(index, _found.Store, _sql, state, words, backlog) : null;
    }

    /// <summary>The newest that holds no write which was rolled back, or which this search cannot see.</summary>
    private async ValueTask<Backlog> KeptBacklogAsync(IndexMemory memory, IndexState state)
    {
        foreach (var backlog in memory.BacklogsFor(state))
        {
            var anchor = (backlog.Seen?.Position ?? backlog.Position).Anchor;
            if (anchor == state.Head.Position.Anchor || await Log.HoldsAsync(_sql, anchor).ConfigureAwait(false))
            {
                return backlog;
            }
        }

        return Backlog.Empty(state, index.Fields.Count);
    }

    private async ValueTask<(IndexView?, IndexProblem?)> LoadAsync(IndexState? state)
    {
        var reader = new ChangeReader(index, _found.Store, context, run);
        for (var tries = 1; tries <= MostTries && state is not null; tries++)
        {
            var memory = MemoryOf(state);
            if (memory.Refusal is var (generation, refusal) && generation == state.Generation)
            {
                return (null, refusal);
            }

            var kept = await KeptBacklogAsync(memory, state).ConfigureAwait(false);
            var entries = await reader.ListAsync(kept.Position, state.Head, Backlog.MostRows + 1).ConfigureAwait(false);
            if (entries.Exists(entry => entry.Key is null))
            {
                return (null, IndexProblem.Stale);
            }

            var backlog = entries.Count == 0
                ? kept with { Position = state.Head.Position }
                : await kept.ExtendedAsync(entries, state, reader).ConfigureAwait(false);
            var words = backlog is null ? null : await WordsAsync(memory, state).ConfigureAwait(false);
            if (backlog is null || words is { IsTooLarge: true })
            {
                // On SQLite, only the caller's transaction may have written so much.
                var problem = backlog is null ? TextIndexProblems.Behind(state) : TextIndexProblems.TooManyWords;
                memory.Refusal = await _sql.IsInTransactionAsync().ConfigureAwait(false) ? null : (state.Generation, problem);
                return (null, problem);
            }

            // That took several statements, between which a refresh may have moved rows into the stored index.
            var after = entries.Count == 0 && words is not null ? state : await IndexState.ReadAsync(_found, _sql).ConfigureAwait(false);
            if (words is not null && (after?.Build, after?.Generation) == (state.Build, state.Generation))
            {
                if (!backlog.IsPrivate)
                {
                    memory.Keep(entries.Count == 0 ? backlog : backlog with { Seen = after!.Head }, entries.Count == 0 ? kept : null);
                }

                return (new(index, _found.Store, _sql, state, words, backlog), null);
            }

            state = after;
        }

        return (null, state is null ? IndexProblem.Stale : TextIndexProblems.Busy);
    }

    /// <summary>Null if a refresh came first.</summary>
    private async ValueTask<StoredWords?> WordsAsync(IndexMemory memory, IndexState state)
    {
        if (memory.WordsAt(state) is { } kept)
        {
            return kept;
        }

        var words = await _sql.RetriedAsync(() => StoredWords.ReadAsync(state, memory.WordsBefore(state), _found.Store, _sql))
            .ConfigureAwait(false);
        if (words is { IsTooLarge: false })
        {
            memory.Keep(words);
        }

        return words;
    }
}
