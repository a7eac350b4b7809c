using Diversify.Linq.Analyzers.Calls;
using Microsoft.CodeAnalysis.FlowAnalysis;

namespace Diversify.Linq.Analyzers.Flow;

/// <summary>Follows ranked queries forwards through a method's variables, until no block learns anything new.</summary>
internal sealed class RankingFlow(ControlFlowGraph graph, Dictionary<SyntaxNode, string> found, CancellationToken cancellationToken)
{
    private readonly RankedVariables[] _entries = [.. graph.Blocks.Select(_ => new RankedVariables())];
    private readonly Dictionary<ControlFlowGraph, RankedVariables> _functions = [];

    // In "query = a ? b : c", the graph assigns to a temporary that stands for the variable.
    private readonly Dictionary<CaptureId, object?> _aliases = [];
    private bool _hasGrown;

    /// <summary>Each EF Core operator whose source may be ranked, with the name of the ranking operator.</summary>
    public static Dictionary<SyntaxNode, string> Trace(ControlFlowGraph graph, CancellationToken cancellationToken)
    {
        var found = new Dictionary<SyntaxNode, string>();
        new RankingFlow(graph, found, cancellationToken).Run(new RankedVariables());
        return found;
    }

    private void Run(RankedVariables start)
    {
        _entries[0] = start;
        foreach (var function in graph.LocalFunctions)
        {
            EntryOf(graph.GetLocalFunctionControlFlowGraph(function, cancellationToken));
        }

        do
        {
            cancellationToken.ThrowIfCancellationRequested();
            _hasGrown = false;
            foreach (var block in graph.Blocks.Where(block => block.IsReachable))
            {
                var state = _entries[block.Ordinal].Copy();
                Execute(block, state);
                Follow(block.ConditionalSuccessor, state);
                Follow(block.FallThroughSuccessor, state);
            }
        }
        while (_hasGrown);

        foreach (var function in _functions)
        {
            new RankingFlow(function.Key, found, cancellationToken).Run(function.Value);
        }
    }

    private void Execute(BasicBlock block, RankedVariables state)
    {
        var handlers = HandlersAround(block).ToList();
        foreach (var statement in block.Operations.Append(block.BranchValue).OfType<IOperation>())
        {
            handlers.ForEach(handler => Reach(handler.FirstBlockOrdinal, state));
            Execute(statement, state);
        }
    }

    private void Follow(ControlFlowBranch? branch, RankedVariables state)
    {
        if (branch?.Destination is not { } destination)
        {
            return;
        }

        state = state.Copy();
        foreach (var region in branch.FinallyRegions)
        {
            Reach(region.FirstBlockOrdinal, state);
            for (var ordinal = region.FirstBlockOrdinal; ordinal <= region.LastBlockOrdinal; ordinal++)
            {
                Execute(graph.Blocks[ordinal], state);
            }
        }

        Reach(destination.Ordinal, state);
    }

    private void Reach(int block, RankedVariables state) => _hasGrown |= _entries[block].Absorb(state);

    private static IEnumerable<ControlFlowRegion> HandlersAround(BasicBlock block)
    {
        // Above a function's root lie the regions of the method around it.
        for (var region = block.EnclosingRegion; region.Kind != ControlFlowRegionKind.Root; region = region.EnclosingRegion!)
        {
            foreach (var handler in region.Kind == ControlFlowRegionKind.Try ? region.EnclosingRegion!.NestedRegions.Skip(1) : [])
            {
                yield return handler;
            }
        }
    }

    private void Execute(IOperation operation, RankedVariables state)
    {
        foreach (var operand in operation.ChildOperations)
        {
            Execute(operand, state);
        }

        switch (operation)
        {
            case IFlowCaptureOperation capture:
                _aliases[capture.Id] = RankedVariables.VariableOf(capture.Value);
                state.Set(capture.Id, state.RankingOf(capture.Value));
                break;
            case IAssignmentOperation assignment:
                Assign(assignment.Target, assignment.Value, state.Copy(), state);
                break;
            case IArgumentOperation { Parameter.RefKind: RefKind.Out or RefKind.Ref } argument:
                Assign(argument.Value, value: null, state, state);
                break;
            case IFlowAnonymousFunctionOperation lambda:
                EntryOf(graph.GetAnonymousFunctionControlFlowGraph(lambda, cancellationToken)).Absorb(state);
                break;
            case IInvocationOperation { TargetMethod.OriginalDefinition: var callee } when graph.LocalFunctions.Contains(callee):
                EntryOf(graph.GetLocalFunctionControlFlowGraph(callee, cancellationToken)).Absorb(state);
                break;
            case IInvocationOperation invocation when new Call(invocation) is var call && call.IsEntityFrameworkOption():
                if (state.RankingOf(call.Source) is { } ranking)
                {
                    found[invocation.Syntax] = ranking;
                }

                break;
        }
    }

    private void Assign(IOperation target, IOperation? value, RankedVariables before, RankedVariables after)
    {
        if (TupleIn(target) is { } targets)
        {
            for (var i = 0; i < targets.Elements.Length; i++)
            {
                Assign(targets.Elements[i], TupleIn(value)?.Elements.ElementAtOrDefault(i), before, after);
            }

            return;
        }

        var variable = RankedVariables.VariableOf(target);
        after.Set(variable is CaptureId id && _aliases.TryGetValue(id, out var alias) ? alias : variable, before.RankingOf(value));
    }

    private static ITupleOperation? TupleIn(IOperation? value) => value switch
    {
        IConversionOperation conversion => TupleIn(conversion.Operand),
        IDeclarationExpressionOperation declaration => TupleIn(declaration.Expression),
        _ => value as ITupleOperation,
    };

    private RankedVariables EntryOf(ControlFlowGraph function) =>
        _functions.TryGetValue(function, out var entry) ? entry : _functions[function] = new RankedVariables();
}
