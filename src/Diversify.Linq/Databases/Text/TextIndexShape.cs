namespace Diversify.Linq.Databases;

/// <summary>A table whose changes a text index must hear of.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Schema">Its schema, if it has one.</param>
/// <param name="Key">The columns of its key.</param>
/// <param name="Columns">The other columns that decide a row's words.</param>
/// <param name="HoldsRows">False if it only adds columns to the rows of another table.</param>
internal sealed record WatchedTable(
    string Name, string? Schema, IReadOnlyList<string> Key, IReadOnlyList<string> Columns, bool HoldsRows);

/// <summary>What a database needs to know to store one text index.</summary>
/// <param name="Name">The start of the name of each of its objects.</param>
/// <param name="Schema">Where they are.</param>
/// <param name="Tables">The tables that it watches.</param>
/// <param name="KeyTypes">The store type of each column of the key.</param>
/// <param name="HasIntegerKey">Whether a row is stored under its key as a number, and not as text.</param>
/// <param name="Fingerprint">Differs for any two indexes that store different things.</param>
internal sealed record TextIndexShape(
    string Name, string? Schema, IReadOnlyList<WatchedTable> Tables, IReadOnlyList<string> KeyTypes,
    bool HasIntegerKey, string Fingerprint)
{
    /// <summary>The version of the stored format: tables, triggers, tokens, and how text is split into words.</summary>
    public const int Version = 1;

    public const string NameStart = "_diversify_";
}

/// <summary>A row as the index stores it; without words, one to remove.</summary>
internal sealed record StoredRow(string Key, string? Words, string? Tokens);
