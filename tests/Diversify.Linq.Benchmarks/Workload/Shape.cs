namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>One line of an answer: a row's id and score, or a name and a count.</summary>
public readonly record struct Line(string Key, double Value)
{
    public static Line Of(int id, double score) => new($"{id}", score);

    public static List<Line> Of(Task<FacetCounts> counts) =>
        ByName(counts.GetAwaiter().GetResult().Facets.SelectMany(facet => facet.Value, (_, value) => new Line(value.Term, value.Count)));

    /// <summary>The counts above zero, in one order.</summary>
    public static List<Line> ByName(IEnumerable<Line> counts) =>
        [.. counts.Where(line => line.Value > 0).OrderBy(line => line.Key, StringComparer.Ordinal)];
}

/// <summary>A kind of query. <paramref name="At"/> makes one from a random point.</summary>
public sealed record Shape(string Name, Func<Draw, Query> At)
{
    public static IEnumerable<Shape> All =>
        [.. FuzzyShapes.All, .. NearestShapes.All, .. ChoosingShapes.All, .. ShapingShapes.All, .. CatalogueShapes.All, .. SearchShapes.All];

    /// <summary>Shapes with the same seed have the same points.</summary>
    public string Seed { get; init; } = Name;

    public int Tenant { get; init; } = Stock.LargeTenant;

    /// <summary>Whether it runs on the copy of the products that has text indexes.</summary>
    public bool Searches { get; init; }

    public MarketDb Open(Engine engine, string connectionString, bool inMemory = false)
    {
        var db = MarketDb.Open(engine, connectionString, Searches, inMemory);
        db.Tenant = Tenant;
        return db;
    }

    /// <summary>The same queries on every run, whichever other shapes there are.</summary>
    public List<Query> Queries(int count)
    {
        var draw = new Draw(Seed.Aggregate(17, (hash, letter) => unchecked((hash * 31) + letter)));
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

    public static int IdOf(object row) => row switch
    {
        Home home => home.Id,
        Product product => product.Id,
        _ => ((Diamond)row).Id,
    };
}

public sealed record Plan(IReadOnlyList<ExplainedStatement> Statements, string? Advice)
{
    public static Plan Of<TRow>(Explanation<TRow> explanation) => new(explanation.Statements, explanation.IndexAdvice);
}
