using System.Reflection;

namespace Diversify.Linq.Tests.Architecture;

/// <summary>Dependencies run one way. A type belongs to its file's folder, since public types share one namespace.</summary>
public class LayerTests
{
    private static readonly Layers Core = new(typeof(Degree).Assembly, "src/Diversify.Linq.Core");
    private static readonly Assembly EngineAssembly = typeof(DiversifyQueryableExtensions).Assembly;
    private static readonly Layers Engine = new(EngineAssembly, "src/Diversify.Linq");

    [Fact]
    public void Every_type_of_Core_has_a_folder() => AssertNone(Unplaced(typeof(Degree).Assembly, Core));

    [Fact]
    public void The_folders_of_Core_have_no_cycle() => AssertNone(Core.Cycles(type => type.Folder));

    [Fact]
    public void The_internal_namespaces_of_Core_have_no_cycle() =>
        AssertNone(Core.Cycles(type => type.Type.Namespace == "Diversify.Linq" ? null : type.Type.Namespace));

    [Fact]
    public void Scattering_does_not_use_strategies() => AssertNone(Core.UsesOf("Strategies", by: "Scattering"));

    [Fact]
    public void Every_type_of_the_engine_is_in_a_layer() =>
        AssertNone(Unplaced(EngineAssembly, Engine).Concat(Engine.OutsideEveryLayer()));

    [Fact]
    public void A_layer_uses_only_earlier_ones_and_no_feature_uses_another() => AssertNone(Engine.AgainstTheOrder());

    [Fact]
    public void Expressions_use_nothing_of_EF_Core() => AssertNone(Engine.EntityFrameworkInExpressions());

    [Fact]
    public void Only_the_database_layer_names_a_concrete_database() => AssertNone(Engine.ConcreteDatabasesOutsideTheirLayer());

    [Fact]
    public void Only_the_database_layer_names_a_provider() => AssertNone(Engine.ProviderNamesOutsideDatabases());

    [Fact]
    public void Shaping_selections_facets_and_Explore_do_not_ask_what_the_source_is() => AssertNone(Engine.Naming(
        type => type.Folder is "Features/Shaping" or "Features/Scattering" or "Features/Strategies" or "Features/Exploring"
            || type.Type == typeof(FacetExtensions) || type.Type == typeof(ExploreExtensions),
        "get_IsList", "get_RunsInProcess", nameof(Linq.Planning.SqlMatches), nameof(Linq.Planning.ListMatches), nameof(Linq.Planning.LevelRanker)));

    private static IEnumerable<string> Unplaced(Assembly assembly, Layers layers) => assembly.GetTypes()
        .Where(type => !type.IsNested && type.Namespace?.StartsWith("Diversify.", StringComparison.Ordinal) is true)
        .Except(layers.Types.Select(placed => placed.Type))
        .Select(type => type.FullName);

    private static void AssertNone(IEnumerable<string> breaches)
    {
        var report = string.Join('\n', breaches.Order());
        Assert.True(report.Length == 0, report);
    }
}
