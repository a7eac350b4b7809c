using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Model;

/// <summary>A table as one path reaches it.</summary>
/// <param name="Table">The table.</param>
/// <param name="Key">The columns by which it is reached.</param>
/// <param name="Way">The tables before it; none if it holds the owner's own columns.</param>
internal sealed record ReachedTable(ITable Table, IReadOnlyList<string> Key, IReadOnlyList<Hop> Way)
{
    public string Name { get; } = string.Concat(Way.Select(hop => $"{hop.Name}({string.Join(',', hop.From)})>"))
        + (Way.Count == 0 ? Table.Name : $"{Table.Name}({string.Join(',', Key)})");

    public static ReachedTable Own(ITable table) => new(table, [.. table.PrimaryKey!.Columns.Select(column => column.Name)], []);

    public ReachedTable Then(IEnumerable<string> from, ITable next, IEnumerable<string> key) =>
        new(next, [.. key], [.. Way, new(Table.Name, Table.Schema, Key, [.. from])]);
}

/// <summary>A field of an index, and every column on which its value depends.</summary>
internal sealed class IndexedField
{
    private readonly MappedPath _path;
    private readonly IEntityType _entity;
    private readonly DeclaredPaths _declared;

    // The tables that the walk has reached, and the type of their rows. None while it is still in the owner's own tables.
    private List<ReachedTable> _reached = [];
    private IEntityType _type;

    private IndexedField(IEntityType entity, MappedPath path, DeclaredPaths declared)
    {
        (_entity, _type, _path, _declared) = (entity, path.Owner, path, declared);
        foreach (var step in path.Steps)
        {
            foreach (var relation in step.Relations.Where(relation => !StaysInRow(relation)))
            {
                Follow(relation);
            }

            foreach (var tested in step.Filter?.Properties ?? [])
            {
                Read(step.Target!.FindProperty(tested)!);
            }
        }

        var text = Read(path.Property).Select(column => $"{column.Table.Name}.{column.Column}").Order(StringComparer.Ordinal);
        Signature = string.Join(' ', text)
            + (path.Property.DeclaringType.IsMappedToJson() || path.Steps.Exists(step => step.Filter is not null) ? $" {Path}" : "")
            + (Owner.BaseType is not null && Owner.FindDiscriminatorProperty() is { } discriminator
                ? $" {KeyCodec.TextOf(EntityKeys.Stored(discriminator, Owner.GetDiscriminatorValue()) ?? "")}"
                : "");
    }

    public string Path => field ??= _path.Path.ToString();

    /// <inheritdoc cref="MappedPath.Owner"/>
    public IEntityType Owner => _path.Owner;

    /// <inheritdoc cref="MappedPath.IsFiltered"/>
    public bool IsFiltered => _path.IsFiltered;

    public bool IsCollection => _path.IsCollection;

    /// <summary>A column that is only a key to its table's rows is null.</summary>
    public List<(ReachedTable Table, string? Column)> Columns { get; } = [];

    /// <summary>Where it is stored. It stays when a class, a property or a schema is renamed.</summary>
    public string Signature { get; }

    /// <summary>Those of a hierarchy, in a fixed order. It throws, and names the path, if triggers cannot watch one.</summary>
    public static List<IndexedField> AllUnder(IEntityType root, params DeclaredPaths[] declarations) =>
    [
        .. declarations.SelectMany(declared => declared.Under(root), (declared, each) =>
                new IndexedField(each.Type, declared.Resolve(each.Type, each.Path), declared))
            .DistinctBy(field => (field.Owner, field.Path))
            .OrderBy(field => field.Signature, StringComparer.Ordinal),
    ];

    /// <inheritdoc cref="MappedPath.Of"/>
    public Expression Of(Expression row, DbContext context) => _path.Of(row, context);

