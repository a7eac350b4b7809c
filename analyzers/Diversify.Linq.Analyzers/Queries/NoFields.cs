using Diversify.Linq.Analyzers.Annotations;
using Diversify.Linq.Analyzers.Calls;
using Diversify.Linq.Generators.Reading;

namespace Diversify.Linq.Analyzers.Queries;

/// <summary>A search that is given no fields when none are generated, or a builder that has none.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class NoFields() : CallAnalyzer(Rules.NoFields)
{
    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        if (!call.Is("Search", "SuggestAsync", "CompleteAsync", "HighlighterAsync") || call.Method.TypeArguments is not [INamedTypeSymbol row])
        {
            yield break;
        }

        if (call.Omits("fields") && !row.MayHaveFields())
        {
            var remedy = "Pass them, or mark the type [Diversifiable] and its strings [Searchable]";
            yield return Rules.NoFields.At(call.NameLocation, call.Name, row.Text(), remedy);
        }
        else if (IsEmpty(call.Argument("fields")))
        {
            var remedy = "Add one to fields, as in .Field(x => x.Name)";
            yield return Rules.NoFields.At(call.NameLocation, call.Name, row.Text(), remedy);
        }
    }

    private static bool IsEmpty(IOperation? fields) => Call.Behind(fields) is { IsOurs: true } step
        && (step.Is("For") || (!step.Is("Field") && IsEmpty(step.Source)));
}
