using System.Collections.Concurrent;
using System.Reflection;

namespace Diversify.Linq.Degrees;

/// <summary>Reads an expression of type <see cref="Degree"/> into <see cref="DegreeNode"/>s, checking its arguments and size.</summary>
internal sealed class DegreeReader
{
    private static readonly ConcurrentDictionary<MethodInfo, LambdaExpression?> Definitions = new();

    private DegreeContext _context;
    private int _conditions;
    private int _depth;

    private DegreeReader(DegreeContext context) => _context = context;

    public static DegreeNode Read(Expression condition, DegreeContext context)
    {
        var node = new DegreeReader(context).Read(condition);
        return node.Size <= Limits.ExpandedConditions
            ? node
            : throw TooLarge(
                $"Its ordered weighted averages expand to more than {Limits.ExpandedConditions} conditions. "
                + "Average fewer degrees, or use Mean.");
    }

    /// <summary>Checks a condition's tolerances and its size, at the call of an operator.</summary>
    public static void Check(LambdaExpression condition, Logic logic)
    {
        ArgumentNullException.ThrowIfNull(condition);
        Read(condition.Body, new DegreeContext(Schema.None, Linq.Check.Defined(logic), Values.VariablesOnly));
    }

    private static ArgumentException TooLarge(string reason, string parameterName = "condition") =>
        new($"The condition is too large. {reason}", parameterName);

