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
    public static bool TryRead(Expression node, out object? value)
    {
        value = null;
        switch (node)
        {
            case ConstantExpression constant:
                value = constant.Value;
                return true;
            case MemberExpression { Member: FieldInfo field, Expression: var owner }:
                object? instance = null;
                if (owner is not null && !(TryRead(owner, out instance) && instance is not null))
                {
                    return false;
                }

                value = field.GetValue(instance);
                return true;
            case UnaryExpression { NodeType: ExpressionType.Convert } conversion when conversion.Type == typeof(double):
                if (!TryRead(conversion.Operand, out var number)
                    || number is not (int or long or short or float or double or decimal))
                {
                    return false;
                }

                value = NumberLine.OfBoxed(number);
                return true;
            case MethodCallExpression { Object: null, Arguments: [var argument] } call
                when call.Type == typeof(TimeSpan)
                && call.Method.DeclaringType == typeof(TimeSpan):
                value = TryRead(argument, out var amount)
                    ? call.Method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [amount], null)
                    : null;
                return value is not null;
            default:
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
