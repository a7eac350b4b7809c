using System.Reflection;
using System.Runtime.CompilerServices;

namespace Diversify.Linq.Expressions;

/// <summary>Writes a condition as a person would, without its row parameter and with captured values filled in.</summary>
internal sealed class ExpressionText
{
    /// <summary>The parameters of inner lambdas, which keep their names.</summary>
    private readonly HashSet<ParameterExpression> _inner = [];

    public static string Of(Expression node) =>
        new ExpressionText().Test(SpanCalls.Remove(node.AsLambda()?.Body ?? node), Precedence.Lambda);

    /// <summary>
    /// Leaves out what captured values have settled, so that <c>max == null || Price &lt; max</c> reads <c>Price &lt;
    /// 9000</c>.
    /// </summary>
    private static Expression Unsettled(Expression node)
    {
        if (node is not BinaryExpression { NodeType: ExpressionType.OrElse or ExpressionType.AndAlso, Method: null } junction)
        {
            return node;
        }

        bool HasNoSay(Expression operand) =>
            LiteralText.TryValue(operand, out var value) && Equals(value, junction.NodeType == ExpressionType.AndAlso);
        return HasNoSay(junction.Left) ? Unsettled(junction.Right)
            : HasNoSay(junction.Right) ? Unsettled(junction.Left)
            : node;
    }

    private static bool IsDefault(object? value, ParameterInfo parameter) =>
        parameter.HasDefaultValue
            ? Equals(value, parameter.DefaultValue)
            : value is null && parameter.Name == "comparer";

    private static Expression WithoutCasts(Expression node) =>
        node is UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast
            && !Truncates(cast)
            ? WithoutCasts(cast.Operand)
            : node;

    private static bool Truncates(UnaryExpression cast) =>
        Type.GetTypeCode(cast.Operand.Type.NonNullable()) is >= TypeCode.Single and <= TypeCode.Decimal
            && Type.GetTypeCode(cast.Type.NonNullable()) is >= TypeCode.SByte and <= TypeCode.UInt64;

    /// <summary>The compiler turns enums and chars into integers to compare them. This finds what they were.</summary>
    private static Type? TypeBehind(Expression node) => WithoutCasts(node) switch
    {
        { Type: var type } when type.NonNullable().IsEnum || type.NonNullable() == typeof(char) => type.NonNullable(),
        BinaryExpression { NodeType: ExpressionType.And or ExpressionType.Or or ExpressionType.ExclusiveOr } flags =>
            TypeBehind(flags.Left) ?? TypeBehind(flags.Right),
        _ => null,
    };

    /// <summary>A captured flag that is a test by itself keeps its name: "false" would not say which it was.</summary>
    private string Test(Expression node, Precedence atLeast) =>
        node is MemberExpression flag && flag.Type == typeof(bool) ? Primary(flag) : Write(node, atLeast);

