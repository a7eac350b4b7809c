using System.Linq.Expressions;
using static Diversify.Linq.Benchmarks.Workload.Tolerances;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>Scattering, diversifying, relaxing and exploring.</summary>
public static class ChoosingShapes
{
    private static readonly Similarity<Home> Variety =
        Similarity.For<Home>().Category(h => h.Zip).Number(h => h.YearBuilt, Years);

    private static readonly Vocabulary<Home> Facets = Vocabulary.For<Home>()
        .Category(h => h.Zip).Category(h => h.Bedrooms).Category(h => h.Condition).Category(h => h.YearBuilt);

    public static IEnumerable<Shape> All =>
    [
        new("ScatteredOn, indexed", draw => Scattered(draw.Home(), nameof(Home.Zip), h => h.Zip)),
        new("ScatteredOn, no index", draw => ScatteredUnindexed(draw.Home())),
        new("ScatteredOn, 30 of 70 groups, wide and no index", draw => ScatteredWidely(draw.Home())),
        new("ScatteredOn, key with rare values", draw => Scattered(draw.Home(), "Condition", h => h.Condition)),
        new("Diversify a pool of 200", draw => Diversified(draw.Home(), pool: 200)),
        new("Diversify with no pool", draw => Diversified(draw.Home(), pool: null)),
        new("Relax, five conditions", draw => Relaxed(draw.Home())),
        new("Explore, four facets", _ => TermCounts(homes => homes)),
        new("Explore, four facets after a Where", draw =>
        {
            var price = draw.Home().Price;
            return TermCounts(homes => homes.Where(h => h.Price >= price - 25_000 && h.Price <= price + 25_000));
        }),
    ];

    // ROW_NUMBER knows no limit on the loss, so ours has none either.
    private static Query Scattered<TKey>(
        Home like, string column, Expression<Func<Home, TKey>> key) => Query.Rows(
        db => Plain.Scatter(db, column, [("Price", like.Price, Prices), ("Area", like.Area, Areas)]),
        db => Matches(db, like.Price, like.Area, alpha: 0.3).ScatteredOn(key, k: 10, maxLoss: 1));

    private static Query ScatteredUnindexed(Home like)
    {
        double area = like.NeighbourArea, lot = like.NeighbourLot;
        return Query.Rows(
            db => Plain.Scatter(db, "YearBuilt", [("NeighbourArea", area, Areas), ("NeighbourLot", lot, Lots)]),
            db => db.Homes
                .Fuzzy(h => h.NeighbourArea.IsAbout(area, Areas) && h.NeighbourLot.IsAbout(lot, Lots), alpha: 0.3)
                .ScatteredOn(h => h.YearBuilt, k: 10, maxLoss: 1));
    }

    private static Query ScatteredWidely(Home like)
    {
        double area = like.NeighbourArea, lot = like.NeighbourLot;
        return Query.Rows(
            db => Plain.Scatter(db, "Zip", [("NeighbourArea", area, 2 * Areas), ("NeighbourLot", lot, 4 * Lots)], k: 30),
            db => db.Homes
                .Fuzzy(h => h.NeighbourArea.IsAbout(area, 2 * Areas) && h.NeighbourLot.IsAbout(lot, 4 * Lots), alpha: 0.3)
                .ScatteredOn(h => h.Zip, k: 30, maxLoss: 1));
    }

    private static Query Diversified(Home like, int? pool)
    {
        double price = like.Price, area = like.Area;
        return Query.Rows(
            db =>
            {
                var ranked = db.Homes
                    .Select(h => new Candidate
                    {
                        Id = h.Id,
                        Score = Math.Min(
                            1 - (Math.Abs(h.Price - price) / Prices), 1 - (Math.Abs(h.Area - area) / Areas)),
                        Zip = h.Zip,
                        YearBuilt = h.YearBuilt,
                    })
                    .Where(row => row.Score > 0)
                    .OrderByDescending(row => row.Score)
                    .ThenBy(row => row.Id);
                return Plain.Mmr(db, [.. pool is { } size ? ranked.Take(size) : ranked], Years);
            },
            db => (pool is { } size ? Matches(db, price, area).Take(size) : Matches(db, price, area))
                .Diversify(10, Strategy.Mmr(), Variety));
    }

    // The method chooses among rows that meet equally many conditions, so only scores are compared.
    private static Query Relaxed(Home like)
    {
        var (zip, price, area) = (like.Zip, like.Price, like.Area * 3 / 2);
        IQueryable<Relaxed<Home>> Ours(MarketDb db) => db.Homes.Relax(
            h => h.Zip == zip && h.Price <= price && h.Area >= area && h.Waterfront && h.YearBuilt >= 2000,
            k: 10,
            diversity: 0);
        return new(
            db => db.Homes
                .Top(h => ((h.Zip == zip ? 1 : 0) + (h.Price <= price ? 1 : 0) + (h.Area >= area ? 1 : 0)
                    + (h.Waterfront ? 1 : 0) + (h.YearBuilt >= 2000 ? 1 : 0)) / 5.0)
                .ConvertAll(line => line with { Key = "row" }),
            db => [.. Ours(db).AsEnumerable().Select(row => new Line("row", row.Score))],
            async db => Plan.Of(await Ours(db).ExplainAsync()));
    }

    private static Query TermCounts(Func<IQueryable<Home>, IQueryable<Home>> filter) => new(
        db => ByName(
        [
            .. Plain.Facet(filter(db.Homes), "Zip", h => h.Zip),
            .. Plain.Facet(filter(db.Homes), "Bedrooms", h => h.Bedrooms),
            .. Plain.Facet(filter(db.Homes), "Condition", h => h.Condition),
            .. Plain.Facet(filter(db.Homes), "YearBuilt", h => h.YearBuilt),
        ]),
        db => CountTermsAsync(filter(db.Homes)).GetAwaiter().GetResult());

    private static async Task<List<Line>> CountTermsAsync(IQueryable<Home> homes)
    {
        var everything = await homes.Explore(Facets).QueryAsync([]);
        return ByName((await everything.CountTermsAsync()).Select(term => new Line(term.Key, term.Value)));
    }

    private static List<Line> ByName(IEnumerable<Line> counts) =>
        [.. counts.OrderBy(line => line.Key, StringComparer.Ordinal)];

    private static IQueryable<Scored<Home>> Matches(MarketDb db, double price, double area, double alpha = 0) =>
        db.Homes.Fuzzy(h => h.Price.IsAbout(price, Prices) && h.Area.IsAbout(area, Areas), alpha);
}