    private static LambdaExpression? DefinitionOf(MethodInfo method)
    {
        if (method.GetCustomAttribute<DegreeExpressionAttribute>() is not { MethodName: var name })
        {
            return null;
        }

        var definition = method.DeclaringType?.GetMethod(
            name, BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic, Type.EmptyTypes);
        definition = definition is { IsGenericMethodDefinition: true }
            ? definition.MakeGenericMethod(method.GetGenericArguments())
            : definition;
        return definition?.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null) is LambdaExpression lambda
            && lambda.ReturnType == typeof(Degree) && lambda.Parameters.Count == method.GetParameters().Length
            ? lambda
            : throw new InvalidOperationException(
                $"[DegreeExpression] on {method.Name} names {name}, "
                + $"which must be a static method without parameters that returns a lambda with {method.Name}'s signature.");
    }

    private DegreeNode Read(Expression node)
    {
        if (++_depth > Limits.Nesting)
        {
            throw TooLarge(
                $"It nests more than {Limits.Nesting} deep. Flatten it: a chain of && or of || counts as one level.");
        }

        var outer = _context;
        var result = node switch
        {
            BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.And } =>
                ReadJunction(node, isAnd: true),
            BinaryExpression { NodeType: ExpressionType.OrElse or ExpressionType.Or } =>
                ReadJunction(node, isAnd: false),
            UnaryExpression { NodeType: ExpressionType.Not } not => Named(Negated(Read(not.Operand)), not),
            ConditionalExpression choice => ReadChoice(choice),
            MethodCallExpression call when call.Method.DeclaringType == typeof(Degree)
                && call.Method.Name is not ("op_Implicit" or nameof(Degree.Near)) =>
                ReadCombination(call),
            MethodCallExpression call when Definitions.GetOrAdd(call.Method, DefinitionOf) is { } definition =>
                Named(Read(Inlined(definition, call)), call),
            _ => Named(ReadCondition(node), node),
        };
        (_context, _depth) = (outer, _depth - 1);
        return result;
    }

    private static Expression Inlined(LambdaExpression definition, MethodCallExpression call) => new Substitution(node =>
        node is ParameterExpression parameter && definition.Parameters.IndexOf(parameter) is >= 0 and var position
            ? call.Arguments[position]
            : null).Visit(definition.Body);

    private static DegreeNode Named(DegreeNode node, Expression written)
    {
        node.Written = written;
        return node;
    }

    private DegreeNode Negated(DegreeNode operand) => operand switch
    {
        ValueNode { Known: { } known } => Constant(1 - known),
        CrispNode crisp => new CrispNode(_context.Schema.Not(crisp.Test), _context.Schema),
        _ => new NotNode(operand),
    };

    private ValueNode Constant(double degree) => new(_context.Number(degree), degree);

    private DegreeNode ReadCondition(Expression node)
    {
        if (++_conditions > Limits.Conditions)
        {
            throw TooLarge(
                $"It has more than {Limits.Conditions} parts. Move crisp ones to a Where, "
                + "or list categories in a FuzzySet.");
        }

        if (_context.TryGetValue(node, out var value))
        {
            return Constant(((Degree)value!).Value);
        }

        return node switch
        {
            UnaryExpression { NodeType: ExpressionType.Convert, Operand: var test } when test.Type == typeof(bool) =>
                new CrispNode(_context.Schema.Test(test), _context.Schema),
            NewExpression { Arguments: [var number] } => ValueNode.Clamped(_context.RunsInProcess
                ? Expression.Coalesce(new Quantity(number, _context.Schema).Position, Expression.Constant(0.0))
                : new Quantity(number, _context.Schema).Position.ConvertTo(typeof(double))),
            MethodCallExpression { Method.DeclaringType: var owner } call when owner == typeof(NumberDegrees)
                || owner == typeof(TimeDegrees) =>
                new MembershipReader(_context).ReadRange(call),
            MethodCallExpression call when call.Method.DeclaringType == typeof(SetDegrees) =>
                new MembershipReader(_context).ReadSet(call),
            MethodCallExpression { Method.Name: nameof(Degree.Near) } call when call.Method.DeclaringType == typeof(Degree) =>
                new MembershipReader(_context).ReadNear(call),
            _ => new ValueNode(Expression.Property(node, nameof(Degree.Value))),
        };
    }

    private DegreeNode ReadJunction(Expression chain, bool isAnd)
    {
        var (lazy, eager) = isAnd
            ? (ExpressionType.AndAlso, ExpressionType.And)
            : (ExpressionType.OrElse, ExpressionType.Or);
        var operands = new List<DegreeNode>();
        foreach (var operand in Trees.Operands(chain, link => link.NodeType == lazy || link.NodeType == eager))
        {
            var node = Read(operand);
            var known = (node as ValueNode)?.Known;

            // As in C#, what follows a settled answer is not evaluated: "limit == null || x.IsAtMost(limit.Value, 5)".
            if (known == (isAnd ? 0 : 1))
            {
                return node;
            }

            if (known != (isAnd ? 1 : 0))
            {
                operands.Add(node);
                _context = _context.Behind(operand);
            }
        }

        return operands.Count switch
        {
            0 => Constant(isAnd ? 1 : 0),
            1 => operands[0],
            _ => new JunctionNode(operands, isAnd, _context),
        };
    }

    private DegreeNode ReadChoice(ConditionalExpression choice)
    {
        if (_context.TryGetValue(choice.Test, out var test))
        {
            return Read((bool)test! ? choice.IfTrue : choice.IfFalse);
        }

        _context = _context.Behind(choice.Test);
        return new ChoiceNode(_context.Schema.Test(choice.Test), Read(choice.IfTrue), Read(choice.IfFalse));
    }

    private DegreeNode ReadCombination(MethodCallExpression call)
    {
        if (call.Object is { } hedged)
        {
            return Named(new HedgeNode(Read(hedged), isVery: call.Method.Name == nameof(Degree.Very), _context), call);
        }

        if (call.Arguments[^1] is not NewArrayExpression { NodeType: ExpressionType.NewArrayInit, Expressions: var degrees })
        {
            return ReadCondition(call);
        }

        List<DegreeNode> operands = [.. Degree.NotEmpty(degrees.ToArray()).Select(Read)];
        return call.Method.Name switch
        {
            nameof(Degree.Mean) => new MeanNode(operands, weights: null),
            nameof(Degree.Most) => new HedgeNode(new MeanNode(operands, weights: null), isVery: true, _context),
            nameof(Degree.WeightedMean) => new MeanNode(operands, ReadWeights(call.Arguments[0], operands.Count)),
            _ => new OrderedAverageNode(operands, ReadWeights(call.Arguments[0], operands.Count), _context),
        };
    }

    private Weights ReadWeights(Expression array, int count)
    {
        // Constant weights are safe to read at any time, and are worth checking at the call.
        var isLiteral = array is NewArrayExpression literal
            && literal.Expressions.All(weight => weight is ConstantExpression);
        if (isLiteral ? CapturedValues.TryEvaluate(array, out var value) : _context.TryGetValue(array, out value))
        {
            var known = (double[])value!;
            var total = Degree.TotalWeight(known, count);
            List<Expression> numbers = [.. known.Select(_context.Number)];
            return new Weights(
                numbers, _context.Number(BalancedSum(known)), [.. known.Select(weight => weight / total)]);
        }

        List<Expression> each =
            array is NewArrayExpression { NodeType: ExpressionType.NewArrayInit, Expressions: var written }
            && written.Count == count
            ? [.. written]
            : [.. Enumerable.Range(0, count).Select(i => Expression.ArrayIndex(array, Expression.Constant(i)))];
        return new Weights(each, Trees.Balanced(each, Expression.Add), Shares: null);
    }

    /// <summary>Adds in the order that the score does, so that a mean of ones is exactly 1.</summary>
    private static double BalancedSum(ReadOnlySpan<double> values) =>
        values.Length == 1
            ? values[0]
            : BalancedSum(values[..((values.Length + 1) / 2)]) + BalancedSum(values[((values.Length + 1) / 2)..]);
}
