using Diversify.Linq.Degrees;
using Diversify.Linq.Fuzzy;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Diversify.Linq.Querying;

/// <summary>Rewrites degrees, <c>Fuzzy</c> and <c>RankBy</c> into plain LINQ in queries that bypass our provider.</summary>
/// <remarks>A translator plug-in cannot do this: EF never offers it the operators of <see cref="Degree"/>.</remarks>
internal sealed class DiversifyInterceptor : IQueryExpressionInterceptor
{
    public Expression QueryCompilationStarting(Expression queryExpression, QueryExpressionEventData eventData)
    {
        var query = new RankingRewriter(eventData.Context).Visit(queryExpression);
        return new DegreeRewriter(
            new DegreeContext(new Schema(query, context: eventData.Context), Logic.MinMax, Values.Hidden)).Visit(query);
    }

    private sealed class RankingRewriter(DbContext? context) : ExpressionVisitor
    {
        protected override Expression VisitMethodCall(MethodCallExpression node)
        {
            if (node.Chain().FirstOrDefault(Operators.IsOurs) is not { } ours)
            {
                return base.VisitMethodCall(node);
            }

            if (!Operators.IsFormula(ours) || QueryShape.Read(node) is not { IsOneStatement: true } shape)
            {
                throw new NotSupportedException(
                    $"This use of {ours.Method.Name} takes several statements, "
                    + "so it cannot be part of a compiled query or a subquery. "
                    + "Run it as a query of its own, and pass on its results.");
            }

            var source = new QuerySource(shape.Source, context: context);
            shape = TailRewriter.Tighten(shape, source) is { IsOneStatement: true } tight
                && !Tail.EndsInGroups(shape.Tail)
                ? tight
                : shape;
            return Visit(
                new RankedSql(shape, source, FormulaRanking.Read(shape, source, Values.Hidden))
                    .Ranked()
                    .Then(shape.Tail));
        }
    }
}
