using Diversify.Linq.Generators.Model;
using static Diversify.Linq.Generators.Writing.CodeWriter;

namespace Diversify.Linq.Generators.Writing;

/// <summary>Writes each term twice: as a method for rows in hand, and as the expression that a query inlines in its place.</summary>
internal sealed class TermWriter(CodeWriter code, RowType type)
{
    private const string Degree = Library + ".Degree";

    public void Write(IReadOnlyList<Term> terms) => code.GeneratedClass(
        type,
        $"The fuzzy terms of <c>{Xml(type.FullName)}</c>. They run in plain C# and translate to SQL.",
        $"{type.Accessibility} static class {type.TermsClass}",
        () =>
        {
            for (var i = 0; i < terms.Count; i++)
            {
                if (i > 0)
                {
                    code.Line();
                }

                Write(terms[i]);
            }
        });

    private void Write(Term term)
    {
        var (row, expression) = (type.Variable, $"ExpressionFor{term.Name}");
        code.Line($"/// <summary>{TermSummary.Of(term)}</summary>");
        code.Line($"[{Library}.DegreeExpression(nameof({expression}))]");
        code.Line($"[global::System.Diagnostics.CodeAnalysis.DynamicDependency({(type.TypeParameters.Count == 0 ? $"nameof({expression})" : $"\"{expression}``{type.TypeParameters.Count}\"")})]");
        var parameter = $"{type.FullName}{(type.IsClass ? "?" : "")} {row}";
        code.Line($"public static {Degree} Is{term.Name}{type.TypeParameterList}(this {parameter}){type.Constraints} =>");
        var readsObsolete = ((term as RangeTerm)?.Value ?? (term as CategoryTerm)?.Value) is { Notices.NeedsObsoleteScope: true };
        if (readsObsolete)
        {
            var reader = $"DegreeFor{term.Name}{type.TypeParameterList}";
            code.Indented([$"{reader}({row});"]);
            code.Line();
            code.Line(ObsoleteScope);
            code.Line($"private static {Degree} {reader}({parameter}){type.Constraints} =>");
        }

        code.Indented([Body(term, path => $"{row}{(type.IsClass ? "?" : "")}{path.NullSafe}") + ";"]);
        code.Line();
        code.ObsoleteScopeIf(readsObsolete);
        code.Line($"private static global::System.Linq.Expressions.Expression<global::System.Func<{type.FullName}, {Degree}>> {expression}{type.TypeParameterList}(){type.Constraints} =>");
        code.Indented([$"{(term is RefusedTerm ? "" : $"{row} => ")}{Body(term, InExpression)};"]);
        if (term is CategoryTerm table && !IsEquality(table))
        {
            code.Line();
            code.ObsoleteScopeIf(readsObsolete);
            code.Line($"private static readonly {Library}.FuzzySet<{table.Value.Type}> SetFor{term.Name} = {Library}.FuzzySet.Categories<{table.Value.Type}>(");
            code.Indented(table.Categories.Select((entry, i) => $"({entry.Code}, {Literal.Of(entry.Degree)}){(i == table.Categories.Count - 1 ? ");" : ",")}"));
        }
    }

    /// <summary>Spells out <c>?.</c>, in the form that EF Core reduces to the column.</summary>
    private string InExpression(MemberPath path) => path.OptionalOwners.Reverse().Aggregate(
        $"{(path.OptionalOwners.Count == 0 ? "" : $"({path.Type}?)")}{type.Variable}{path.InExpression}",
        (value, owner) => $"({type.Variable}{owner} == null ? null : {value})");

    private string Body(Term term, Func<MemberPath, string> read) => term switch
    {
        RangeTerm range => Trapezoid(range, read(range.Value)),
        CategoryTerm table when IsEquality(table) => $"{read(table.Value)} == {table.Categories[0].Code}",
        CategoryTerm table => $"{Library}.SetDegrees.Is({read(table.Value)}, SetFor{term.Name})",
        _ => Throw($"The term {term.Name} of {type.Stem} could not be generated. {((RefusedTerm)term).Reason}"),
    };

    private static bool IsEquality(CategoryTerm table) => table.Categories is [(_, 1)];

    // A static call, because an extension method in the application's own namespace could capture the other form.
    private static string Trapezoid(RangeTerm range, string value)
    {
        var (method, bounds) = range switch
        {
            { From: null } => ("IsAtMost", range.To!.Code),
            { To: null } => ("IsAtLeast", range.From.Code),
            _ when range.From == range.To => ("IsAbout", range.From.Code),
            _ => ("IsBetween", $"{range.From.Code}, {range.To.Code}"),
        };
        return $"{Library}.{(range.Tolerance.Unit is null ? "NumberDegrees" : "TimeDegrees")}.{method}({value}, {bounds}, {range.Tolerance.Code})";
    }
}
