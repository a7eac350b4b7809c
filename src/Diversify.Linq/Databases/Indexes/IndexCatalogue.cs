namespace Diversify.Linq.Databases;

/// <summary>What the database's catalogue says of one declaration's index.</summary>
/// <param name="Store">Its SQL, for the schema that it is in.</param>
internal sealed record IndexInspection(TextStore Store)
{
    /// <summary>Whether all its tables are there, with all their columns.</summary>
    public bool HasTables { get; init; }

    /// <summary>Whether all its triggers stand.</summary>
    public bool IsWatched { get; init; }

    public bool HasTokenIndex { get; init; } = true;

    /// <summary>Whether this user may read all of its tables.</summary>
    public bool CanRead { get; init; } = true;

    /// <summary>Whether row-level security hides some watched rows from this user.</summary>
    public bool HidesRows { get; init; }

    /// <inheritdoc cref="ChangeLog.Stamp"/>
    public string Stamp { get; init; } = "";
}

/// <summary>Why triggers cannot tell of every change.</summary>
internal enum ObstacleKind
{
    MissingColumn,
    VirtualColumn,

    /// <summary>A table that inherits from a watched one.</summary>
    Child,

    /// <summary>A view or a foreign table.</summary>
    NotLocal,
}

/// <summary>An index that is in the database, whether or not anybody declares it.</summary>
/// <param name="Stem">What its names have in common.</param>
/// <param name="IsFormatOne">Whether it was made by a release with that format.</param>
/// <param name="State">The name of its state table, if that is there.</param>
/// <param name="Drop">The statements that remove it, triggers first.</param>
internal sealed record FoundIndex(string Stem, bool IsFormatOne, string? State, IReadOnlyList<string> Drop)
{
    /// <summary>False for the change log of a memory index.</summary>
    public bool StoresText => IsFormatOne || State is not null;
}

/// <summary>Finds indexes in one kind of database. It reads only the catalogue, so none of its statements can fail.</summary>
internal abstract class IndexCatalogue
{
    /// <summary>
    /// A cheap query for a text that is the same again only if nothing has been committed, and the same user asks in the same way.
    /// It may give null. Null if to inspect an index costs no more.
    /// </summary>
    public virtual string? MomentQuery => null;

    public abstract Maintenance Maintenance { get; }

    public abstract TextStore StoreFor(IndexShape shape, IndexPlace place);

    /// <param name="sql">The connection.</param>
    /// <param name="shape">The declaration.</param>
    /// <param name="isForQuery">Whether to wait first, as the plain query would, for a migration that has locked the table.</param>
    public abstract ValueTask<IndexInspection> InspectAsync(DirectSql sql, IndexShape shape, bool isForQuery);

    public abstract ValueTask<(ObstacleKind Kind, string Name)?> ObstacleAsync(DirectSql sql, IndexShape shape);

    /// <summary>Statements with unqualified names, made to create and drop only in the schema of the first table.</summary>
    public abstract IEnumerable<string> InSchemaOf(IndexShape shape, IEnumerable<string> drops, IEnumerable<string> creations);

    /// <summary>The statements that remove the index which a release of format 1 made for the same declaration.</summary>
    public abstract IEnumerable<string> DropFormatOne(IndexShape shape);

    /// <summary>Statements that let the indexes beside a table be dropped, after their own tables were emptied.</summary>
    public virtual ValueTask<List<string>> MendingAsync(DirectSql sql, string table) => new([]);

    /// <summary>The statements that remove a declaration's objects, and then perhaps make them anew, as a migration can.</summary>
    public IEnumerable<string> Script(IndexShape shape, IndexPlace place, bool creates)
    {
        var store = StoreFor(shape, place);
        return shape.StoresText
            ? InSchemaOf(
                shape,
                [.. DropFormatOne(shape), .. store.Log.Unwatch(), .. store.DropTables()],
                creates ? [.. store.CreateTables(), .. store.Log.Watch(), .. store.StartIfSmall()] : [])
            : InSchemaOf(
                shape,
                [.. store.Log.Unwatch(), $"DROP TABLE IF EXISTS {store.Log.Table}"],
                creates ? [store.Log.CreateTable(), .. store.Log.Watch(), store.Log.AppendStart] : []);
    }

    /// <summary>The indexes that the database holds for a declaration's table, whoever declared them.</summary>
    public ValueTask<List<FoundIndex>> FindAsync(DirectSql sql, IndexShape shape) =>
        FindAsync(sql, shape.Tables[0].Name, shape.Tables[0].Schema, shape.Label);

    /// <summary>The indexes in a table's schema that watch it, or are named after it.</summary>
    public async ValueTask<List<FoundIndex>> FindAsync(DirectSql sql, string table, string? schema, string label) =>
    [
        .. (await ObjectsAsync(sql, table, schema).ConfigureAwait(false))
            .GroupBy(found => IndexNames.StemOf(found.Name))
            .Where(index => index.Key is not null && (index.Any(found => found.IsOnTable) || IndexNames.HasLabel(index.Key, label)))
            .Select(index => new FoundIndex(
                index.Key!,
                index.Key == IndexNames.StemOfFormatOne(label) || !IndexNames.HasFingerprint(index.Key!),
                index.FirstOrDefault(found => found.Name.EndsWith("_state", StringComparison.Ordinal))?.QualifiedName,
                [.. index.OrderBy(found => found.IsTable).Select(found => found.Drop)])),
    ];

    /// <summary>The triggers of ours on a table, and the tables, triggers and functions of ours in its schema.</summary>
    protected abstract ValueTask<List<StoredObject>> ObjectsAsync(DirectSql sql, string table, string? schema);

    protected sealed record StoredObject(string Name, string QualifiedName, string Drop, bool IsTable, bool IsOnTable);
}
