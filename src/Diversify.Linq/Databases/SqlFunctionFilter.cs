using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Databases;

/// <summary>Stops EF from evaluating a list of weights or an opaque value on the client, before the translator sees it.</summary>
internal sealed class SqlFunctionFilter : IEvaluatableExpressionFilterPlugin
{
    public bool IsEvaluatableExpression(Expression expression) =>
        expression is not MethodCallExpression { Method.Name: nameof(SqlFunctions.Prepend) or nameof(SqlFunctions.Opaque) } call
            || call.Method.DeclaringType != typeof(SqlFunctions);
}
