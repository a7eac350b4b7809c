using Diversify.Linq.Analyzers.Annotations;
using Diversify.Linq.Analyzers.Calls;
using Diversify.Linq.Generators.Reading;

namespace Diversify.Linq.Analyzers.Queries;

/// <summary>An operator that needs a similarity, when it is given none, inherits none and none is generated.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class NoSimilarity() : CallAnalyzer(Rules.NoSimilarity)
{
    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        if (NeedsItsOwn(call)
            && call.Omits("similarity")
            && call.Method.TypeArguments is [INamedTypeSymbol row]
            && !row.MayHaveSimilarity())
        {
            yield return Rules.NoSimilarity.At(call.NameLocation, call.Name, row.Text());
        }
    }

    // A query's Diversify inherits the similarity of ByExample or Nearest, and so perhaps of a ranking out of sight.
    private static bool NeedsItsOwn(Call call) => call.Is("ByExample", "Nearest")
        || (call.Is("Diversify")
            && (!call.IsQueryable() || call.Ranking() is { Name: "Fuzzy" or "RankBy" or "Search" }));
}
