using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Tests.Differential;

/// <summary>The random choices of one case, limited to what its source offers.</summary>
internal sealed class Draw<T>(Random random, Source<T> source)
    where T : class
{
    private static readonly ParameterExpression Row = Expression.Parameter(typeof(T), "x");

    public Random Random => random;

    public Source<T> Source => source;

    /// <summary>The properties that the case reads, and other traits by which a refusal may be expected.</summary>
    public HashSet<string> Traits { get; } = [source.Name, source.Table.Name];

    public Term<TMeaning> Column<TMeaning>(Term<TMeaning>[] columns) =>
        random.OneOf([.. columns.Where(column => Offers(Marked(column.Body)))]);

    public bool Offers<TMeaning>(Term<TMeaning>[] columns) => columns.Any(column => Offers(Marked(column.Body)));

    public bool Offers(Expression marked)
    {
        var binder = new Binder(source.Table);
        binder.Visit(marked);
        return binder.Succeeded;
    }

    /// <summary>A term's body as a lambda on the source's rows.</summary>
    public LambdaExpression Lambda(Expression body)
    {
        var binder = new Binder(source.Table);
        var bound = binder.Visit(Marked(body));
        Traits.UnionWith(binder.Properties);
        return Expression.Lambda(bound, Row);
    }

    public Expression<Func<T, TValue>> Lambda<TValue>(Expression body) =>
        (Expression<Func<T, TValue>>)Lambda(body.As<TValue>());

    /// <summary>Different rows of the source, to serve as examples or as shown.</summary>
    public Item[] Items(int count) =>
        [.. source.Naive(Store.List).OrderBy(_ => random.Next()).Take(count)];

    private static Expression Marked(Expression body) =>
        ReplacingExpressionVisitor.Replace(Term.Row, Expression.Call(typeof(Marks), nameof(Marks.Row), null, Row), body);
}

internal static class Draw
{
    /// <summary>Reads rows as an application would: from the source, with nothing more included.</summary>
    public static T[] Fetch<T>(this IQueryable<T> source, Item[] items)
    {
        var rows = source.AsEnumerable().ToDictionary(row => Answer.ArticleOf(row));
        return [.. items.Select(item => rows[item.Article])];
    }

    public static TValue OneOf<TValue>(this Random random, params TValue[] values) => values[random.Next(values.Length)];

    public static TValue[] Several<TValue>(this Random random, int least, int most, Func<TValue> next) =>
        [.. Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => next())];
}
