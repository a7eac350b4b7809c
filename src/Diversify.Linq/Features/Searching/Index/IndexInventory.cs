using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Searching;

/// <summary>Sets the indexes that a model declares beside those that its database holds.</summary>
internal sealed class IndexInventory(DbContext context, QueryRun run)
{
    private readonly DirectSql _sql = run.SqlOf(context);
    private readonly List<IndexShape> _stored = TextIndex.StoredIn(context.Model).ConvertAll(index => index.Shape);

    public async ValueTask<List<SearchIndexStatus>> StatusAsync()
    {
        var (all, seen) = (new List<SearchIndexStatus>(), new HashSet<(string?, string)>());
        foreach (var index in TextIndex.AllIn(context.Model))
        {
            all.Add(await StatusAsync(index).ConfigureAwait(false));
            await AddUndeclaredAsync(index.Table, index.Shape).ConfigureAwait(false);
        }

        foreach (var index in MemoryIndex.AllIn(context.Model))
        {
            all.Add(await new MemoryKeeper(index, context, run, progress: null).StatusAsync().ConfigureAwait(false));
            await AddUndeclaredAsync(index.Table, index.Log).ConfigureAwait(false);
        }

        return all;

        async ValueTask AddUndeclaredAsync(string table, IndexShape? shape) => all.AddRange(
            (shape is null ? [] : await Database.Of(context.Model).Indexes!.FindAsync(_sql, shape).ConfigureAwait(false))
            .Where(other => !IsDeclared(other) && seen.Add((shape!.Tables[0].Schema, other.Stem)))
            .Select(other => new SearchIndexStatus(
                table,
                IndexNames.TablePrefix + other.Stem,
                SearchIndexState.Undeclared,
                $"{table} has {(other.StoresText ? "a text index" : "a change log")} of another release or model. "
                + "Once that no longer runs, call DropUnusedSearchIndexesAsync.")
            {
                Kind = other.StoresText ? SearchIndexKind.Text : SearchIndexKind.Memory,
            }));
    }

    /// <summary>Removes the undeclared indexes of the model's tables, and notes their names.</summary>
    public async ValueTask DropUnusedAsync(IndexCatalogue catalogue, List<string> dropped)
    {
        var tables = context.Model.GetEntityTypes().SelectMany(type => type.GetTableMappings()).Select(mapping => mapping.Table);
        foreach (var table in tables.Distinct())
        {
            var found = await catalogue.FindAsync(_sql, table.Name, table.Schema, table.Name).ConfigureAwait(false);
            foreach (var unused in found.Where(other => !IsDeclared(other)))
            {
                var mending = await catalogue.MendingAsync(_sql, table.Name).ConfigureAwait(false);
                await catalogue.Maintenance.ChangeAsync(_sql, unused.Stem, [.. mending, .. unused.Drop]).ConfigureAwait(false);
                dropped.Add(IndexNames.TablePrefix + unused.Stem);
            }
        }
    }

    private bool IsDeclared(FoundIndex found) => _stored.Exists(shape => shape.Stem == found.Stem);

    private async ValueTask<SearchIndexStatus> StatusAsync(TextIndex index)
    {
        var found = await index.Catalogue.InspectAsync(_sql, index.Shape, isForQuery: false).ConfigureAwait(false);
        var state = await IndexState.ReadAsync(found, _sql).ConfigureAwait(false);
        var problem = await TextIndexProblems.FindAsync(index, found, state, context, _sql).ConfigureAwait(false);
        long? behind = null;
        if (state is not null)
        {
            (behind, var hasKeyless) = await found.Store.Log.CountAsync(_sql, state.Position, state.Head).ConfigureAwait(false);
            Metrics.RecordRowsBehind(index.Table, TextIndex.Kind, behind.Value);
            problem ??= hasKeyless ? IndexProblem.Stale
                : behind > Backlog.MostRows ? TextIndexProblems.Behind(state)
                : await TooFarBehindAsync(index, found, state).ConfigureAwait(false);
        }

        var bytes = found is { HasTables: true, CanRead: true } ? await _sql.ValueAsync(found.Store.BytesQuery).ConfigureAwait(false) : null;
        return new(index.Table, index.Shape.Name, problem?.State ?? SearchIndexState.Serving, problem?.Describe(TextIndex.Kind, index.Table))
        {
            RowsBehind = behind,
            Bytes = (long?)bytes,
        };
    }

    /// <summary>What a search of this process has found, or one would, without loading anything.</summary>
    private async ValueTask<IndexProblem?> TooFarBehindAsync(TextIndex index, IndexInspection found, IndexState state)
    {
        var memory = IndexMemory.For(context, index, state);
        if (memory.Refusal is var (generation, refusal) && generation == state.Generation)
        {
            return refusal;
        }

        var reader = new ChangeReader(index, found.Store, context, run);
        var entries = await reader.ListAsync(state.Position, state.Head, Backlog.MostRows).ConfigureAwait(false);
        return await reader.RowsOfAsync(entries, state.Position, state).ConfigureAwait(false) is null ? TextIndexProblems.Behind(state) : null;
    }
}
