namespace Diversify.Linq.Databases;

/// <summary>A table on the way from an indexed row to a related one.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Schema">Its schema, if the model names one.</param>
/// <param name="Key">The columns by which it is reached. For the first, they are the indexed row's key.</param>
/// <param name="From">The columns that equal the next table's <paramref name="Key"/>.</param>
internal sealed record Hop(string Name, string? Schema, IReadOnlyList<string> Key, IReadOnlyList<string> From);

/// <summary>A table whose changes an index must hear of.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Schema">Its schema, if the model names one.</param>
/// <param name="Key">The columns that are logged for a changed row.</param>
/// <param name="Columns">The other columns that the index depends on.</param>
/// <param name="HoldsRows">False if it only adds columns to the rows of another table.</param>
internal sealed record WatchedTable(
    string Name, string? Schema, IReadOnlyList<string> Key, IReadOnlyList<string> Columns, bool HoldsRows)
{
    /// <summary>How an indexed row reaches its rows; empty if they are parts of indexed rows. It is watched once for each way.</summary>
    public IReadOnlyList<Hop> Way { get; init; } = [];

    /// <summary>A related table may be logged by a foreign key instead.</summary>
    public IReadOnlyList<string> PrimaryKey { get; init; } = Key;

    public bool IsRelated => Way.Count > 0;
}

/// <summary>What a database needs to know of one declaration to store its index.</summary>
/// <param name="Label">The table's name, or what tells this declaration from another on that table.</param>
/// <param name="Fingerprint">Differs for any two declarations that store different things.</param>
/// <param name="Tables">The tables that it watches, the related ones last. It lives in the schema of the first.</param>
/// <param name="HasIntegerKey">Whether a row is stored under its key as a number, and not as text.</param>
internal sealed record IndexShape(string Label, string Fingerprint, IReadOnlyList<WatchedTable> Tables, bool HasIntegerKey)
{
    /// <summary>The version of the stored format: tables, triggers, tokens, and how text is split into words.</summary>
    public const int Version = 3;

    /// <summary>The same for a log that stands alone.</summary>
    public const int LogVersion = 1;

    /// <summary>False for a memory index, which adds only its change log to the database.</summary>
    public bool StoresText { get; init; } = true;

    /// <summary>What the names of its objects have in common.</summary>
    public string Stem { get; } = IndexNames.Stem(Label, Fingerprint);

    public string Name => IndexNames.TablePrefix + Stem;
}

/// <summary>Where an index is, as the database tells it. A migration does not know.</summary>
/// <param name="Schema">The schema of its first table.</param>
internal sealed record IndexPlace(string? Schema)
{
    public static IndexPlace Unknown { get; } = new(Schema: null);

    /// <summary>For each watched table, the types of its logged columns, where the log holds them as text.</summary>
    public IReadOnlyList<string[]> KeyTypes { get; init; } = [];

    /// <summary>False if the database's encoding lacks some characters.</summary>
    public bool HoldsUnicode { get; init; } = true;
}
