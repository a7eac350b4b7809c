using System.Collections;
using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Tests;

/// <summary>Runs queries on one provider, and keeps the SQL that another context makes of each. They may start from the set of either.</summary>
public sealed class Mirror(IQueryable real, IQueryable twin, List<string> statements) : IQueryProvider
{
    public IQueryable CreateQuery(Expression expression) => throw new NotSupportedException();

    public IQueryable<T> CreateQuery<T>(Expression expression) => new Query<T>(this, expression);

    public object? Execute(Expression expression) => throw new NotSupportedException();

    public TResult Execute<TResult>(Expression expression) => throw new NotSupportedException();

    private IEnumerator<T> Run<T>(Expression expression)
    {
        statements.Add(new Rooted(twin).Query<T>(expression).ToQueryString());
        return new Rooted(real).Query<T>(expression).GetEnumerator();
    }

    private sealed class Rooted(IQueryable set) : ExpressionVisitor
    {
        public IQueryable<T> Query<T>(Expression expression) => set.Provider.CreateQuery<T>(Visit(expression));

        protected override Expression VisitExtension(Expression node) => node is EntityQueryRootExpression ? set.Expression : node;
    }

    private sealed class Query<T>(Mirror mirror, Expression expression) : IQueryable<T>
    {
        public Type ElementType => typeof(T);

        public Expression Expression => expression;

        public IQueryProvider Provider => mirror;

        public IEnumerator<T> GetEnumerator() => mirror.Run<T>(expression);

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
