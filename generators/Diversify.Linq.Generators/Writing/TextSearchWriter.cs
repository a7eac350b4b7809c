using Diversify.Linq.Generators.Model;
using static Diversify.Linq.Generators.Writing.CodeWriter;

namespace Diversify.Linq.Generators.Writing;

/// <summary>Writes <c>&lt;Type&gt;TextSearch</c>. Its selectors are plain paths, as a text index needs.</summary>
internal sealed class TextSearchWriter(CodeWriter code, RowType type, SearchFields search)
{
    private string Property => $"public static {Library}.TextSearch<{type.FullName}> Default";

    public void Write() => code.GeneratedClass(
        type,
        $"The text of <c>{Xml(type.FullName)}</c> that is searched.",
        $"{type.Accessibility} static class {type.TextSearchClass}{type.TypeParameterList}{type.Constraints}",
        () =>
        {
            if (search.Refusal is { } refusal)
            {
                code.Line($"/// <summary>Throws, because an attribute is wrong: {Xml(refusal)}</summary>");
                code.Line($"{Property} => {Throw($"{type.TextSearchClass} could not be generated. {refusal}")};");
                return;
            }

            WriteSummary();
            code.DefaultMembers(Property, search.Fields.Select(field => field.Value), WriteDefault);
        });

    private void WriteSummary()
    {
        code.Line("/// <summary>The fields that <c>Search</c> reads when given no others:");
        code.Line("/// <list type=\"bullet\">");
        foreach (var (value, weight, _, _) in search.Fields)
        {
            code.Line($"/// <item><c>{value.Name}</c>: weight {Literal.Text(weight)}.</item>");
        }

        code.Line("/// </list>");
        code.Line("/// </summary>");
    }

    private void WriteDefault()
    {
        code.Line($"{Property} {{ get; }} = {Library}.TextSearch.For<{type.FullName}>()");
        var last = search.Fields.Count - 1;
        code.Indented(search.Fields.Select((field, i) => BuilderCall(field) + (i == last ? ";" : "")));
    }

    private string BuilderCall(SearchField field)
    {
        var weight = field.Weight == 1 ? "" : $", weight: {Literal.Of(field.Weight)}";
        return $".Field({type.Variable} => {Values(type.Variable, field, segment: 0)}{weight})";
    }

    private static string Values(string owner, SearchField field, int segment)
    {
        var (value, element, last) = (owner + field.Segments[segment], $"element{segment + 1}", field.Segments.Count - 1);
        var method = segment + 1 < last || field.EndsInCollection ? "SelectMany" : "Select";
        return segment == last ? value : $"global::System.Linq.Enumerable.{method}({value}, {element} => {Values(element, field, segment + 1)})";
    }
}
