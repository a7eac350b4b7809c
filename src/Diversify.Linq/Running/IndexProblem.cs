namespace Diversify.Linq.Running;

/// <summary>Why an index does not serve. Queries, the status and maintenance all say it in these words.</summary>
/// <param name="State">The kind of reason.</param>
/// <param name="Reason">What follows "the text index of Notes".</param>
/// <param name="Remedy">A sentence.</param>
internal sealed record IndexProblem(SearchIndexState State, string Reason, string Remedy = "Call EnsureSearchIndexesAsync.")
{
    public static IndexProblem Stale { get; } = new(SearchIndexState.Stale, "is not built yet, or may have missed a change");

    /// <summary>Its counts are those of every row, so they would move with rows that this user may not see.</summary>
    public static IndexProblem RowLevelSecurity { get; } = new(
        SearchIndexState.Blocked,
        "counts rows that row-level security hides from this user",
        "To use it, or to call EnsureSearchIndexesAsync, connect as the table's owner or as a role with BYPASSRLS.");

    /// <summary>The same, where the database is not one that has change logs.</summary>
    public static IndexProblem MayHideRows { get; } = new(
        SearchIndexState.Blocked,
        "counts rows that a security policy or a view may hide from this user",
        "It serves only plain tables without a policy. On SQL Server, GRANT VIEW DEFINITION so that it can tell.");

    public static IndexProblem Unreadable(IndexShape shape) =>
        new(SearchIndexState.Blocked, "cannot be read by this user", $"Grant SELECT on the tables {shape.Name}_*.");

    /// <summary>Null unless triggers cannot tell of every change.</summary>
    public static async ValueTask<IndexProblem?> ObstacleAsync(IndexCatalogue catalogue, IndexShape shape, DirectSql sql)
    {
        var method = (shape.StoresText ? DeclaredPaths.Text : DeclaredPaths.MemoryColumns).Method;
        var without = $"or remove {method}: queries work without it.";
        if (await catalogue.ObstacleAsync(sql, shape).ConfigureAwait(false) is not var (kind, name))
        {
            return null;
        }

        var (reason, remedy) = kind switch
        {
            ObstacleKind.MissingColumn => (
                $"needs the column {name}, which is not in the database",
                $"Apply the migration that adds it, or take it out of {method}, and call EnsureSearchIndexesAsync."),
            ObstacleKind.VirtualColumn =>
                ($"cannot watch {name}, since triggers do not see a virtual generated column", $"Make the column STORED, {without}"),
            ObstacleKind.Child =>
                ($"cannot watch {name}, which inherits from its table", $"Use partitions in place of INHERITS, {without}"),
            _ => ($"cannot watch {name}, which is a view or a foreign table", $"Keep the rows in a local table, {without}"),
        };
        return new(SearchIndexState.Blocked, reason, remedy);
    }

    public string Describe(string kind, string table) => $"The {kind} index of {table} {Reason}. {Remedy}";
}

/// <summary>Maintenance will not work on one index, and goes on with the others.</summary>
internal sealed class IndexRefusedException(string message) : Exception(message);
