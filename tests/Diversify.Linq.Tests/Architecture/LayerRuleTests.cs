namespace Diversify.Linq.Tests.Architecture;

/// <summary>Each rule finds the breaches planted in the Tangled folder, and nothing else there.</summary>
public class LayerRuleTests
{
    private static readonly Layers Sample = new(typeof(LayerRuleTests).Assembly, "Architecture/Tangled");

    [Fact]
    public void Cycles() => AssertFinds(
        Sample.Cycles(type => type.Folder),
        "Databases/Database uses Expressions/IVisitor",
        "Expressions/IVisitor uses Model/Row",
        "Model/Row uses Databases/Database",
        "Model/Row uses Databases/SmallDatabase");

    [Fact]
    public void Uses_in_a_signature_and_in_a_lambda() => AssertFinds(
        Sample.AgainstTheOrder(),
        "Expressions/IVisitor uses Model/Row",
        "Features/Left/Ranker uses Features/Right/Mode");

    [Fact]
    public void Uses_of_one_folder() =>
        AssertFinds(Sample.UsesOf("Model", by: "Expressions"), "Expressions/IVisitor uses Model/Row");

    [Fact]
    public void An_unknown_folder() => AssertFinds(Sample.OutsideEveryLayer(), "Stray/ILost");

    [Fact]
    public void EF_Core_in_expressions() =>
        AssertFinds(Sample.EntityFrameworkInExpressions(), "Expressions/IVisitor uses DbContext");

    [Fact]
    public void A_concrete_database() =>
        AssertFinds(Sample.ConcreteDatabasesOutsideTheirLayer(), "Model/Row uses Databases/SmallDatabase");

    [Fact]
    public void Provider_names() =>
        AssertFinds(Sample.ProviderNamesOutsideDatabases(), "Model/Row names .Sqlite", "Model/Row names get_IsNpgsql");

    [Fact]
    public void Names_that_are_kept_from_a_feature() => AssertFinds(
        Sample.Naming(type => type.Folder == "Features/Left", "get_IsSmall", "Mode", "get_IsList"),
        "Features/Left/Ranker names Mode",
        "Features/Left/Ranker names get_IsSmall");

    private static void AssertFinds(IEnumerable<string> breaches, params string[] expected) =>
        Assert.Equal(expected, breaches.Order(StringComparer.Ordinal));
}
