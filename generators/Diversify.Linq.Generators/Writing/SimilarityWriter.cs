using Diversify.Linq.Generators.Model;
using static Diversify.Linq.Generators.Writing.CodeWriter;

namespace Diversify.Linq.Generators.Writing;

/// <summary>Writes <c>&lt;Type&gt;Similarity</c>: the builder calls, whose expressions serve SQL, and a scorer.</summary>
internal sealed class SimilarityWriter(CodeWriter code, RowType type, IReadOnlyList<Trait> traits)
{
    private string Property => $"public static {Library}.Similarity<{type.FullName}> Default";

    public void Write(string? refusal) => code.GeneratedClass(
        type,
        $"How alike two rows of <c>{Xml(type.FullName)}</c> are.",
        $"{type.Accessibility} static class {type.SimilarityClass}{type.TypeParameterList}{type.Constraints}",
        () =>
        {
            if (refusal is not null)
            {
                code.Line($"/// <summary>Throws, because an attribute is wrong: {Xml(refusal)}</summary>");
                code.Line($"{Property} => {Throw($"{type.SimilarityClass} could not be generated. {refusal}")};");
                return;
            }

            WriteSummary();
            code.DefaultMembers(Property, traits.SelectMany(trait => trait.Paths), WriteMembers);
        });

    private void WriteSummary()
    {
        code.Line("/// <summary>The similarity that operators use when given no other. It is the weighted mean of:");
        code.Line("/// <list type=\"bullet\">");
        foreach (var trait in traits)
        {
            code.Line($"/// <item><c>{string.Join("</c>, <c>", trait.Paths.Select(path => path.Name))}</c>: {Describe(trait)}; weight {Literal.Text(trait.Weight)}.</item>");
        }

        code.Line("/// </list>");
        code.Line("/// </summary>");
    }

    private void WriteMembers()
    {
        code.Line($"{Property} {{ get; }} = new Scorer().AttachTo(");
        code.Indented([$"{Library}.Similarity.For<{type.FullName}>()"]);
        code.Indented(traits.Select((trait, i) => $"    {BuilderCall(trait)}{(i == traits.Count - 1 ? "," : "")}"));
        var paths = traits.SelectMany(trait => trait.Paths).ToList();
        code.Indented(paths.Select((path, i) => $"static {type.Variable} => {type.Variable}{path.NullSafe}{(i == paths.Count - 1 ? ");" : ",")}"));
        code.Line();
        new ScorerWriter(code, type, traits).Write();
    }

    private string BuilderCall(Trait trait)
    {
        var selectors = trait.Paths.Select(path => $"{type.Variable} => {(trait.CastsToDouble && path.Type != "double" ? "(double?)" : "")}{type.Variable}{path.InExpression}");
        return $".{trait.Kind}({string.Join(", ", selectors)}{trait.ToleranceArgument}{(trait.Weight == 1 ? "" : $", weight: {Literal.Of(trait.Weight)}")})";
    }

    private static string Describe(Trait trait) => trait switch
    {
        { Kind: TraitKind.Text } => "the cosine of word counts",
        { Kind: TraitKind.Topic } => "the cosine of word counts, weighted over the candidates in selecting",
        { Kind: TraitKind.Tags } => "the share of values in common",
        { Kind: TraitKind.Vector } => "the cosine",
        { Tolerance: null or { Amount: 0 } } => "1 when equal, otherwise 0",
        { Kind: TraitKind.Place } => $"1 at the same spot, falling to 0 at {trait.Tolerance.Text} km",
        _ => $"1 when equal, falling to 0 at a difference of {trait.Tolerance.Text}",
    };
}
