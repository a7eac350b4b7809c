namespace Diversify.Linq.Relaxing;

/// <summary>Refuses a wish that would overflow the stack or swamp a database, before anything else walks it.</summary>
internal sealed class WishLimits(string parameterName) : ExpressionVisitor
{
    // Room for a chain of as many && or || as there may be conditions, and for their operands.
    public const int Depth = 300;
    public const int Nodes = 20_000;

    private int _depth;
    private int _nodes;

    public static void Check<TCondition>(
        IEnumerable<Expression> trees, IEnumerable<TCondition> conditions, string parameterName)
    {
        if (conditions.Skip(Limits.Conditions).Any())
        {
            throw new ArgumentException(
                $"Relax takes at most {Limits.Conditions} conditions. Join some into one named condition, "
                + "or move them to a Where.",
                parameterName);
        }

        var limits = new WishLimits(parameterName);
        foreach (var tree in trees)
        {
            limits.Visit(tree);
        }
    }

    public override Expression? Visit(Expression? node)
    {
        if (++_depth > Depth || ++_nodes > Nodes)
        {
            var fault = _depth > Depth ? $"nest more than {Depth} deep" : $"have more than {Nodes} parts";
            throw new ArgumentException(
                $"The conditions {fault}. Write a long chain of || as values.Contains(x).", parameterName);
        }

        base.Visit(node);
        _depth--;
        return node;
    }
}
