using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Model;

/// <summary>Works out which tables and columns the change log of an index must hear of.</summary>
internal static class WatchedTables
{
    /// <summary>What to call a hierarchy's index.</summary>
    public static string NameOf(IEntityType root) => root.GetTableName() ?? root.ShortName();

    /// <summary>Null if the hierarchy is not mapped to a table.</summary>
    /// <param name="root">The hierarchy, which has a key.</param>
    /// <param name="fields">What the index holds, in a fixed order.</param>
    /// <param name="roots">All that have an index of this kind.</param>
    /// <param name="storesText">False if the log is all that it adds to the database.</param>
    public static IndexShape? ShapeOf(IEntityType root, IReadOnlyList<IndexedField> fields, List<IEntityType> roots, bool storesText)
    {
        if (TablesOf(root, fields) is not [_, ..] tables)
        {
            return null;
        }

        var key = root.FindPrimaryKey()!.Properties;
        var isInteger = key is [var only] && only.StoredType() is var stored
            && (stored == typeof(int) || stored == typeof(long) || stored == typeof(short));
        IEnumerable<string> stores =
        [
            storesText ? KeyCodec.TextOf(IndexShape.Version) : $"log {IndexShape.LogVersion}",
            .. key.Select(property => property.GetTableColumnMappings().First().Column.StoreType),
            .. storesText ? fields.Select(field => field.Signature) : [],
            .. tables.Select(table => $"{table.Name}({string.Join(',', table.Key.Concat(table.Columns))}){table.Way.Count}"),
        ];
        var label = roots.Exists(other => SharesTable(root, other)) ? $"{NameOf(root)}_{root.ShortName()}" : NameOf(root);
        return new(label, IndexNames.Hash(string.Join('\n', stores), 4), tables, isInteger) { StoresText = storesText };
    }

    private static bool SharesTable(IEntityType root, IEntityType other) => other != root
        && root.GetTableName() is { } table && other.GetTableName() == table && other.GetSchema() == root.GetSchema();

    private static List<WatchedTable> TablesOf(IEntityType root, IReadOnlyList<IndexedField> fields)
    {
        var isTpc = root.GetMappingStrategy() == RelationalAnnotationNames.TpcMappingStrategy;
        var holders = (isTpc ? root.GetDerivedTypesInclusive() : [root])
            .SelectMany(type => type.GetTableMappings().Take(1))
            .Select(mapping => mapping.Table)
            .ToHashSet();
        var discriminators =
            root.FindDiscriminatorProperty()?.GetTableColumnMappings().Select(mapping => mapping.Column) ?? [];
        var columns = fields.SelectMany(field => field.Columns)
            .Concat(discriminators.Select(column => (Table: ReachedTable.Own(column.Table), Column: (string?)column.Name)))
            .Concat(holders.Select(table => (Table: ReachedTable.Own(table), Column: (string?)null)));
        return holders.Count == 0 ? [] :
        [
            .. columns.GroupBy(column => (column.Table.Name, column.Table.Table.Schema))
                .Select(same => (same.Key.Name, Reached: same.First().Table, Columns: same.Select(column => column.Column).OfType<string>()))
                .Select(table => (table.Name, Watched: new WatchedTable(
                    table.Reached.Table.Name,
                    table.Reached.Table.Schema,
                    table.Reached.Key,
                    [.. table.Columns.Distinct().Order(StringComparer.Ordinal)],
                    table.Reached.Way.Count == 0 && holders.Contains(table.Reached.Table))
                {
                    Way = table.Reached.Way,
                    PrimaryKey = ReachedTable.Own(table.Reached.Table).Key,
                }))
                .OrderByDescending(table => table.Watched.HoldsRows)
                .ThenBy(table => table.Watched.Way.Count)
                .ThenBy(table => $"{table.Name}.{table.Watched.Schema}", StringComparer.Ordinal)
                .Select(table => table.Watched),
        ];
    }
}
