using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>The memory index of one hierarchy of entity types, as the model declares it.</summary>
internal sealed class MemoryIndex
{
    public const string MaxAgeAnnotation = "Diversify:MemoryIndex:MaxAge";
    public const string MaxBytesAnnotation = "Diversify:MemoryIndex:MaxBytes";

    /// <summary>What metrics call this kind of index.</summary>
    public const string Kind = "memory";

    private static readonly ConditionalWeakTable<IModel, List<MemoryIndex>> ByModel = [];

    private MemoryIndex(IEntityType root, IndexShape? log)
    {
        (Root, Row, Log, Table) = (root, new(root), log, WatchedTables.NameOf(root));
        Types = root.GetDerivedTypes().Any() ? [.. root.GetConcreteDerivedTypesInclusive()] : [];
        MaxAge = Least(root, MaxAgeAnnotation) is { } ticks ? TimeSpan.FromTicks(ticks) : null;
        MaxBytes = Least(root, MaxBytesAnnotation) ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4;
        var key = root.FindPrimaryKey()?.Properties ?? throw Unusable(root, "has no key");
        key.ToList().ForEach(part => AddValue(Row, part));
        foreach (var (type, path) in DeclaredPaths.MemoryColumns.Under(root))
        {
            var mapped = DeclaredPaths.MemoryColumns.Resolve(type, path);
            _ = CanPack(mapped) ? AddValue(Reach(mapped, isText: false), mapped.Property)
                : throw DeclaredPaths.MemoryColumns.Unusable(
                    type, path, "which is not a number, time, flag or text, nor a vector of the row, nor one collection of those");
        }

        Texts = [.. DeclaredPaths.MemoryText.Under(root).Select(each => DeclaredPaths.MemoryText.Resolve(each.Type, each.Path))
            .DistinctBy(path => (path.Owner, $"{path.Path}"))];
        TextEnds = Texts.Count <= Limits.TextFields
            ? Texts.ConvertAll(path => Reach(path, isText: true))
            : throw Unusable(root, $"indexes more than {Limits.TextFields} texts");
        AddKeysOfRelatedRows();
        Tables = [.. Row.Descendants.SelectMany(path => path.Step!.Relations, (_, relation) => relation.Target).Prepend(root)
            .SelectMany(type => type.GetViewName() is null && type.GetSqlQuery() is null && type.GetFunctionName() is null
                ? type.GetDerivedTypesInclusive().SelectMany(each => each.GetTableMappings(), (_, mapping) => mapping.Table)
                : throw Unusable(root, $"reads {type.DisplayName()} from a view or a query, whose rows may depend on who asks"))
            .Distinct()];
    }

    public IEntityType Root { get; }

    /// <summary>What to call it.</summary>
    public string Table { get; }

    /// <summary>Its group's columns start with the key.</summary>
    public IndexedPath Row { get; }

    public List<ColumnGroup> Collections { get; } = [];

    public List<IndexedPath> Vectors { get; } = [];

    public List<MappedPath> Texts { get; }

    /// <summary>For each of those, the place whose property it is.</summary>
    public List<IndexedPath> TextEnds { get; }

    /// <summary>The types that a row can have, if there are several. A row's place among them is the last column of its group.</summary>
    public List<IEntityType> Types { get; }

    /// <summary>All that it reads.</summary>
    public List<ITable> Tables { get; }

    /// <summary>Null if it follows a change log.</summary>
    public TimeSpan? MaxAge { get; }

    public long MaxBytes { get; }

    /// <summary>Null if it has a <see cref="MaxAge"/>, or the database can have no log.</summary>
    public IndexShape? Log { get; }

    public int KeyCount => Root.FindPrimaryKey()!.Properties.Count;

    /// <summary>None where the provider's rows are in memory already.</summary>
    public static List<MemoryIndex> AllIn(IModel model) => ByModel.GetOrAdd(model, static model =>
        Database.Of(model).RunsInProcess || LogsIn(model) is not { } logs ? []
        : DeclaredPaths.MemoryColumns.RootsIn(model).ConvertAll(root => new MemoryIndex(root, logs.Find(log => log.Root == root).Shape)));

