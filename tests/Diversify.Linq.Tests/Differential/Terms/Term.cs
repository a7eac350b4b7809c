using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Tests.Differential;

/// <summary>An expression on a row, how it reads, and its meaning written apart from it in plain C#.</summary>
internal sealed record Term<TMeaning>(string Text, Expression Body, Func<Item, TMeaning> Meaning);

internal static class Term
{
    /// <summary>Stands for the row in every term's body.</summary>
    public static readonly ParameterExpression Row = Expression.Parameter(typeof(Item), "x");

    public static Term<TMeaning> Of<TValue, TMeaning>(
        Expression<Func<Item, TValue>> lambda, Func<Item, TMeaning> meaning, string text) =>
        new(Prose.BodyOf(text), ReplacingExpressionVisitor.Replace(lambda.Parameters[0], Row, lambda.Body), meaning);

    /// <summary>A value as a captured variable, which EF sends as a parameter.</summary>
    public static Expression Captured(object value, Type type)
    {
        var box = Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(type), value);
        return Expression.Field(Expression.Constant(box), nameof(StrongBox<>.Value));
    }

    public static Expression Captured(object value) => Captured(value, value.GetType());

    public static Type Unwrapped(this Type type) => Nullable.GetUnderlyingType(type) ?? type;

    public static Expression As<TValue>(this Expression value) =>
        value.Type == typeof(TValue) ? value : Expression.Convert(value, typeof(TValue));

    /// <summary>Calls the overload of a degree that the compiler would choose.</summary>
    public static Expression Degree(Type owner, string name, Expression value, params object[] arguments)
    {
        Expression[] all = [value, .. arguments.Select(Captured)];
        var method = owner.GetMethods()
            .Where(method => method.Name == name && method.GetGenericArguments().Length == 1)
            .Select(method => method.MakeGenericMethod(value.Type.Unwrapped()))
            .Single(method => method.GetParameters().Select(p => p.ParameterType).SequenceEqual(all.Select(a => a.Type)));
        return Expression.Call(method, all);
    }
}
