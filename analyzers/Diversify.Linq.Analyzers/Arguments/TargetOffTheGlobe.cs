using Diversify.Linq.Analyzers.Calls;

namespace Diversify.Linq.Analyzers.Arguments;

/// <summary>A target of <c>Degree.Near</c> whose latitude or longitude is out of range.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class TargetOffTheGlobe() : CallAnalyzer(Rules.TargetOffTheGlobe)
{
    private static readonly (string Parameter, int Highest)[] Limits = [("targetLatitude", 90), ("targetLongitude", 360)];

    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        foreach (var (parameter, highest) in Limits)
        {
            if (call.Number(parameter) is { } degrees && !(Math.Abs(degrees) <= highest))
            {
                yield return Rules.TargetOffTheGlobe.At(
                    call.Argument(parameter)!.Syntax.GetLocation(), parameter, degrees, highest);
            }
        }
    }
}
