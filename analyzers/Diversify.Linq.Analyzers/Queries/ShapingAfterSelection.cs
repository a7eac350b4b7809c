using Diversify.Linq.Analyzers.Calls;

namespace Diversify.Linq.Analyzers.Queries;

/// <summary><c>Boost</c>, <c>Fuse</c> or <c>AtMostPer</c> after a selecting operator, whose choice it would undo.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ShapingAfterSelection() : CallAnalyzer(Rules.ShapingAfterSelection)
{
    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        if (call.IsShaping() && call.Upstream().FirstOrDefault(Query.IsSelecting) is { } selection)
        {
            yield return Rules.ShapingAfterSelection.At(call.NameLocation, call.Name, selection.Name);
        }
    }
}
