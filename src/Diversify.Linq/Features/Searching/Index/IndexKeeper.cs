using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Searching;

/// <summary>
/// Creates, repairs and upgrades one text index, and then refreshes it. Each step is a transaction that leaves the index
/// right or stale, so the process may die anywhere, and several may do this at once.
/// </summary>
internal sealed class IndexKeeper(TextIndex index, DbContext context, QueryRun run, IProgress<SearchIndexProgress>? progress)
{
    private const int MostRebuilds = 3;

    private readonly DirectSql _sql = run.SqlOf(context);

    private IndexCatalogue Catalogue => index.Catalogue;

    public async ValueTask EnsureAsync()
    {
        for (var rebuilds = 0; ; rebuilds++)
        {
            var (found, state) = await LookAsync().ConfigureAwait(false);
            if (state is not null && await new IndexRefresher(index, found, context, run, progress).TryAsync(state).ConfigureAwait(false))
            {
                await RemoveUnusedFormatOneAsync(found).ConfigureAwait(false);
                return;
            }

            if (rebuilds == MostRebuilds)
            {
                throw new IndexRefusedException(
                    $"The text index of {index.Table} goes stale as soon as it is rebuilt. Stop what truncates the table or "
                    + $"disables its triggers, and see that the owner of the triggers' function may insert into {index.Shape.Name}_log.");
            }

            await RebuildAsync(found).ConfigureAwait(false);
        }
    }

    private async ValueTask<(IndexInspection Found, IndexState? State)> LookAsync()
    {
        var found = await Catalogue.InspectAsync(_sql, index.Shape, isForQuery: false).ConfigureAwait(false);
        return (found, await IndexState.ReadAsync(found, _sql).ConfigureAwait(false));
    }

    /// <summary>Checks that it can work, and then makes what is missing and starts a new build.</summary>
    private async ValueTask RebuildAsync(IndexInspection found)
    {
        var problem = found.HidesRows
            ? IndexProblem.RowLevelSecurity
            : await IndexProblem.ObstacleAsync(Catalogue, index.Shape, _sql).ConfigureAwait(false);
        if (problem is not null)
        {
            throw new IndexRefusedException(index.Describe(problem));
        }

        // Rows that were committed after such a transaction's start, and before the triggers, would never be indexed.
        if (found is not { HasTables: true, IsWatched: true } && await Catalogue.Maintenance.SeesOnlyThePastAsync(_sql).ConfigureAwait(false))
        {
            throw new IndexRefusedException(
                $"The text index of {index.Table} cannot be created in a repeatable-read or serializable transaction. "
                + "Call EnsureSearchIndexesAsync outside a transaction, or in a read-committed one.");
        }

        var store = found.Store;
        await UnlessDoneAsync(store, async _ => await Catalogue.MendingAsync(_sql, index.Shape.Tables[0].Name).ConfigureAwait(false))
            .ConfigureAwait(false);

        // The tables come first and alone: they need no lock on the application's, and with them a search no longer throws.
        await UnlessDoneAsync(store, now => new(now.Found.HasTables
            ? []
            : Catalogue.InSchemaOf(index.Shape, [.. store.Log.Unwatch(), .. store.DropTables()], store.CreateTables())))
            .ConfigureAwait(false);
        await UnlessDoneAsync(store, async now => now.Found.IsWatched
            ? []
            :
            [
                .. (await index.FindOnTableAsync(_sql).ConfigureAwait(false)).Where(other => other.IsFormatOne).SelectMany(old => old.Drop),
                .. Catalogue.InSchemaOf(index.Shape, store.Log.Unwatch(), store.Log.Watch()),
                store.Invalidate,
            ]).ConfigureAwait(false);
        await UnlessDoneAsync(store, async now =>
            now.State is { } state && !(await store.Log.CountAsync(_sql, state.Position, state.Head).ConfigureAwait(false)).HasKeyless
                ? []
                : store.Restart()).ConfigureAwait(false);
    }

    /// <summary>Looks again once it is this process's turn, since another may have done the step meanwhile.</summary>
    private async ValueTask UnlessDoneAsync(
        TextStore store, Func<(IndexInspection Found, IndexState? State), ValueTask<IEnumerable<string>>> step)
    {
        if ((await StatementsAsync().ConfigureAwait(false)).Any())
        {
            await Catalogue.Maintenance.ChangeAsync(
                _sql,
                store.Log.Table,
                async () => await Maintenance.RunAsync(_sql, await StatementsAsync().ConfigureAwait(false)).ConfigureAwait(false))
                .ConfigureAwait(false);
        }

        async ValueTask<IEnumerable<string>> StatementsAsync() => await step(await LookAsync().ConfigureAwait(false)).ConfigureAwait(false);
    }

    /// <summary>
    /// An old migration that is applied after the upgrade makes format 1 again. One that has been refreshed since is that
    /// of an old release which still runs, and it is left to that.
    /// </summary>
    private async ValueTask RemoveUnusedFormatOneAsync(IndexInspection found)
    {
        foreach (var old in (await index.FindOnTableAsync(_sql).ConfigureAwait(false)).Where(other => other.IsFormatOne))
        {
            if (old.State is null
                || await _sql.ValueAsync($"SELECT 1 FROM {old.State} WHERE generations <> '0'").ConfigureAwait(false) is null)
            {
                await Catalogue.Maintenance.ChangeAsync(_sql, found.Store.Log.Table, old.Drop).ConfigureAwait(false);
            }
        }
    }
}
