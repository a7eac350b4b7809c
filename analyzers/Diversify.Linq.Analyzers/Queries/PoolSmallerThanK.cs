using Diversify.Linq.Analyzers.Calls;

namespace Diversify.Linq.Analyzers.Queries;

/// <summary>A k above an earlier <c>Take(n)</c>, which leaves nothing to choose.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PoolSmallerThanK() : CallAnalyzer(Rules.PoolSmallerThanK)
{
    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        // Fuse adds the other side's rows to any that were taken before it.
        var takes = call.Upstream().TakeWhile(step => !step.Is("Fuse")).Where(step => step.IsLinq("Take"));
        if (call.Number("k") is { } k && takes.Min(take => take.Number("count")) is { } pool && k > pool)
        {
            yield return Rules.PoolSmallerThanK.At(call.Argument("k")!.Syntax.GetLocation(), k, pool);
        }
    }
}
