using Diversify.Linq.Analyzers.Calls;
using Microsoft.CodeAnalysis.FlowAnalysis;

namespace Diversify.Linq.Analyzers.Flow;

/// <summary>The locals, parameters and temporaries that may hold a ranked query at one point of a method.</summary>
internal sealed class RankedVariables
{
    // From a symbol or a capture's id to the name of the ranking operator.
    private readonly Dictionary<object, string> _rankings = [];

    public static object? VariableOf(IOperation? value) => value switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        IFlowCaptureReferenceOperation temporary => temporary.Id,
        IDeclarationExpressionOperation declaration => VariableOf(declaration.Expression),
        _ => null,
    };

    /// <summary>The name of a ranking operator that the value may come from, or null.</summary>
    public string? RankingOf(IOperation? value) => value switch
    {
        IConversionOperation { OperatorMethod: null } conversion => RankingOf(conversion.Operand),
        ITranslatedQueryOperation query => RankingOf(query.Operation),
        ISimpleAssignmentOperation assignment => RankingOf(assignment.Value),
        IInvocationOperation call => RankingOf(new Call(call)),
        _ => VariableOf(value) is { } variable && _rankings.TryGetValue(variable, out var ranking) ? ranking : null,
    };

    public void Set(object? variable, string? ranking)
    {
        if (variable is not null && ranking is not null)
        {
            _rankings[variable] = ranking;
        }
        else if (variable is not null)
        {
            _rankings.Remove(variable);
        }
    }

    /// <summary>Joins another path to this one. True if that adds a variable.</summary>
    public bool Absorb(RankedVariables other)
    {
        var added = other._rankings.Where(entry => !_rankings.ContainsKey(entry.Key)).ToList();
        added.ForEach(entry => _rankings.Add(entry.Key, entry.Value));
        return added.Count > 0;
    }

    public RankedVariables Copy()
    {
        var copy = new RankedVariables();
        copy.Absorb(this);
        return copy;
    }

    // These operators keep their source's provider. An unknown method might not.
    private string? RankingOf(Call call) =>
        call.IsRankingOrRelax() ? call.Name
        : call.IsQueryable() && (call.IsOurs || call.IsIn("System.Linq") || call.IsEntityFrameworkOption()) ? RankingOf(call.Source)
        : null;
}
