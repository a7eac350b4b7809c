using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Databases;

/// <summary>A table as the database names it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Schema">Its schema, if it has one.</param>
/// <param name="IntegerKey">The column of its primary key, if that is one whole number.</param>
internal sealed record StoredTable(string Name, string? Schema, string? IntegerKey)
{
    public StoreObjectIdentifier Identifier => StoreObjectIdentifier.Table(Name, Schema);

    /// <summary>Null unless the type's queries read a table.</summary>
    public static StoredTable? Of(IEntityType entity)
    {
        if (entity.GetTableName() is not { } name
            || (entity.GetViewName() ?? entity.GetSqlQuery() ?? entity.GetFunctionName()) is not null)
        {
            return null;
        }

        var table = new StoredTable(name, entity.GetSchema(), IntegerKey: null);
        return entity.FindPrimaryKey()?.Properties is [var key]
            && (key.GetTypeMapping().Converter?.ProviderClrType ?? key.ClrType) is var stored
            && (stored == typeof(int) || stored == typeof(long) || stored == typeof(short))
                ? table with { IntegerKey = key.GetColumnName(table.Identifier) }
                : table;
    }
}

/// <summary>An ordered index on plain columns, which holds every row.</summary>
internal sealed record StoredIndex(string Name, IReadOnlyList<string> Columns)
{
    /// <summary>False for one that only the model tells of.</summary>
    public bool IsInCatalogue { get; init; } = true;
}

/// <summary>What is quick to ask of a table, and changes when the table does.</summary>
/// <param name="Extent">How far it reaches, in keys or in pages.</param>
/// <param name="Filling">A number that falls as rows are deleted.</param>
/// <param name="Version">Changes with its indexes; null if the database does not say.</param>
internal sealed record TablePulse(double Extent, double Filling, long? Version)
{
    public long FirstKey { get; init; }

    /// <summary>The rows, if they can be told without counting.</summary>
    public double? Rows { get; init; }
}

/// <summary>A statement that returns each row of a table with the chance <paramref name="Share"/>.</summary>
internal sealed record SampleStatement(string Sql, double Share);
