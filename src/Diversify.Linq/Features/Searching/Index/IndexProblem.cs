using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Searching;

/// <summary>Why a text index does not serve. Searches, the status and maintenance all say it in these words.</summary>
/// <param name="State">The kind of reason.</param>
/// <param name="Reason">What follows "the text index of Notes".</param>
/// <param name="Remedy">A sentence.</param>
internal sealed record IndexProblem(SearchIndexState State, string Reason, string Remedy = "Call EnsureSearchIndexesAsync.")
{
    public static IndexProblem Stale { get; } = new(SearchIndexState.Stale, "is not built yet, or may have missed a change");

    public static IndexProblem Busy { get; } = new(
        SearchIndexState.Building,
        "is being refreshed or loaded without pause",
        "Search again, or call EnsureSearchIndexesAsync less often.");

    public static IndexProblem TooManyWords { get; } = new(
        SearchIndexState.Blocked,
        "has more different words than fit in this process",
        "Index fewer fields, or give the process more memory.");

    /// <summary>Its counts are those of every row, so they would move with rows that this user may not see.</summary>
    public static IndexProblem RowLevelSecurity { get; } = new(
        SearchIndexState.Blocked,
        "counts rows that row-level security hides from this user",
        "To use it, or to call EnsureSearchIndexesAsync, connect as the table's owner or as a role with BYPASSRLS.");

    /// <summary>Null if it serves, provided that it is not too far behind.</summary>
    public static async ValueTask<IndexProblem?> FindAsync(
        TextIndex index, IndexInspection found, IndexState? state, DbContext context, DirectSql sql)
    {
        if (found.HidesRows || state is not null)
        {
            return found.HidesRows ? RowLevelSecurity : found.HasTokenIndex ? null : Behind(state!, isBuilding: true);
        }

        if (await ObstacleAsync(index, sql).ConfigureAwait(false) is { } obstacle)
        {
            return obstacle;
        }

        if (found.HasTables)
        {
            return found.CanRead
                ? Stale
                : new(SearchIndexState.Blocked, "cannot be read by this user", $"Grant SELECT on the tables {index.Shape.Name}_*.");
        }

        var others = await index.FindOnTableAsync(sql).ConfigureAwait(false);
        return others.Exists(other => other.Stem == index.Shape.Stem) ? Stale
            : others.Count > 0 ? new(SearchIndexState.Stale, "is there only for another model or release")
            : new(
                SearchIndexState.Missing,
                "is not in the database",
                $"Call await context.Database.EnsureSearchIndexesAsync() at start-up, or {TextIndexDiffer.RemedyIn(context)}.");
    }

    public static IndexProblem Behind(IndexState state, bool isBuilding = false) =>
        isBuilding || state.Generation == 0 || state.Position.Partial is not null
            ? new(SearchIndexState.Building, "is not built yet")
            : new(SearchIndexState.Behind, $"is more than {Backlog.MostRows / 1_000},000 writes or rows, or {Backlog.MostTextBytes >> 20} MB, behind");

    /// <summary>Null unless triggers cannot tell of every change.</summary>
    public static async ValueTask<IndexProblem?> ObstacleAsync(TextIndex index, DirectSql sql)
    {
        const string Without = "or remove HasTextIndex: Search works without it.";
        if (await index.Catalogue.ObstacleAsync(sql, index.Shape).ConfigureAwait(false) is not var (kind, name))
        {
            return null;
        }

        var (reason, remedy) = kind switch
        {
            ObstacleKind.MissingColumn => (
                $"needs the column {name}, which is not in the database",
                "Apply the migration that adds it, or take it out of HasTextIndex, and call EnsureSearchIndexesAsync."),
            ObstacleKind.VirtualColumn =>
                ($"cannot watch {name}, since triggers do not see a virtual generated column", $"Make the column STORED, {Without}"),
            ObstacleKind.Child =>
                ($"cannot watch {name}, which inherits from its table", $"Use partitions in place of INHERITS, {Without}"),
            _ => ($"cannot watch {name}, which is a view or a foreign table", $"Keep the rows in a local table, {Without}"),
        };
        return new(SearchIndexState.Blocked, reason, remedy);
    }

    public string Describe(TextIndex index) => $"The text index of {index.Table} {Reason}. {Remedy}";
}

/// <summary>Maintenance will not work on one index, and goes on with the others.</summary>
internal sealed class IndexRefusedException(string message) : Exception(message);
