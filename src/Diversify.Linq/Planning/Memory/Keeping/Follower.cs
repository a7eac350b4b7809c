using System.Transactions;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Planning;

/// <summary>The rows that were written since a snapshot, or why they cannot be told.</summary>
/// <param name="Keys">Their keys. Some may be there twice.</param>
/// <param name="Mark">The snapshot's own if nothing has happened.</param>
internal sealed record Changes(List<object?[]> Keys, object Mark)
{
    public IndexProblem? Problem { get; init; }

    public static Changes Unknown(IndexProblem problem) => new([], problem) { Problem = problem };
}

/// <summary>Finds a context's memory index, and brings it up to date with the writes that it is to see.</summary>
internal abstract class Follower(MemoryIndex index, DbContext context, QueryRun run)
{
    /// <summary>How many written rows a query takes in by itself.</summary>
    public const int MostRowsForQuery = 20_000;

    // Many queries may take in the same few rows at once, which costs them less than to wait for each other.
    private const int MostRowsRepeated = 256;
    private const int MostRowsMergedByQuery = 2_048;
    private const int RowsAtOnce = 2_048;

    public static IndexProblem InTransaction { get; } =
        new(SearchIndexState.Blocked, "cannot see what an open transaction does", "Use it outside the transaction.");

    public static IndexProblem Behind { get; } = new(SearchIndexState.Behind, $"is more than {MostRowsForQuery / 1_000},000 writes or rows behind");

    public static IndexProblem Busy { get; } = new(SearchIndexState.Building, "is taking in a large change", "Query again.");

    public DirectSql Sql => run.SqlOf(context);

    protected MemoryIndex Index => index;

    protected DbContext Context => context;

    protected QueryRun Run => run;

    public static Follower For(MemoryIndex index, DbContext context, QueryRun run) =>
        index.MaxAge is null ? new LogFollower(index, context, run) : new SaveFollower(index, context, run);

    public static IndexProblem TooLarge(MemoryIndex index, double bytes) => new(
        SearchIndexState.Blocked,
        FormattableString.Invariant($"needs about {bytes / 1e6:#,0.###} MB, and may take {index.MaxBytes / 1e6:#,0.###} MB"),
        "Give HasMemoryIndex a larger maxBytes, or fewer columns.");

    /// <summary>Whether EF knows of a transaction, which takes no statement to tell.</summary>
    public static bool HasTransaction(DbContext context) => context.Database.CurrentTransaction is not null
        || Transaction.Current is not null || context.Database.GetEnlistedTransaction() is not null;

    /// <summary>Whether there is any, as far as the database can be asked.</summary>
    public async ValueTask<bool> IsInTransactionAsync() =>
        HasTransaction(context) || (Database.Of(context.Model) != Database.Generic && await Sql.IsInTransactionAsync().ConfigureAwait(false));

    /// <summary>Opens the connection. It names the rows that this has, unless the index cannot serve them.</summary>
    public abstract ValueTask<(string? Scope, IndexProblem? Problem)> OpenAsync(bool isForQuery);

    /// <summary>The mark for a load that is about to begin.</summary>
    public abstract ValueTask<object> MarkAsync(MemoryStore store);

    public abstract ValueTask<Changes> ChangesAsync(MemoryStore store, Snapshot snapshot, int limit);

    /// <summary>The mark for a snapshot whose rows have just been read.</summary>
    public virtual ValueTask<object> AfterReadingAsync(object mark) => new(mark);

    /// <summary>The store's snapshot, with every write that a query is to see. Exactly one of the two is null.</summary>
    public async ValueTask<(Snapshot? Snapshot, IndexProblem? Problem)> CatchUpAsync(MemoryStore store, bool isForQuery)
    {
        if (store.Current is not { } snapshot)
        {
            return (null, store.Absence);
        }

        var limit = isForQuery ? MostRowsForQuery : (int)Math.Max(MostRowsForQuery, snapshot.Rows / 4);
        var changes = await ChangesAsync(store, snapshot, limit).ConfigureAwait(false);
        if (ReferenceEquals(changes.Mark, snapshot.Mark))
        {
            return (snapshot, null);
        }

        // What such a transaction sees must reach nobody else.
        var problem = changes is not { Keys: [], Problem: null } && await IsInTransactionAsync().ConfigureAwait(false)
            ? InTransaction
            : changes.Problem;
        var takesTurn = problem is null && isForQuery && changes.Keys.Count > MostRowsRepeated;
        if (problem is not null || (takesTurn && !store.CatchingUp.Wait(0)))
        {
            return (null, problem ?? Busy);
        }

        try
        {
            var next = await ApplyAsync(snapshot, changes).ConfigureAwait(false);
            if (next.Bytes > index.MaxBytes)
            {
                store.Drop(TooLarge(index, next.Bytes));
                return (null, store.Absence);
            }

            store.Advance(snapshot, next);
            return (next, null);
        }
        catch (IndexRefusedException) when (isForQuery)
        {
            return (null, IndexProblem.Stale);
        }
        finally
        {
            _ = takesTurn ? store.CatchingUp.Release() : 0;
        }
    }

    private async ValueTask<Snapshot> ApplyAsync(Snapshot snapshot, Changes changes)
    {
        if (changes.Keys is [])
        {
            return snapshot with { Mark = changes.Mark };
        }

        var fetcher = new RowFetcher(index, context, run);
        var meanBytes = 1 + (snapshot.Bytes / (snapshot.Rows + 1));
        foreach (var keys in changes.Keys.Distinct(SameCells.Instance).Chunk((int)Math.Clamp((4 << 20) / meanBytes, 16, RowsAtOnce)))
        {
            snapshot = snapshot.With(keys, await fetcher.ByKeysAsync(keys).ConfigureAwait(false)).Merged(MostRowsMergedByQuery);
            if (snapshot.Bytes > index.MaxBytes)
            {
                break;
            }
        }

        return snapshot with { Mark = await AfterReadingAsync(changes.Mark).ConfigureAwait(false) };
    }
}