    /// <summary>The change logs of a model's memory indexes. They can be told from a migration's snapshot too.</summary>
    public static List<(IEntityType Root, IndexShape Shape)> LogsIn(IModel model)
    {
        var roots = Database.Of(model).Indexes is null ? []
            : DeclaredPaths.MemoryColumns.RootsIn(model).FindAll(root => Least(root, MaxAgeAnnotation) is null);
        return roots.ConvertAll(root => (root, root.FindPrimaryKey() is null
            ? throw Unusable(root, "has no key")
            : WatchedTables.ShapeOf(root, IndexedField.AllUnder(root, DeclaredPaths.MemoryColumns, DeclaredPaths.MemoryText), roots, storesText: false)
                ?? throw Unusable(root, "is not mapped to a table")));
    }

    /// <summary>That of the table which a source starts from; null if it has none.</summary>
    public static MemoryIndex? Of(QuerySource source) => source.Schema.RootType is { } type && AllIn(type.Model) is [_, ..] all
        ? all.Find(index => index.Root == type.GetRootType())
        : null;

    /// <summary>The same, if the source only filters the table's entities.</summary>
    public static MemoryIndex? For(QuerySource source) => Of(source) is { } index && source.EntityType is not null && source.Identity.IsUnique
        && source.Query.Chain().All(call => call.IsOption() || call.IsOrdering() || call.IsLinq("OfType", "AsQueryable")
            || (call.IsLinq("Where") && call.PlainLambda() is not null)) ? index : null;

    public string Describe(IndexProblem problem) => problem.Describe(Kind, Table);

    private static long? Least(IEntityType root, string annotation) => root.GetDerivedTypesInclusive().Min(type => (long?)type[annotation]);

    private static InvalidOperationException Unusable(IEntityType root, string reason) =>
        new($"{root.DisplayName()} {reason}, so it cannot have a memory index. Remove HasMemoryIndex: queries work without it.");

    private static bool CanPack(MappedPath path)
    {
        var (type, isInCollection) = (path.Property.ClrType.NonNullable(), path.Steps.SkipLast(1).Any(step => step.IsCollection));
        return type == typeof(float[]) || type == typeof(ReadOnlyMemory<float>) ? !isInCollection
            : path.Property.IsPrimitiveCollection ? !isInCollection && path.Property.GetElementType()!.ClrType.IsScalar()
            : type.IsScalar() || path.Property.StoredType().IsScalar();
    }

    /// <summary>A column's collection is held whole, with what its filter reads, so that a query can have any filter.</summary>
    private IndexedPath Reach(MappedPath path, bool isText) => path.Steps.SkipLast(1).Aggregate(Row, (from, step) =>
    {
        var next = from.Add(step, Collections);
        (isText ? [] : step.Filter?.Properties ?? []).ToList().ForEach(name => AddValue(next, step.Target!.FindProperty(name)!));
        return next;
    });

    private IndexedPath AddValue(IndexedPath owner, IProperty property)
    {
        var value = owner.Add(new(property, [], Target: null, Filter: null), Collections);
        var others = value.IsVector ? Vectors : value.Group.Columns;
        if (value.Number < 0)
        {
            value.Number = others.Count;
            others.Add(value);
        }

        return value;
    }

    /// <summary>A reference's key tells whether it is there. Without a log, every key also finds the owners of a saved row.</summary>
    private void AddKeysOfRelatedRows()
    {
        foreach (var place in Row.Descendants.Prepend(Row).ToList())
        {
            if (place.Type is IEntityType entity && !entity.IsOwned() && (MaxAge is not null || !place.IsCollection))
            {
                var referred = place.Children.SelectMany(child => child.Step!.Relations.Take(1))
                    .Where(relation => !relation.ToPrincipal && MaxAge is not null)
                    .SelectMany(relation => relation.From);
                entity.FindPrimaryKey()!.Properties.Concat(referred).ToList().ForEach(part => AddValue(place, part));
            }
        }
    }
}
