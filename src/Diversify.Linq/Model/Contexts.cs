using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Model;

/// <summary>Finds the context that a query runs on, by a query that reads no table.</summary>
internal static class Contexts
{
    private static readonly Expression Current = new CurrentContext();

    /// <summary>Null unless EF runs the query.</summary>
    public static DbContext? Of(Expression query, IQueryProvider? provider) => query.Root() switch
    {
        QueryRootExpression { QueryProvider: { } own } => own.Execute<DbContext>(Current),
        QueryRootExpression => provider?.Execute<DbContext>(Current),

        // A table-valued function.
        MethodCallExpression { Object: { } owner } when CapturedValues.TryRead(owner, out var value) =>
            value as DbContext,
        _ => null,
    };

    /// <summary>A node that EF's visitors pass over, and that reads the running query's context once it is compiled.</summary>
    private sealed class CurrentContext : Expression
    {
        public override ExpressionType NodeType => ExpressionType.Extension;

        public override Type Type => typeof(DbContext);

        public override bool CanReduce => true;

        public override Expression Reduce() =>
            Property(QueryCompilationContext.QueryContextParameter, nameof(QueryContext.Context));

        // Showing the parameter stops EF from evaluating the node before there is a query.
        protected override Expression VisitChildren(ExpressionVisitor visitor)
        {
            visitor.Visit(QueryCompilationContext.QueryContextParameter);
            return this;
        }
    }
}
