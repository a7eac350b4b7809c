using System.Linq.Expressions;
using static Diversify.Linq.Benchmarks.Workload.Tolerances;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>Graded conditions, ranked or counted.</summary>
public static class FuzzyShapes
{
    public static IEnumerable<Shape> All =>
    [
        new("About and about, top 10", draw => PriceAndArea(draw.Home(), homes => homes)),
        new("About and about, page 20", draw => PriceAndArea(draw.Home(), homes => homes, skip: 190)),
        new("Selective Where", draw => Filtered(draw, like => h => h.Zip == like.Zip && h.Bedrooms == like.Bedrooms)),
        new("Unselective Where", draw => Filtered(draw, like => h => h.Bedrooms >= 2 && h.Grade >= like.Grade - 2)),
        new("Where with Contains", draw => Filtered(draw, like =>
        {
            string[] zips = [like.Zip, draw.Home().Zip, draw.Home().Zip];
            return h => zips.Contains(h.Zip);
        })),
        new("Where with a string function", draw => Filtered(draw, like =>
        {
            var digit = like.Zip[^1..];
            return h => h.Zip.EndsWith(digit);
        })),
        new("Mean of three", draw => MeanOfThree(draw.Home())),
        new("Weighted mean", draw => WeightedMean(draw.Home())),
        new("About or about", draw => Either(draw.Home())),
        new("At most and at least, many rows", draw => OneSided(draw.Home(), priceFactor: 1.25, areaFactor: 0.75)),
        new("At most and at least, few rows", draw => OneSided(draw.Home(), priceFactor: 0.5, areaFactor: 2)),
        new("Rare flag and about", draw => RareFlag(2.0 * draw.Home().Price)),
        new("Date and price", draw => Dated(draw.Home())),
        new("No index", draw => Unindexed(draw.Home())),
        new("Index made in SQL", draw => LotAndYear(draw.Home())),
        new("Alpha and Count", draw => Counted(draw.Home())),
        new("Narrow tolerance", draw => Narrow(draw.Home().Price)),
        new("Diamonds, about and about", draw => CaratAndPrice(draw.Diamond(), draw)),
        new("Diamonds, Where and at most", draw => Budget(draw.Diamond(), draw)),
        new("RankBy a column", draw => Largest(draw.Home().Bedrooms)),
        new("RankBy a quotient", draw => Roomiest(draw.Home().Bedrooms)),
        new("Count under a wide cut", draw => CountedWidely(draw.Home())),
    ];

    private static Query Filtered(Draw draw, Func<Home, Expression<Func<Home, bool>>> filterFor)
    {
        var like = draw.Home();
        var filter = filterFor(like);
        return PriceAndArea(like, homes => homes.Where(filter));
    }

    private static Query PriceAndArea(Home like, Func<IQueryable<Home>, IQueryable<Home>> filter, int skip = 0)
    {
        double price = like.Price, area = like.Area;
        return Query.Rows(
            db => filter(db.Homes).Top(
                h => Math.Min(1 - (Math.Abs(h.Price - price) / Prices), 1 - (Math.Abs(h.Area - area) / Areas)), skip),
            db =>
            {
                var matches = filter(db.Homes)
                    .Fuzzy(h => h.Price.IsAbout(price, Prices) && h.Area.IsAbout(area, Areas));
                return (skip == 0 ? matches : matches.Skip(skip)).Take(10);
            });
    }

    private static Query MeanOfThree(Home like)
    {
        double price = like.Price, area = like.Area, year = like.YearBuilt;
        return Query.Rows(
            db => db.Homes.Top(h => (Math.Max(0, 1 - (Math.Abs(h.Price - price) / Prices))
                + Math.Max(0, 1 - (Math.Abs(h.Area - area) / Areas))
                + Math.Max(0, 1 - (Math.Abs(h.YearBuilt - year) / Years))) / 3),
            db => db.Homes
                .Fuzzy(h => Degree.Mean(
                    h.Price.IsAbout(price, Prices), h.Area.IsAbout(area, Areas), h.YearBuilt.IsAbout(year, Years)))
                .Take(10));
    }

    private static Query WeightedMean(Home like)
    {
        double price = like.Price, area = like.Area;
        double[] weights = [3, 1];
        return Query.Rows(
            db => db.Homes.Top(h => (0.75 * Math.Max(0, 1 - (Math.Abs(h.Price - price) / Prices)))
                + (0.25 * Math.Max(0, 1 - (Math.Abs(h.Area - area) / Areas)))),
            db => db.Homes
                .Fuzzy(h => Degree.WeightedMean(weights, h.Price.IsAbout(price, Prices), h.Area.IsAbout(area, Areas)))
                .Take(10));
    }

    private static Query Either(Home like)
    {
        double price = like.Price, area = like.Area;
        return Query.Rows(
            db => db.Homes.Top(
                h => Math.Max(1 - (Math.Abs(h.Price - price) / Prices), 1 - (Math.Abs(h.Area - area) / Areas))),
            db => db.Homes.Fuzzy(h => h.Price.IsAbout(price, Prices) || h.Area.IsAbout(area, Areas)).Take(10));
    }

    private static Query OneSided(Home like, double priceFactor, double areaFactor)
    {
        double price = like.Price * priceFactor, area = like.Area * areaFactor;
        return Query.Rows(
            db => db.Homes.Top(
                h => Math.Min(1, Math.Min(1 - ((h.Price - price) / Prices), 1 - ((area - h.Area) / Areas)))),
            db => db.Homes.Fuzzy(h => h.Price.IsAtMost(price, Prices) && h.Area.IsAtLeast(area, Areas)).Take(10));
    }

