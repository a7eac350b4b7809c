namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>One line of an answer: a row's id and score, or a name and a count.</summary>
public readonly record struct Line(string Key, double Value)
{
    public static Line Of(int id, double score) => new($"{id}", score);
}

/// <summary>A kind of query. <paramref name="At"/> makes one from a random point.</summary>
public sealed record Shape(string Name, Func<Draw, Query> At)
{
    /// <summary>The same queries on every run, whichever other shapes there are.</summary>
    public List<Query> Queries(int count)
    {
        var draw = new Draw(Name.Aggregate(17, (hash, letter) => unchecked((hash * 31) + letter)));
        return [.. Enumerable.Range(0, count).Select(_ => At(draw))];
    }
}

/// <summary>One question, asked in plain EF and with the library.</summary>
public sealed record Query(
    Func<MarketDb, List<Line>> Plain,
    Func<MarketDb, List<Line>> Ours,
    Func<MarketDb, Task<Plan>>? Explain = null)
{
    public static Query Rows<T>(Func<MarketDb, List<Line>> plain, Func<MarketDb, IQueryable<Scored<T>>> ours) => new(
        plain,
        db => [.. ours(db).AsEnumerable().Select(row => Line.Of(IdOf(row.Item), row.Score))],
        async db => Plan.Of(await ours(db).ExplainAsync()));

    /// <summary>A count cannot be explained, so the plan is that of reading the counted rows.</summary>
    public static Query Count<T>(Func<MarketDb, int> plain, Func<MarketDb, IQueryable<Scored<T>>> ours) => new(
        db => [new("count", plain(db))],
        db => [new("count", ours(db).Count())],
        async db => Plan.Of(await ours(db).ExplainAsync()));

    public static int IdOf(object row) => row is Home home ? home.Id : ((Diamond)row).Id;
}

public sealed record Plan(IReadOnlyList<ExplainedStatement> Statements, string? Advice)
{
    public static Plan Of<TRow>(Explanation<TRow> explanation) => new(explanation.Statements, explanation.IndexAdvice);
}
