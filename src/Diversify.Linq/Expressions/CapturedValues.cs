using System.Reflection;
using System.Runtime.CompilerServices;

namespace Diversify.Linq.Expressions;

/// <summary>Reads the parts of a lambda that do not depend on the row.</summary>
internal static class CapturedValues
{
    /// <summary>Evaluates an expression, unless it depends on a row, a query or a parameter that EF has hidden.</summary>
    public static bool TryEvaluate(Expression node, out object? value)
    {
        if (TryRead(node, out value))
        {
            return true;
        }

        if (!IsClosed(node))
        {
            return false;
        }

        value = Expression.Lambda<Func<object?>>(SpanCalls.Remove(node).ConvertTo(typeof(object)))
            .Compile(preferInterpretation: true)();
        return true;
    }

    /// <summary>Reads constants and captured variables, and runs none of the caller's code.</summary>
    public static bool TryRead(Expression node, out object? value) => TryRead(node, isPeeking: false, out value);

    /// <summary>Also reads properties and the framework's own methods, for a plan. It calls none of the caller's, and never throws.</summary>
    public static bool TryPeek(Expression node, out object? value)
    {
        try
        {
            return TryRead(node, isPeeking: true, out value);
        }
        catch (Exception error) when (error is TargetException or TargetInvocationException or SystemException)
        {
            // The query may guard it by a test. If not, EF reports it.
            value = null;
            return false;
        }
    }

    /// <summary>Whether it is the same for every row: closed, or a parameter that EF has hidden.</summary>
    public static bool IsValue(Expression node) =>
        node.WithoutCasts().NodeType == ExpressionType.Extension || IsClosed(node);

    public static bool IsClosed(Expression node)
    {
        var finder = new OpenPartFinder();
        finder.Visit(node);
        return !finder.Found;
    }

    private static bool TryRead(Expression node, bool isPeeking, out object? value)
    {
        value = null;
        switch (node)
        {
            case ConstantExpression constant:
                value = constant.Value;
                return true;
            case MemberExpression { Expression: var owner, Member: var member } when isPeeking || member is FieldInfo:
                object? instance = null;
                var isOfNullable = owner is not null && owner.Type != owner.Type.NonNullable();
                if (owner is not null && (!TryRead(owner, isPeeking, out instance)
                    || (instance is null && !(isOfNullable && member.Name == nameof(Nullable<>.HasValue)))))
                {
                    return false;
                }

                value = isOfNullable ? member.Name == nameof(Nullable<>.HasValue) ? instance is not null : instance
                    : member is FieldInfo field ? field.GetValue(instance)
                    : ((PropertyInfo)member).GetValue(instance);
                return !(isPeeking && value is IQueryable);
            case UnaryExpression { NodeType: ExpressionType.Convert, Operand: var operand } when node.Type == typeof(double)
                || (isPeeking && node.Type == typeof(double?)):
                var isNumber = TryRead(operand, isPeeking, out value) && value is int or long or short or float or double or decimal;
                value = isNumber ? NumberLine.OfBoxed(value) : null;
                return isNumber || (isPeeking && TryPeekCode(node, out value));
            case UnaryExpression when isPeeking && node.Unwrapped() != node:
                return TryRead(node.Unwrapped(), isPeeking, out value);
            case MethodCallExpression { Object: null, Arguments: [var argument] } call
                when call.Type == typeof(TimeSpan) && call.Method.DeclaringType == typeof(TimeSpan):
                value = TryRead(argument, isPeeking, out var amount)
                    ? call.Method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [amount], null)
                    : null;
                return value is not null;
            case MethodCallExpression { Method.Name: "Parameter" or "Constant", Arguments: [var only] } marker
                when isPeeking && marker.Method.DeclaringType.IsEFMarkers():
                return TryRead(only, isPeeking, out value);
            case MethodCallExpression { Method.Name: "op_Implicit", Type.IsByRefLike: true, Arguments: [var array] } when isPeeking:
                return TryRead(array, isPeeking, out value);
            default:
                return isPeeking && TryPeekCode(node, out value);
        }
    }

    private static bool TryPeekCode(Expression node, out object? value)
    {
        value = null;
        return !node.Contains(part => part is ParameterExpression or InvocationExpression
            || (part is MethodCallExpression call && !call.Method.DeclaringType!.IsSystem())) && TryEvaluate(node, out value);
    }

    private sealed class OpenPartFinder : ExpressionVisitor
    {
        private readonly List<ParameterExpression> _bound = [];

        public bool Found { get; private set; }

        public override Expression? Visit(Expression? node)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            Found = Found || node switch
            {
                null => false,
                ParameterExpression parameter => !_bound.Contains(parameter),
                { NodeType: ExpressionType.Extension } => true,
                MethodCallExpression call when call.Method.DeclaringType.IsEFMarkers() => true,
                _ => node.Type.IsEFFunctions() || node.IsQuery(),
            };
            return Found ? node : base.Visit(node);
        }

        protected override Expression VisitLambda<TDelegate>(Expression<TDelegate> node)
        {
            _bound.AddRange(node.Parameters);
            return base.VisitLambda(node);
        }
    }
}