    private string Write(Expression node, Precedence atLeast, Type? shownAs = null)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        node = WithoutCasts(Unsettled(node));
        var (text, precedence) = LiteralText.Of(node, shownAs) is { } literal
            ? (literal, literal.StartsWith('-') ? Precedence.Unary : Precedence.Primary)
            : Compound(node);
        return precedence < atLeast ? $"({text})" : text;
    }

    private (string Text, Precedence Precedence) Compound(Expression node) => node switch
    {
        BinaryExpression { NodeType: not ExpressionType.ArrayIndex } binary => Binary(binary),
        UnaryExpression { NodeType: ExpressionType.Not or ExpressionType.OnesComplement } not => (
            (not.Type.NonNullable() is { IsPrimitive: true } type && type != typeof(bool) ? "~" : "!")
                + Test(not.Operand, Precedence.Unary),
            Precedence.Unary),
        UnaryExpression { NodeType: ExpressionType.Negate or ExpressionType.NegateChecked } negation =>
            ($"-{Write(negation.Operand, Precedence.Primary)}", Precedence.Unary),
        UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast =>
            ($"({LiteralText.NameOf(cast.Type)}){Write(cast.Operand, Precedence.Unary)}", Precedence.Unary),
        UnaryExpression { NodeType: not ExpressionType.ArrayLength } other => Compound(other.Operand),
        TypeBinaryExpression test => ($"{(IsRow(test.Expression) ? "" : Write(test.Expression, Precedence.Relational) + " ")}is {LiteralText.NameOf(test.TypeOperand)}", Precedence.Relational),
        ConditionalExpression choice => (
            $"{Write(choice.Test, Precedence.Coalesce)} ? {Write(choice.IfTrue, Precedence.Coalesce)} : "
            + $"{Write(choice.IfFalse, Precedence.Conditional)}",
            Precedence.Conditional),
        LambdaExpression lambda => (Lambda(lambda), Precedence.Lambda),
        _ => (Primary(node), Precedence.Primary),
    };

    private string Primary(Expression node) => node switch
    {
        ParameterExpression parameter => parameter.Name ?? "it",
        MemberExpression { Expression: null } member =>
            $"{LiteralText.NameOf(member.Member.DeclaringType!)}.{member.Member.Name}",
        MemberExpression member => Receiver(member.Expression) + member.Member.Name,
        UnaryExpression length => $"{Receiver(length.Operand)}Length",
        BinaryExpression index => $"{Write(index.Left, Precedence.Primary)}[{List([index.Right])}]",
        MethodCallExpression call => Call(call),
        InvocationExpression { Expression: LambdaExpression { Parameters.Count: 1 } lambda } call =>
            Write(lambda.Apply(call.Arguments[0]), Precedence.Primary),
        InvocationExpression call => $"{Write(call.Expression, Precedence.Primary)}({List(call.Arguments)})",
        NewArrayExpression array => $"[{List(array.Expressions)}]",
        NewExpression { Members: not null } creation => $"new {{ {List(creation.Arguments)} }}",
        NewExpression creation => $"new {LiteralText.NameOf(creation.Type)}({List(creation.Arguments)})",
        { NodeType: ExpressionType.Extension } when node.IsQuery() => LiteralText.NameOf(node.ElementType()),
        _ => LiteralText.NameOf(node.Type),
    };

    private (string, Precedence) Binary(BinaryExpression node)
    {
        var (symbol, precedence) = OperatorText.Of(node.NodeType);
        var shownAs = precedence is Precedence.Additive or Precedence.Multiplicative
            ? null
            : TypeBehind(node.Left) ?? TypeBehind(node.Right);
        var isAssociative = precedence is Precedence.AndAlso or Precedence.OrElse or Precedence.Coalesce;
        return ($"{Write(node.Left, precedence, shownAs)} {symbol} {Write(node.Right, isAssociative ? precedence : precedence + 1, shownAs)}", precedence);
    }

    private string Lambda(LambdaExpression lambda)
    {
        _inner.UnionWith(lambda.Parameters);
        return $"{(lambda.Parameters.Count == 1 ? List(lambda.Parameters) : $"({List(lambda.Parameters)})")} => {Write(lambda.Body, Precedence.Lambda)}";
    }

    private string Call(MethodCallExpression call)
    {
        if (call.Method.DeclaringType.IsEFMarkers())
        {
            return call.Arguments is [var owner, var name] && CapturedValues.TryEvaluate(name, out var property)
                ? $"{Receiver(owner)}{property}"
                : Write(call.Arguments[0], Precedence.Primary);
        }

        if (call is { Method: { IsSpecialName: true, Name: "get_Item" or "get_Chars" }, Object: { } indexed })
        {
            return $"{(IsRow(indexed) ? "" : Write(indexed, Precedence.Primary))}[{List(call.Arguments)}]";
        }

        var isExtension = call.Method.IsDefined(typeof(ExtensionAttribute), inherit: false);
        var receiver = isExtension ? call.Arguments[0] : call.Object;

        // A call in an expression tree spells out the optional arguments that its author left off.
        var arguments = call.Arguments.Zip(call.Method.GetParameters()).Skip(isExtension ? 1 : 0).Reverse()
            .SkipWhile(
                argument => argument.First is ConstantExpression given && IsDefault(given.Value, argument.Second))
            .Reverse().Select(argument => argument.First);
        var types = call is { Method.IsGenericMethod: true, Method.Name: "OfType" or "Cast" or "Set" }
            ? $"<{LiteralText.NameOf(call.Method.GetGenericArguments()[0])}>"
            : "";
        return $"{(receiver is null ? $"{LiteralText.NameOf(call.Method.DeclaringType!)}." : Receiver(receiver))}{call.Method.Name}{types}({List(arguments)})";
    }

    /// <summary>What stands before a member's name: nothing for the row itself, a closure or the caller's own object.</summary>
    private string Receiver(Expression owner) =>
        IsRow(owner) || owner.Type.IsEFFunctions()
            || (owner is ConstantExpression && LiteralText.Of(owner, null) is null)
            ? ""
        : owner is MemberExpression && LiteralText.Of(owner, null) == "null" ? $"{Primary(owner)}."
        : $"{Write(owner, Precedence.Primary)}.";

    private bool IsRow(Expression node) =>
        WithoutCasts(
            node is UnaryExpression { NodeType: ExpressionType.TypeAs } cast
                ? cast.Operand
                : node) is ParameterExpression row
            && !_inner.Contains(row);

    private string List(IEnumerable<Expression> nodes) =>
        string.Join(", ", nodes.Select(node => Write(node, Precedence.Lambda)));
}
