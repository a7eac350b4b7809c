using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace Diversify.Linq.Tests.Differential;

/// <summary>What trailing LINQ can use besides the results: other tables, and a small number.</summary>
internal sealed record Around(IQueryable<Maker> Makers, IQueryable<Note> Notes, int N);

/// <summary>LINQ after an operator. Its naive answer is the same LINQ on a list, run by .NET alone.</summary>
internal sealed record Tail<TResult>(string Text, Expression<Func<IQueryable<TResult>, Around, object?>> Marked)
{
    private Func<IQueryable<TResult>, Around, object?>? _run;

    /// <summary>False where SQL leaves the order of the rows open.</summary>
    public bool IsOrdered { get; init; } = true;

    /// <summary>True where the library promises an answer although plain EF may have none.</summary>
    public bool IsPromised { get; init; }

    /// <summary>True where the query starts at another table, so that EF runs it and not the library.</summary>
    public bool IsSubquery { get; init; }

    public object? Run(IQueryable<TResult> results, Around around)
    {
        _run ??= new Binder(typeof(Item)).VisitAndConvert(Marked, nameof(Run)).Compile();
        return _run(results, around);
    }
}

/// <summary>The trailing LINQ for results of any type that have an Item and a Score.</summary>
internal static class Tails<TResult, T>
    where TResult : class
    where T : class
{
    /// <summary>The first is no LINQ at all. Scores are compared with a number that no score comes close to.</summary>
    public static readonly Tail<TResult>[] All =
    [
        Of((q, c) => q),
        Of((q, c) => q.Take(c.N)),
        Of((q, c) => q.Skip(c.N).Take(3)),
        Of((q, c) => q.Where(r => r.Row().Rooms >= c.N)),
        Of((q, c) => q.Where(r => r.Score() > 0.4137).Take(c.N)),
        Of((q, c) => q.Take(5).Where(r => r.Row().Deposit > 1)),
        Of((q, c) => q.Where(r => r.Row().Maker != null && r.Row().Maker.Stars > 1)),
        Of((q, c) => q.OrderBy(r => r.Row().Rooms).ThenByDescending(r => r.Row().Article)),
        Of((q, c) => q.Take(6).OrderByDescending(r => r.Row().Article).Skip(1)),
        Of((q, c) => q.Select(r => r.Item<T>())),
        Of((q, c) => q.Select(r => r.Item<T>()).Where(x => x.Row().Flag).Take(c.N)),
        Of((q, c) => q.Select(r => new { r.Row().Article, r.Row().Price, Fit = r.Score() })),
        Of((q, c) => q.Select(r => new { r.Row().Title, Fit = r.Score() })),
        Of((q, c) => q.Take(c.N).Select(r => r.Row().City)),
        Of((q, c) => q.Select(r => r.Item<T>()).Select(x => x.Row().Title + "!").Skip(1)),
        Of((q, c) => q.OrderBy(r => r.Row().Title).Select(r => r.Row().Rooms)),
        Of((q, c) => q.Where(r => r.Row().Title == "loft" || r.Score() > 0.4137).Select(r => r.Row().Title)),
        Of((q, c) => q.Select(r => new { r.Row().Year, Land = r.Row().Maker == null ? "" : r.Row().Maker.Country })),
        Of((q, c) => q.Select(r => new { r.Row().Seal.Cost, Heavy = r.Row().Parts.Count(p => p.Weight > 1) })),
        Of((q, c) => q.Select(r => r.Item<T>()).Select(x => x.Row().Maker == null ? -1 : x.Row().Maker.Stars)),
        Of((q, c) => q
            .Select(r => new { Found = r.Item<T>(), Fit = r.Score() })
            .Select(p => new { p.Fit, Ids = p.Found.Row().Parts.OrderBy(t => t.Id).Select(t => t.Weight).ToList() })),
        Of((q, c) => q.Join(c.Makers, r => r.Row().MakerId, m => m.Id, (r, m) => new { r.Row().Article, m.Stars })),
        Unordered((q, c) => q
            .Take(c.N)
            .Join(c.Notes, r => r.Row().Article, n => n.About, (r, n) => new { n.Id, Fit = r.Score() })),
        Unordered((q, c) => q
            .GroupJoin(c.Notes, r => r.Row().Article, n => n.About, (r, notes) => new { r, notes })
            .SelectMany(p => p.notes.DefaultIfEmpty(), (p, n) => new { p.r.Row().Article, Note = n == null ? 0 : n.Id })),
        Of((q, c) => q.LeftJoin(
            c.Makers,
            r => r.Row().MakerId,
            m => m.Id,
            (r, m) => new { r.Row().Article, Stars = m == null ? -1 : m.Stars })),
        Unordered((q, c) => c.Notes.Join(q.Take(4), n => n.About, r => r.Row().Article, (n, r) => n.Id))
            with { IsSubquery = true },
        Unordered((q, c) => q.Take(c.N).SelectMany(r => r.Row().Parts, (r, p) => new { r.Row().Article, p.Cost })),
        Unordered((q, c) => q.GroupBy(r => r.Row().Rooms).Select(g => new { g.Key, Count = g.Count() })),
        Unordered((q, c) => q.GroupBy(r => r.Row().Rooms, r => r.Item<T>()).Select(g => g.First())),
        Unordered((q, c) => q.GroupBy(r => r.Row().City).Select(g => g.First().Row().Article)),
        Of((q, c) => q.DistinctBy(r => r.Row().Rooms)) with { IsPromised = true },
        Of((q, c) => q.DistinctBy(r => r.Row().Maker)) with { IsPromised = true },
        Unordered((q, c) => q.Take(3).Select(r => r.Item<T>()).Union(q.Skip(c.N).Select(r => r.Item<T>()))),
        Unordered((q, c) => q.Select(r => r.Item<T>()).Except(q.Take(c.N).Select(r => r.Item<T>()))),
        Unordered((q, c) => q.Take(c.N).Concat(q.Take(2))),
        Unordered((q, c) => q.Select(r => r.Row().Article).Except(c.Notes.Select(n => n.About))),
        Unordered((q, c) => q.Select(r => r.Row().Title).Distinct()),
        Of((q, c) => q.Select(r => r.Row().Title).FirstOrDefault()),
        Of((q, c) => q.Count()),
        Of((q, c) => q.Count(r => r.Row().Flag)),
        Of((q, c) => q.Sum(r => r.Score())),
        Of((q, c) => q.Take(c.N).Sum(r => r.Row().Rooms)),
        Of((q, c) => q.Any(r => r.Row().Rooms == c.N)),
        Of((q, c) => q.FirstOrDefault()),
        Of((q, c) => q.Select(r => r.Item<T>()).FirstOrDefault(x => x.Row().Rooms < c.N)),
    ];

    private static Tail<TResult> Of(
        Expression<Func<IQueryable<TResult>, Around, object?>> linq,
        [CallerArgumentExpression(nameof(linq))] string text = "") => new(Prose.BodyOf(text), linq);

    private static Tail<TResult> Unordered(
        Expression<Func<IQueryable<TResult>, Around, object?>> linq,
        [CallerArgumentExpression(nameof(linq))] string text = "") => Of(linq, text) with { IsOrdered = false };
}
