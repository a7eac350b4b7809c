using System.Reflection;
using System.Text.RegularExpressions;

namespace Diversify.Linq.Tests.Architecture;

/// <summary>The rules of the architecture, over the types whose source is below one folder. Each lists its breaches.</summary>
internal sealed partial class Layers
{
    private static readonly string[] Order = ["Expressions", "Databases", "Model", "Running", "Planning", "Features", "Querying"];

    private readonly ILookup<Type, CompiledType> _parts;

    public Layers(Assembly assembly, string root)
    {
        Types = [.. SourceFolders.Read(assembly, root).SelectMany(folders => folders.Select(folder => new CompiledType(folders.Key, folder)))];
        _parts = Types.ToLookup(type => type.Type);
    }

    /// <summary>A partial type appears once for each of its folders.</summary>
    public List<CompiledType> Types { get; }

    private IEnumerable<(CompiledType From, CompiledType To)> Uses =>
        Types.SelectMany(from => from.Uses.SelectMany(used => _parts[used]).Select(to => (from, to)));

    /// <summary>The uses that lie on a cycle of groups. A type whose group is null is left out.</summary>
    public IEnumerable<string> Cycles(Func<CompiledType, string?> groupOf)
    {
        var crossings = Uses
            .Select(use => (From: groupOf(use.From), To: groupOf(use.To), Text: Describe(use)))
            .Where(use => use.From is not null && use.To is not null && use.From != use.To)
            .ToList();
        var next = crossings.ToLookup(use => use.From, use => use.To);
        bool Leads(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && next[from].Any(step => Leads(step, to, seen)));

        return crossings.Where(use => Leads(use.To, use.From, [])).Select(use => use.Text);
    }

    public IEnumerable<string> UsesOf(string used, string by) =>
        Uses.Where(use => use.From.Folder == by && use.To.Folder == used).Select(Describe);

    public IEnumerable<string> OutsideEveryLayer() => Types.Where(type => LevelOf(type) < 0).Select(Describe);

    /// <summary>Uses of a later layer, and of one feature by another.</summary>
    public IEnumerable<string> AgainstTheOrder() => Uses
        .Where(use => LevelOf(use.From) >= 0 && LayerOf(use.From) != LayerOf(use.To) && LevelOf(use.From) <= LevelOf(use.To))
        .Select(Describe);

    public IEnumerable<string> EntityFrameworkInExpressions() =>
        from type in Types
        where type.Folder == "Expressions"
        from used in type.Uses
        where used.Assembly.GetName().Name.StartsWith("Microsoft.EntityFrameworkCore", StringComparison.Ordinal)
        select $"{Describe(type)} uses {used.Name}";

    public IEnumerable<string> ConcreteDatabasesOutsideTheirLayer()
    {
        var database = Types.Single(type => type is { Folder: "Databases", Type.Name: "Database" }).Type;
        return Uses.Where(use => use.From.Folder != "Databases" && use.To.Type.IsSubclassOf(database)).Select(Describe);
    }

    /// <summary>Where some types name a member or a type that is kept from them.</summary>
    public IEnumerable<string> Naming(Func<CompiledType, bool> isKept, params string[] names) =>
        from type in Types.Where(isKept)
        from name in type.Identifiers.Concat(type.Uses.Select(used => used.Name)).Intersect(names)
        select $"{Describe(type)} names {name}";

    /// <summary>A string of several words is taken for a message, which may name a provider.</summary>
    public IEnumerable<string> ProviderNamesOutsideDatabases() =>
        from type in Types
        where type.Folder != "Databases"
        let words = type.Strings.Where(text => !text.Contains(' '))
        from name in words.Concat(type.Identifiers).Distinct()
        where ProviderName().IsMatch(name)
        select $"{Describe(type)} names {name}";

    // Only on its own or after a dot is InMemory a provider: much else runs in memory.
    [GeneratedRegex(@"Sqlite|Npgsql|Postgres|DuckDb|SqlServer|MySql|MariaDb|Pomelo|Oracle|Cosmos|(^|\.)InMemory$", RegexOptions.IgnoreCase)]
    private static partial Regex ProviderName();

    private static string LayerOf(CompiledType type) => type.Folder == "" ? "Querying" : type.Folder;

    private static int LevelOf(CompiledType type) => type.Folder == "Features" ? -1 : Array.IndexOf(Order, LayerOf(type).Split('/')[0]);

    private static string Describe(CompiledType type) => $"{type.Folder}/{type.Type.Name}";

    private static string Describe((CompiledType From, CompiledType To) use) => $"{Describe(use.From)} uses {Describe(use.To)}";
}
