using System.Linq.Expressions;
using static Diversify.Linq.Benchmarks.Workload.Tolerances;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>Boosts, caps, fusion and facets.</summary>
public static class ShapingShapes
{
    private static readonly Vocabulary<Home> Facets = Vocabulary.For<Home>()
        .Category(h => h.Zip).Category(h => h.Bedrooms).Category(h => h.Condition).Category(h => h.Grade);

    public static IEnumerable<Shape> All =>
    [
        new("Boost after Fuzzy", draw => BoostedFuzzy(draw.Home())),
        new("Boost after RankBy", draw => BoostedColumn(draw.Home())),
        new("AtMostPer, many keys", draw => Capped(draw.Home(), nameof(Home.Zip), h => h.Zip)),
        new("AtMostPer, key with rare values", draw => Capped(draw.Home(), nameof(Home.Condition), h => h.Condition)),
        new("Fuse two rankings of 100", draw => Fused(draw.Home())),
        new("Facet counts, two ticked", draw => Counted(draw.Home())),
        new("Facet counts over a ranking", draw => Counted(draw.Home(), tolerance: 8_192)),
        new("Facet counts over a wide ranking, rare ticks", draw => Counted(draw.Home(), 524_288, bedrooms: 7)),
    ];

    // Whole bounds let an index serve the range. SQLite would take it however wide it is, which adding 0 prevents.
    private static IQueryable<Home> PricedAround(MarketDb db, Home like, int tolerance = (int)Prices)
    {
        var (low, high) = (like.Price - tolerance, like.Price + tolerance);
        return db.Database.IsSqlite() && tolerance >= Prices
            ? db.Homes.Where(h => h.Price + 0 > low && h.Price + 0 < high)
            : db.Homes.Where(h => h.Price > low && h.Price < high);
    }

    private static Query BoostedFuzzy(Home like)
    {
        double price = like.Price, year = like.YearBuilt;
        return Query.Rows(
            db => PricedAround(db, like)
                .Top(h => (1 - (Math.Abs(h.Price - price) / Prices))
                    * (0.75 + (0.25 * Math.Max(0, 1 - (Math.Abs(h.YearBuilt - year) / Years))))),
            db => db.Homes
                .Fuzzy(h => h.Price.IsAbout(price, Prices))
                .Boost(h => h.YearBuilt.IsAbout(year, Years), weight: 0.25)
                .Take(10));
    }

    private static Query BoostedColumn(Home like)
    {
        var zip = like.Zip;
        return Query.Rows(
            db => db.Homes.Top(h => h.Area * (h.Zip == zip ? 1 : 0.5)),
            db => db.Homes.RankBy(h => h.Area).Boost(h => h.Zip == zip).Take(10));
    }

    private static Query Capped<TKey>(Home like, string column, Expression<Func<Home, TKey>> key)
    {
        double price = like.Price, area = like.Area;
        return Query.Rows(
            db => Plain.Cap(db, column, most: 2, [("Price", price, Prices), ("Area", area, Areas)]),
            db => db.Homes
                .Fuzzy(h => h.Price.IsAbout(price, Prices) && h.Area.IsAbout(area, Areas), alpha: 0.3)
                .AtMostPer(key, 2)
                .Take(10));
    }

    private static Query Counted(Home like, int tolerance = 0, int? bedrooms = null)
    {
        var (zip, price, isRanked) = (like.Zip, like.Price, tolerance > 0);
        bedrooms ??= like.Bedrooms;
        string[] ticked = [$"Zip={zip}", $"Bedrooms={bedrooms}"];
        return new(
            db =>
            {
                var homes = isRanked ? PricedAround(db, like, tolerance) : db.Homes;
                var passing = homes.Where(h => h.Zip == zip && h.Bedrooms == bedrooms);
                return Line.ByName(
                [
                    .. Plain.Facet(homes.Where(h => h.Bedrooms == bedrooms), "Zip", h => h.Zip),
                    .. Plain.Facet(homes.Where(h => h.Zip == zip), "Bedrooms", h => h.Bedrooms),
                    .. Plain.Facet(passing, "Condition", h => h.Condition),
                    .. Plain.Facet(passing, "Grade", h => h.Grade),
                ]);
            },
            db => Line.Of(isRanked
                ? db.Homes.Fuzzy(h => h.Price.IsAbout((double)price, tolerance)).CountFacetsAsync(Facets, ticked)
                : db.Homes.CountFacetsAsync(Facets, ticked)));
    }

    private static Query Fused(Home like)
    {
        double price = like.Price, area = like.Area;
        return Query.Rows(
            db =>
            {
                IQueryable<Home>[] sides =
                [
                    PricedAround(db, like).OrderBy(h => Math.Abs(h.Price - price)).ThenBy(h => h.Id),
                    db.Homes.Where(h => h.Area > area - Areas && h.Area < area + Areas)
                        .OrderBy(h => Math.Abs(h.Area - area)).ThenBy(h => h.Id),
                ];
                var fused = sides.SelectMany(side => side.Select(h => h.Id).Take(100).ToList().Index())
                    .GroupBy(row => row.Item, (id, rows) => (Id: id, Score: rows.Sum(row => 0.5 * 61 / (61 + row.Index))))
                    .OrderByDescending(row => row.Score)
                    .ThenBy(row => row.Id);
                return Plain.Load(db, [.. fused.Take(10)]);
            },
            db => db.Homes.Fuzzy(h => h.Price.IsAbout(price, Prices)).Take(100)
                .Fuse(db.Homes.Fuzzy(h => h.Area.IsAbout(area, Areas)).Take(100))
                .Take(10));
    }
}
