using System.Reflection;

namespace Diversify.Linq.Planning;

/// <summary>Reads a query's captured values for an estimate. It calls none of the caller's methods, and never throws.</summary>
internal static class KnownValues
{
    public static bool TryRead(Expression node, out object? value)
    {
        try
        {
            return Read(node, out value);
        }
        catch (Exception error) when (error is TargetException or TargetInvocationException or SystemException)
        {
            // The query may guard it by a test. If not, EF reports it.
            value = null;
            return false;
        }
    }

    private static bool Read(Expression node, out object? value)
    {
        value = null;
        switch (node)
        {
            case ConstantExpression constant:
                value = constant.Value;
                return true;
            case ParameterExpression:
                return false;
            case MemberExpression { Expression: var owner, Member: var member }:
                object? instance = null;
                if (owner is not null
                    && (!Read(owner, out instance) || (instance is null && member.Name != "HasValue")))
                {
                    return false;
                }

                value = owner is not null && owner.Type != owner.Type.NonNullable()
                    ? member.Name == "HasValue" ? instance is not null : instance
                    : member is FieldInfo field ? field.GetValue(instance) : ((PropertyInfo)member).GetValue(instance);
                return value is not IQueryable;
            case UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast:
                return Read(cast.Operand, out value);
            case MethodCallExpression { Method.Name: "op_Implicit" or "Parameter" or "Constant", Arguments: [var only] }:
                return Read(only, out value);
            default:
                return !node.Contains(IsOpenOrOwnCode) && CapturedValues.TryEvaluate(node, out value);
        }
    }

    private static bool IsOpenOrOwnCode(Expression node) => node is ParameterExpression or InvocationExpression
        || (node is MethodCallExpression call && !call.Method.DeclaringType!.IsSystem());
}
