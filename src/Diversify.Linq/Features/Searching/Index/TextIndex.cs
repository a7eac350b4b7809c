using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Searching;

/// <summary>The text index of one hierarchy of entity types, as the model declares it.</summary>
internal sealed class TextIndex
{
    /// <summary>What metrics call this kind of index.</summary>
    public const string Kind = "text";

    private static readonly ConditionalWeakTable<IModel, List<TextIndex>> ByModel = [];

    private TextIndex(IEntityType root, List<IEntityType> roots)
    {
        (Root, Table) = (root, WatchedTables.NameOf(root));
        Fields = root.FindPrimaryKey() is null ? throw Unusable("has no key") : IndexedField.AllUnder(root, DeclaredPaths.Text);
        Shape = Fields.Count > Limits.TextFields ? throw Unusable($"indexes more than {Limits.TextFields} properties")
            : WatchedTables.ShapeOf(root, Fields, roots, storesText: true) ?? throw Unusable("is not mapped to a table");
    }

    public IEntityType Root { get; }

    /// <summary>What to call it.</summary>
    public string Table { get; }

    public IReadOnlyList<IndexedField> Fields { get; }

    public IndexShape Shape { get; }

    public IndexCatalogue Catalogue => field ??= Database.Of(Root.Model).Indexes!;

    public KeyCodec Keys => field ??= new(Root.FindPrimaryKey()!, Shape.HasIntegerKey);

    /// <summary>None on a database that has no text indexes.</summary>
    public static List<TextIndex> AllIn(IModel model) => ByModel.GetOrAdd(model, static model =>
    {
        var roots = Database.Of(model).Indexes is not null ? DeclaredPaths.Text.RootsIn(model) : [];
        return roots.ConvertAll(root => new TextIndex(root, roots));
    });

    /// <summary>What each index of a model, of either kind, adds to the database.</summary>
    public static List<(IEntityType Root, IndexShape Shape)> StoredIn(IModel model) =>
    [
        .. AllIn(model).Select(index => (index.Root, index.Shape)),
        .. MemoryIndex.LogsIn(model),
    ];

    /// <summary>The indexes that the database holds for its table, whoever declared them.</summary>
    public ValueTask<List<FoundIndex>> FindOnTableAsync(DirectSql sql) => Catalogue.FindAsync(sql, Shape);

    public string Describe(IndexProblem problem) => problem.Describe(Kind, Table);

    private InvalidOperationException Unusable(string reason) => new(
        $"{Root.DisplayName()} {reason}, so it cannot have a text index. "
        + "Remove HasTextIndex: Search works without it.");
}
