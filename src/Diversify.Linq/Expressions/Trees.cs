using System.Runtime.CompilerServices;

namespace Diversify.Linq.Expressions;

/// <summary>Small operations on expression trees.</summary>
internal static class Trees
{
    /// <summary>A value in the form of a captured variable, which EF sends as a SQL parameter.</summary>
    public static Expression Parameter<TValue>(TValue value) =>
        Expression.Field(Expression.Constant(new StrongBox<TValue>(value)), BoxOf<TValue>.Value);

    /// <inheritdoc cref="Parameter{TValue}(TValue)"/>
    public static Expression Parameter(object? value, Type type)
    {
        var box = (IStrongBox)Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(type))!;
        box.Value = value;
        return Expression.Field(Expression.Constant(box), nameof(IStrongBox.Value));
    }

    /// <summary>The lambda's body, with <paramref name="argument"/> in place of its first parameter.</summary>
    public static Expression Apply(this LambdaExpression lambda, Expression argument) =>
        lambda.Parameters[0] == argument ? lambda.Body : Replace(lambda.Parameters[0], argument, lambda.Body);

    public static Expression Replace(Expression original, Expression replacement, Expression tree) =>
        original == replacement ? tree : new Substitution(node => node == original ? replacement : null).Visit(tree);

    public static LambdaExpression? AsLambda(this Expression node) =>
        (node is UnaryExpression { NodeType: ExpressionType.Quote } quote ? quote.Operand : node) as LambdaExpression;

    public static Expression ConvertTo(this Expression node, Type type) =>
        node.Type == type ? node : Expression.Convert(node, type);

    /// <summary>Strips the conversions that change no value: to <see cref="object"/> and to nullable.</summary>
    public static Expression Unwrapped(this Expression node) =>
        node is UnaryExpression { NodeType: ExpressionType.Convert, Operand: var operand }
        && (node.Type == typeof(object) || Nullable.GetUnderlyingType(node.Type) == operand.Type)
            ? operand.Unwrapped()
            : node;

    public static Expression WithoutCasts(this Expression node) =>
        node is UnaryExpression { NodeType: ExpressionType.Convert, Operand: var operand }
            ? operand.WithoutCasts()
            : node;

    public static IEnumerable<Expression> Conjuncts(Expression test) =>
        Operands(test, link => link is { NodeType: ExpressionType.AndAlso, Method: null });

    /// <summary>Whether the tree reads a variable that is neither one of <paramref name="known"/> nor declared inside it.</summary>
    public static bool HasOtherVariable(this Expression tree, params ParameterExpression[] known)
    {
        HashSet<ParameterExpression> bound = [.. known];
        return tree.Contains(part =>
        {
            bound.UnionWith((part as LambdaExpression)?.Parameters ?? []);
            return part is ParameterExpression variable && !bound.Contains(variable);
        });
    }

    public static Expression IsNull(Expression node)
    {
        var nullable = node.ConvertTo(node.Type.OrNull());
        return Expression.Equal(nullable, Expression.Constant(null, nullable.Type));
    }

    /// <summary>Equality that also serves structs without an <c>==</c> operator, such as converted ids.</summary>
    public static Expression AreEqual(Expression left, Expression right) =>
        left.Type.NonNullable() is { IsValueType: true, IsPrimitive: false, IsEnum: false } type
            && type.GetMethod("op_Equality") is null
            ? Expression.Call(
                typeof(object), nameof(Equals), null, left.ConvertTo(typeof(object)), right.ConvertTo(typeof(object)))
            : Expression.Equal(left, right);

    /// <summary>The values as one <c>object[]</c>.</summary>
    public static NewArrayExpression Boxed(IEnumerable<Expression> values) =>
        Expression.NewArrayInit(typeof(object), values.Select(value => value.ConvertTo(typeof(object))));

    /// <summary>A parameter that is an array of <paramref name="element"/>.</summary>
    public static Expression ArrayParameter(Type element, IReadOnlyList<object?> values)
    {
        var array = Array.CreateInstance(element, values.Count);
        for (var i = 0; i < values.Count; i++)
        {
            array.SetValue(values[i], i);
        }

        return Parameter(array, array.GetType());
    }

    public static Expression AllOf(IReadOnlyList<Expression> conditions) =>
        conditions.Count == 0 ? Expression.Constant(true) : Balanced(conditions, Expression.AndAlso);

    /// <summary>All of the conditions that are present; null if none is.</summary>
    public static Expression? AllPresent(params IEnumerable<Expression?> conditions) =>
        conditions.OfType<Expression>().ToList() is [_, ..] present ? AllOf(present) : null;

    public static Expression AnyOf(IReadOnlyList<Expression> conditions) =>
        conditions.Count == 0 ? Expression.Constant(false) : Balanced(conditions, Expression.OrElse);

    /// <summary>Joins operands in a tree of logarithmic depth, since databases limit how deep an expression goes.</summary>
    public static Expression Balanced(IReadOnlyList<Expression> operands, Func<Expression, Expression, Expression> join)
    {
        return Join(0, operands.Count);

        Expression Join(int start, int count) =>
            count == 1
                ? operands[start]
                : join(Join(start, (count + 1) / 2), Join(start + ((count + 1) / 2), count / 2));
    }

    /// <summary>The operands of a chain such as <c>a &amp;&amp; b &amp;&amp; c</c>, left to right, however long it is.</summary>
    public static IEnumerable<Expression> Operands(Expression chain, Func<BinaryExpression, bool> isLink)
    {
        var pending = new Stack<Expression>([chain]);
        while (pending.TryPop(out var node))
        {
            if (node is BinaryExpression link && isLink(link))
            {
                pending.Push(link.Right);
                pending.Push(link.Left);
            }
            else
            {
                yield return node;
            }
        }
    }

    /// <summary>Whether any node of the tree passes the test.</summary>
    public static bool Contains(this Expression tree, Func<Expression, bool> test)
    {
        var finder = new Finder(test);
        finder.Visit(tree);
        return finder.Found;
    }

    private static class BoxOf<TValue>
    {
        public static readonly System.Reflection.FieldInfo Value = typeof(StrongBox<TValue>)
            .GetField(nameof(StrongBox<>.Value))!;
    }

    private sealed class Finder(Func<Expression, bool> test) : ExpressionVisitor
    {
        public bool Found { get; private set; }

        public override Expression? Visit(Expression? node)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            Found = Found || (node is not null && test(node));
            return Found ? node : base.Visit(node);
        }
    }
}
