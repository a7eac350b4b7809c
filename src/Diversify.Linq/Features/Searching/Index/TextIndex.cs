using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Searching;

/// <summary>The text index of one hierarchy of entity types, as the model declares it.</summary>
internal sealed class TextIndex
{
    /// <summary>Holds the paths of an entity type's indexed properties. Migrations' snapshots store it.</summary>
    public const string Annotation = "Diversify:TextIndex";

    /// <summary>What metrics call this kind of index.</summary>
    public const string Kind = "text";

    private static readonly ConditionalWeakTable<IModel, List<TextIndex>> ByModel = [];

    private TextIndex(IEntityType root, bool sharesTable)
    {
        Root = root;
        var key = root.FindPrimaryKey() ?? throw Unusable("has no key");
        Fields = [.. root.GetDerivedTypesInclusive()
            .SelectMany(type => PathsOn(type).Select(path => IndexedField.Resolve(type, FieldPath.Parse(path))))
            .DistinctBy(field => (field.Owner, field.Path))
            .OrderBy(field => field.Signature, StringComparer.Ordinal)];
        var tables = Fields.Count <= Limits.TextFields
            ? WatchedTables()
            : throw Unusable($"indexes more than {Limits.TextFields} properties");
        List<string> keyTypes =
            [.. key.Properties.Select(property => property.GetTableColumnMappings().First().Column.StoreType)];
        var isInteger = key.Properties is [var only] && only.StoredType() is var stored
            && (stored == typeof(int) || stored == typeof(long) || stored == typeof(short));
        Table = root.GetTableName() ?? root.ShortName();
        IEnumerable<string> stores =
        [
            KeyCodec.TextOf(IndexShape.Version),
            .. keyTypes,
            .. Fields.Select(field => field.Signature),
            .. tables.Select(table => $"{table.Name}({string.Join(',', table.Key.Concat(table.Columns))}){table.Way.Count}"),
        ];
        Shape = new(sharesTable ? $"{Table}_{root.ShortName()}" : Table, IndexNames.Hash(string.Join('\n', stores), 4), tables, isInteger);
    }

    public IEntityType Root { get; }

    /// <summary>What to call it.</summary>
    public string Table { get; }

    public IReadOnlyList<IndexedField> Fields { get; }

    public IndexShape Shape { get; }

    public IndexCatalogue Catalogue => field ??= Database.Of(Root.Model).Indexes!;

    public KeyCodec Keys => field ??= new(Root.FindPrimaryKey()!, Shape.HasIntegerKey);

    public static string[] PathsOn(IReadOnlyEntityType type) =>
        (type.FindAnnotation(Annotation)?.Value as string)?.Split(',') ?? [];

    /// <summary>None on a database that has no text indexes.</summary>
    public static List<TextIndex> AllIn(IModel model) => ByModel.GetOrAdd(model, static model =>
    {
        var declaring = model.GetEntityTypes().Where(type => PathsOn(type).Length > 0);
        List<IEntityType> roots =
            Database.Of(model).Indexes is not null ? [.. declaring.Select(type => type.GetRootType()).Distinct()] : [];
        return roots.ConvertAll(root => new TextIndex(root, roots.Exists(other => SharesTable(root, other))));
    });

    /// <summary>The indexes that the database holds for its table, whoever declared them.</summary>
    public ValueTask<List<FoundIndex>> FindOnTableAsync(DirectSql sql) =>
        Catalogue.FindAsync(sql, Shape.Tables[0].Name, Shape.Tables[0].Schema, Shape.Label);

    private static bool SharesTable(IEntityType root, IEntityType other) => other != root
        && root.GetTableName() is { } table && other.GetTableName() == table && other.GetSchema() == root.GetSchema();

    private List<WatchedTable> WatchedTables()
    {
        var isTpc = Root.GetMappingStrategy() == RelationalAnnotationNames.TpcMappingStrategy;
        var holders = (isTpc ? Root.GetDerivedTypesInclusive() : [Root])
            .SelectMany(type => type.GetTableMappings().Take(1))
            .Select(mapping => mapping.Table)
            .ToHashSet();
        var discriminators =
            Root.FindDiscriminatorProperty()?.GetTableColumnMappings().Select(mapping => mapping.Column) ?? [];
        var columns = Fields.SelectMany(field => field.Columns)
            .Concat(discriminators.Select(column => (Table: ReachedTable.Own(column.Table), Column: (string?)column.Name)))
            .Concat(holders.Select(table => (Table: ReachedTable.Own(table), Column: (string?)null)));
        return holders.Count == 0 ? throw Unusable("is not mapped to a table") :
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

    private InvalidOperationException Unusable(string reason) => new(
        $"{Root.DisplayName()} {reason}, so it cannot have a text index. "
        + "Remove HasTextIndex: Search works without it.");
}
