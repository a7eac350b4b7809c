using Diversify.Linq.Analyzers.Calls;
using Diversify.Linq.Generators.Model;

namespace Diversify.Linq.Analyzers.Arguments;

/// <summary>A tolerance below 0 or not finite, as a number or as <c>TimeSpan.FromDays(-1)</c>.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class NegativeTolerance() : CallAnalyzer(Rules.NegativeTolerance)
{
    private static readonly string[] Parameters = ["tolerance", "toleranceKm", "withinKm"];

    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        foreach (var parameter in Parameters)
        {
            var (holder, name) = TimeSpanFactory(call.Argument(parameter)) is { } factory ? (factory, factory.Method.Parameters[0].Name) : (call, parameter);
            if (holder.Number(name) is { } value and not (>= 0 and < double.PositiveInfinity))
            {
                var syntax = holder.Argument(name)!.Syntax;
                yield return Rules.NegativeTolerance.AtValue(
                    syntax, Findings.WithoutMinus(syntax), $"{parameter} is {Literal.Text(value)}. Make it finite and not negative; 0 is an exact match.");
            }
        }
    }

    // With a second argument, as in FromDays(-1, hours: 30), the sign of the first says nothing.
    private static Call? TimeSpanFactory(IOperation? value) =>
        value is IInvocationOperation { TargetMethod: { IsStatic: true, ContainingType.Name: "TimeSpan" } method } factory
        && method.Name.StartsWith("From", StringComparison.Ordinal)
        && factory.Arguments.Count(argument => argument.ArgumentKind == ArgumentKind.Explicit) == 1
            ? new Call(factory)
            : null;
}
