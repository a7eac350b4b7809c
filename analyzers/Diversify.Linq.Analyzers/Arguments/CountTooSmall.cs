using Diversify.Linq.Analyzers.Calls;

namespace Diversify.Linq.Analyzers.Arguments;

/// <summary>A k below 1, and the other counts that have a floor.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CountTooSmall() : CallAnalyzer(Rules.CountTooSmall)
{
    private static readonly (string Parameter, int Least)[] Floors =
        [("k", 1), ("iterations", 1), ("window", 1), ("extraMisses", 0), ("rankConstant", 0)];

    private protected override IEnumerable<Diagnostic> Inspect(Call call) =>
        from floor in call.Is("WithCandidateLimit", "AtMostPer") ? [(call.Method.Parameters[^1].Name, 1)] : Floors
        let count = call.Number(floor.Parameter)
        where count < floor.Least
        select Rules.CountTooSmall.AtValue(call.Argument(floor.Parameter)!.Syntax, $"{floor.Least}", floor.Parameter, count, floor.Least);
}
