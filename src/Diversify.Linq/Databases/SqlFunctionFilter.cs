using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Databases;

/// <summary>Stops EF from evaluating a list of weights on the client, before the translator sees it.</summary>
internal sealed class SqlFunctionFilter : IEvaluatableExpressionFilterPlugin
{
    public bool IsEvaluatableExpression(Expression expression) =>
        expression is not MethodCallExpression { Method: { Name: nameof(SqlFunctions.Prepend), DeclaringType: var owner } }
            || owner != typeof(SqlFunctions);
}
