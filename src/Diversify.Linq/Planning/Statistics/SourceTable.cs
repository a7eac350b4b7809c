using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Planning;

/// <summary>The table that a query starts from, as the model describes it.</summary>
internal sealed class SourceTable
{
    private const int MostColumnsUnasked = 16;
    private static readonly ConditionalWeakTable<IEntityType, SourceTable?> Known = [];

    private readonly Dictionary<IProperty, string> _names = [];
    private readonly Dictionary<string, IProperty> _properties = [];

    private SourceTable(IEntityType entity, StoredTable stored)
    {
        (Entity, Stored) = (entity, stored);
        var table = entity.GetTableMappings().Select(mapping => mapping.Table).Last(table => table.Name == stored.Name);
        foreach (var mapping in table.Columns.SelectMany(column => column.PropertyMappings))
        {
            if (mapping.Property.StoredType().IsScalar())
            {
                _names[mapping.Property] = mapping.Column.Name;
                _properties.TryAdd(mapping.Column.Name, mapping.Property);
            }
        }

        KeyIndexes = table.PrimaryKey is { } key ? [IndexOn(key.Name, key.Columns)] : [];
        ModelIndexes =
        [
            .. table.UniqueConstraints.Select(unique => IndexOn(unique.Name, unique.Columns)),
            .. table.Indexes.Select(index => IndexOn(index.Name, index.Columns)),
        ];
    }

    public IEntityType Entity { get; }

    public StoredTable Stored { get; }

    /// <summary>The primary key, which a catalogue leaves out where it is the table's own order.</summary>
    public IReadOnlyList<StoredIndex> KeyIndexes { get; }

    public IReadOnlyList<StoredIndex> ModelIndexes { get; }

    public IProperty this[string column] => _properties[column];

    /// <summary>Null for a list, a view, a function or SQL of the caller's own.</summary>
    public static SourceTable? Of(QuerySource source) =>
        source.Schema.Database.RunsInProcess || !SourceChain.StartsFromSet(source.Query)
            ? null
            : Known.GetOrAdd(
                ((EntityQueryRootExpression)source.Query.Root()).EntityType,
                entity => StoredTable.Of(entity) is { } stored ? new(entity, stored) : null);

    public string? NameOf(IProperty? property) => property is null ? null : _names.GetValueOrDefault(property);

    /// <summary>The columns to sample: those asked for, and then some that are cheap and likely to be asked for next.</summary>
    public IEnumerable<(string Name, IProperty Property)> ToSample(IEnumerable<string> asked, TableFacts facts)
    {
        var indexed = (facts.Indexes ?? ModelIndexes).Select(index => index.Columns[0]);
        var numbers = _properties.Where(column => column.Value.StoredType().IsPrimitive)
            .Select(column => column.Key);
        var likely = indexed.Concat(numbers).Where(_properties.ContainsKey).Distinct().Take(MostColumnsUnasked);
        return asked.Concat(facts.Sample?.Columns.Keys ?? []).Concat(likely)
            .Distinct()
            .Where(_properties.ContainsKey)
            .Select(name => (name, _properties[name]));
    }

    private static StoredIndex IndexOn(string name, IEnumerable<IColumn> columns) =>
        new(name, [.. columns.Select(column => column.Name)]) { IsInCatalogue = false };
}