    // SQLite uses the flag's index for a comparison with a parameter, but not for the bare column.
    private static Query RareFlag(double price, bool yes = true) => Query.Rows(
        db => db.Homes.Where(h => h.Waterfront == yes).Top(h => 1 - (Math.Abs(h.Price - price) / (4 * Prices))),
        db => db.Homes.Fuzzy(h => h.Waterfront && h.Price.IsAbout(price, 4 * Prices)).Take(10));

    private static Query Dated(Home like)
    {
        var (date, span) = (like.Listed, TimeSpan.FromDays(Days));
        double price = like.Price, day = date.DayNumber;
        return Query.Rows(
            db => db.Homes.Top(h => Math.Min(
                1 - (Math.Abs(h.Listed.DayNumber - day) / Days), 1 - (Math.Abs(h.Price - price) / Prices))),
            db => db.Homes.Fuzzy(h => h.Listed.IsAbout(date, span) && h.Price.IsAbout(price, Prices)).Take(10));
    }

    private static Query Unindexed(Home like)
    {
        double area = like.NeighbourArea, lot = like.NeighbourLot;
        return Query.Rows(
            db => db.Homes.Top(h => Math.Min(
                1 - (Math.Abs(h.NeighbourArea - area) / Areas), 1 - (Math.Abs(h.NeighbourLot - lot) / Lots))),
            db => db.Homes
                .Fuzzy(h => h.NeighbourArea.IsAbout(area, Areas) && h.NeighbourLot.IsAbout(lot, Lots))
                .Take(10));
    }

    private static Query LotAndYear(Home like)
    {
        double lot = like.Lot, year = like.YearBuilt;
        return Query.Rows(
            db => db.Homes.Top(
                h => Math.Min(1 - (Math.Abs(h.Lot - lot) / Lots), 1 - (Math.Abs(h.YearBuilt - year) / Years))),
            db => db.Homes.Fuzzy(h => h.Lot.IsAbout(lot, Lots) && h.YearBuilt.IsAbout(year, Years)).Take(10));
    }

    private static Query Counted(Home like)
    {
        double price = like.Price, area = like.Area;
        return Query.Count(
            db => db.Homes.Count(h => Math.Min(
                1 - (Math.Abs(h.Price - price) / Prices), 1 - (Math.Abs(h.Area - area) / Areas)) >= 0.8 - Plain.Slack),
            db => db.Homes.Fuzzy(h => h.Price.IsAbout(price, Prices) && h.Area.IsAbout(area, Areas), alpha: 0.8));
    }

    private static Query CountedWidely(Home like)
    {
        double price = like.Price, area = like.Area;
        return Query.Count(
            db => db.Homes.Count(h => Math.Abs(h.Price - price) <= 6 * Prices && Math.Abs(h.Area - area) <= 3 * Areas),
            db => db.Homes.Fuzzy(h => h.Price.IsAbout(price, 8 * Prices) && h.Area.IsAbout(area, 4 * Areas), alpha: 0.25));
    }

    private static Query Roomiest(int bedrooms) => Query.Rows(
        db => db.Homes.Where(h => h.Bedrooms >= bedrooms - 2).Top(h => (double)h.Area / h.Price),
        db => db.Homes.Where(h => h.Bedrooms >= bedrooms - 2).RankBy(h => (double)h.Area / h.Price).Take(10));

    private static Query Narrow(int price, int tolerance = 512) => Query.Rows(
        db => db.Homes
            .Where(h => h.Price > price - tolerance && h.Price < price + tolerance)
            .Top(h => 1 - (Math.Abs(h.Price - price) / (double)tolerance)),
        db => db.Homes.Fuzzy(h => h.Price.IsAbout((double)price, tolerance)).Take(10));

    // The target lies off the column's grid, so that rounding decides no tie between a lighter and a heavier stone.
    private static Query CaratAndPrice(Diamond like, Draw draw)
    {
        double carat = draw.Around(like.Carat, 0.01), price = like.Price;
        return Query.Rows(
            db => db.Diamonds.Top(d => Math.Min(
                1 - (Math.Abs(d.Carat - carat) / Carats), 1 - (Math.Abs(d.Price - price) / DiamondPrices))),
            db => db.Diamonds
                .Fuzzy(d => d.Carat.IsAbout(carat, Carats) && d.Price.IsAbout(price, DiamondPrices))
                .Take(10));
    }

    private static Query Budget(Diamond like, Draw draw)
    {
        double carat = draw.Around(like.Carat, 0.01), price = like.Price;
        Expression<Func<Diamond, bool>> filter = d => d.Cut == like.Cut && d.Color == like.Color;
        return Query.Rows(
            db => db.Diamonds.Where(filter).Top(
                d => Math.Min(1 - (Math.Abs(d.Carat - carat) / Carats), 1 - ((d.Price - price) / DiamondPrices))),
            db => db.Diamonds.Where(filter)
                .Fuzzy(d => d.Carat.IsAbout(carat, Carats) && d.Price.IsAtMost(price, DiamondPrices))
                .Take(10));
    }

    private static Query Largest(int bedrooms) => Query.Rows(
        db => [.. db.Homes.Where(h => h.Bedrooms >= bedrooms)
            .OrderByDescending(h => h.Area).ThenBy(h => h.Id).Take(10)
            .AsEnumerable().Select(h => Line.Of(h.Id, h.Area))],
        db => db.Homes.Where(h => h.Bedrooms >= bedrooms).RankBy(h => h.Area).Take(10));
}