    /// <summary>What is owned under its owner's key, or kept as JSON, is found in the owner's tables.</summary>
    private static bool StaysInRow(Relation relation) => relation is { ToPrincipal: false, Key.IsOwnership: true }
        && (relation.Target.IsMappedToJson()
            || (relation.Key.PrincipalKey.IsPrimaryKey() && relation.To.SequenceEqual(relation.Target.FindPrimaryKey()!.Properties)));

    private static IEnumerable<string> NamesIn(ITable table, IEnumerable<IProperty> properties) =>
        properties.Select(property => table.FindColumn(property)!.Name);

    private static List<ITable> TablesWith(IReadOnlyList<IProperty> properties) =>
        [.. properties[0].GetTableColumnMappings().Select(mapping => mapping.Column.Table).Distinct()
            .Where(table => properties.All(property => table.FindColumn(property) is not null))];

    private static bool IsTpc(IEntityType type) => type.GetRootType().GetMappingStrategy() == RelationalAnnotationNames.TpcMappingStrategy;

    private void Follow(Relation relation)
    {
        var target = relation.Target;
        var tables = target.GetTableMappings().Select(mapping => mapping.Table).Intersect(TablesWith(relation.To)).ToList();
        if (tables is [] || target.GetViewName() is not null || target.GetSqlQuery() is not null || (IsTpc(target) && target.GetDerivedTypes().Any()))
        {
            throw _declared.Unusable(_entity, _path.Path, $"which cannot be watched, since {target.DisplayName()} is not read from one table");
        }

        // The tables of a hierarchy all have its key, but only those of one concrete type each have rows of their own.
        var (from, next) = (TablesWith(relation.From), tables[^1]);
        var before = Reach(IsTpc(_type) ? from : [.. from.OrderBy(table => !_reached.Exists(here => here.Table == table))
            .ThenBy(table => _type.GetTableMappings().All(mapping => mapping.Table != table)).Take(1)]);
        Columns.AddRange(before.SelectMany(table => NamesIn(table.Table, relation.From), (table, column) => (table, (string?)column)));
        (_reached, _type) = (before.ConvertAll(table => table.Then(NamesIn(table.Table, relation.From), next, NamesIn(next, relation.To))), target);
        Columns.AddRange(_reached.Select(table => (table, (string?)null)));
        if (target.BaseType is not null && target.FindDiscriminatorProperty() is { } discriminator)
        {
            Read(discriminator);
        }
    }

    private List<(ReachedTable Table, string Column)> Read(IProperty property)
    {
        var (holder, json) =
            (property.DeclaringType, property.DeclaringType.IsMappedToJson() ? property.DeclaringType.GetContainerColumnName() : null);
        var tables = json is null ? TablesWith([property])
            : [.. _type.GetDerivedTypesInclusive()
                .Concat(_path.Steps.Select(step => step.Target).OfType<ITypeBase>().Where(type => type.ContainingEntityType.IsOwned()))
                .Append(holder).SelectMany(type => type.GetTableMappings()).Select(mapping => mapping.Table).Distinct()
                .Where(table => table.FindColumn(json) is not null)];
        List<(ReachedTable Table, string Column)> columns =
            [.. Reach(tables).Select(table => (table, json ?? table.Table.FindColumn(property)!.Name))];
        Columns.AddRange(columns.Select(column => (column.Table, (string?)column.Column)));
        return columns;
    }

    /// <summary>Goes on to other tables of the same rows, which have the same key.</summary>
    private List<ReachedTable> Reach(List<ITable> tables) => tables is []
        ? throw _declared.Unusable(_entity, _path.Path)
        : _reached is [] ? tables.ConvertAll(ReachedTable.Own)
        : _reached.ConvertAll(here =>
        {
            var (from, to) = (ReachedTable.Own(here.Table).Key, ReachedTable.Own(tables[0]).Key);
            Columns.AddRange(tables.Contains(here.Table) ? [] : from.Select(column => (here, (string?)column)));
            return tables.Contains(here.Table) ? here : here.Then(from, tables[0], to);
        });
}
