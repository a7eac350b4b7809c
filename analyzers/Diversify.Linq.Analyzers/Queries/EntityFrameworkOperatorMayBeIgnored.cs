using Diversify.Linq.Analyzers.Calls;
using Diversify.Linq.Analyzers.Flow;

namespace Diversify.Linq.Analyzers.Queries;

/// <summary><c>Include</c> or its kin on a query that is ranked on some path through the method.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class EntityFrameworkOperatorMayBeIgnored : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        [Rules.EntityFrameworkOperatorMayBeIgnored];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationBlockAction(Analyze);
    }

    private static void Analyze(OperationBlockAnalysisContext context)
    {
        foreach (var block in context.OperationBlocks)
        {
            var calls = block.DescendantsAndSelf().OfType<IInvocationOperation>().Select(call => new Call(call)).ToList();
            if (!calls.Any(Query.IsRankingOrRelax) || calls.FindAll(IsInDoubt) is not { Count: > 0 } options)
            {
                continue;
            }

            var rankings = RankingFlow.Trace(context.GetControlFlowGraph(block), context.CancellationToken);
            foreach (var option in options)
            {
                if (rankings.TryGetValue(option.Operation.Syntax, out var ranking))
                {
                    context.ReportDiagnostic(Rules.EntityFrameworkOperatorMayBeIgnored.At(option.NameLocation, option.Name, ranking));
                }
            }
        }
    }

    // A ThenInclude belongs to its Include, and an operator that certainly follows a ranking is an error.
    private static bool IsInDoubt(Call call) =>
        call.IsEntityFrameworkOption()
        && call.Name != "ThenInclude"
        && !call.IsInExpressionTree()
        && call.SignOfRanking() is null;
}
