using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Playground.Tables;

namespace Playground.Queries;

/// <summary>Makes lambdas over a row class that exists only at run time.</summary>
internal static class Lambdas<T>
{
    /// <summary><c>r => r.Column</c></summary>
    public static Expression<Func<T, TValue>> Read<TValue>(Column column) => On<TValue, TValue>(column, value => value);

    /// <summary><c>r => r.Column == null</c></summary>
    public static Expression<Func<T, bool>> IsNull(Column column) => On<object?, bool>(column, value => value == null);

    /// <summary>Turns <c>x => x.IsAbout(a, b)</c> into <c>r => r.Column.IsAbout(a, b)</c>. Captured values still reach SQL as parameters.</summary>
    public static Expression<Func<T, TResult>> On<TValue, TResult>(Column column, Expression<Func<TValue, TResult>> template)
    {
        var row = Expression.Parameter(typeof(T), "r");
        var body = ReplacingExpressionVisitor.Replace(template.Parameters[0], Read(row, column, typeof(TValue)), template.Body);
        return Expression.Lambda<Func<T, TResult>>(body, row);
    }

    /// <summary>The same, for a template over two columns.</summary>
    public static Expression<Func<T, TResult>> On<TValue, TResult>(
        Column first, Column second, Expression<Func<TValue, TValue, TResult>> template)
    {
        var row = Expression.Parameter(typeof(T), "r");
        Expression[] reads = [Expression.Property(row, first.Property), Expression.Property(row, second.Property)];
        var body = new ReplacingExpressionVisitor(template.Parameters, reads).Visit(template.Body);
        return Expression.Lambda<Func<T, TResult>>(body, row);
    }

    /// <summary>Turns <c>r => body</c> and <c>x => x.Very()</c> into <c>r => body.Very()</c>.</summary>
    public static Expression<Func<T, TResult>> Then<TResult>(Expression<Func<T, TResult>> first, Expression<Func<TResult, TResult>> next) =>
        Expression.Lambda<Func<T, TResult>>(ReplacingExpressionVisitor.Replace(next.Parameters[0], first.Body, next.Body), first.Parameters);

    private static Expression Read(ParameterExpression row, Column column, Type type) =>
        Expression.Property(row, column.Property) is var read && type == typeof(object) && read.Type.IsValueType ? Expression.Convert(read, type) : read;
}
