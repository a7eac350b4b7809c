using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Searching;

/// <summary>The reasons for which a text index does not serve.</summary>
internal static class TextIndexProblems
{
    public static IndexProblem Busy { get; } = new(
        SearchIndexState.Building,
        "is being refreshed or loaded without pause",
        "Search again, or call EnsureSearchIndexesAsync less often.");

    public static IndexProblem TooManyWords { get; } = new(
        SearchIndexState.Blocked,
        "has more different words than fit in this process",
        "Index fewer fields, or give the process more memory.");

    /// <summary>Null if it serves, provided that it is not too far behind.</summary>
    public static async ValueTask<IndexProblem?> FindAsync(
        TextIndex index, IndexInspection found, IndexState? state, DbContext context, DirectSql sql)
    {
        if (found.HidesRows || state is not null)
        {
            return found.HidesRows ? IndexProblem.RowLevelSecurity : found.HasTokenIndex ? null : Behind(state!, isBuilding: true);
        }

        if (await IndexProblem.ObstacleAsync(index.Catalogue, index.Shape, sql).ConfigureAwait(false) is { } obstacle)
        {
            return obstacle;
        }

        if (found.HasTables)
        {
            return found.CanRead ? IndexProblem.Stale : IndexProblem.Unreadable(index.Shape);
        }

        var others = await index.FindOnTableAsync(sql).ConfigureAwait(false);
        return others.Exists(other => other.Stem == index.Shape.Stem) ? IndexProblem.Stale
            : others.Exists(other => other.StoresText) ? new(SearchIndexState.Stale, "is there only for another model or release")
            : new(
                SearchIndexState.Missing,
                "is not in the database",
                $"Call await context.Database.EnsureSearchIndexesAsync() at start-up, or {TextIndexDiffer.RemedyIn(context)}.");
    }

    public static IndexProblem Behind(IndexState state, bool isBuilding = false) =>
        isBuilding || state.Generation == 0 || state.Position.Partial is not null
            ? new(SearchIndexState.Building, "is not built yet")
            : new(SearchIndexState.Behind, $"is more than {Backlog.MostRows / 1_000},000 writes or rows, or {Backlog.MostTextBytes >> 20} MB, behind");
}
