using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using static Diversify.Linq.Benchmarks.Workload.Tolerances;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>Rows like one example, or several.</summary>
public static class NearestShapes
{
    private const double Km = 2;
    private const double EarthKm = 6371;
    private const double Radians = Math.PI / 180;

    private static readonly Similarity<Home> Numbers =
        Similarity.For<Home>().Number(h => h.Price, Prices).Number(h => h.Area, Areas);

    private static readonly Similarity<Home> Mixed =
        Numbers.Category(h => h.Bedrooms).Place(h => h.Latitude, h => h.Longitude, Km);

    private static readonly Similarity<Home> Place = Similarity.For<Home>()
        .Place(h => h.Latitude, h => h.Longitude, Km);

    public static IEnumerable<Shape> All =>
    [
        new("Nearest on numbers", draw => OnNumbers(draw.Home())),
        new("Nearest on numbers, category and place", draw => OnEverything(draw.Home())),
        new("Nearest by place, top 10", draw => Closest(draw.Home())),
        new("Nearest by place, count within 2 km", draw => Within(draw.Home())),
        new("Near a place, and about a price", draw => NearAndAbout(draw.Home())),
        new("ByExample, four examples", draw => ByExample([draw.Home(), draw.Home(), draw.Home(), draw.Home()])),
    ];

    private static Query OnNumbers(Home like)
    {
        double price = like.Price, area = like.Area;
        return Query.Rows(
            db => db.Homes.Top(h => (Math.Max(0, 1 - (Math.Abs(h.Price - price) / Prices))
                + Math.Max(0, 1 - (Math.Abs(h.Area - area) / Areas))) / 2),
            db => db.Homes.Nearest(like, similarity: Numbers).Take(10));
    }

    private static Query OnEverything(Home like)
    {
        double price = like.Price, area = like.Area;
        var score = WithDistance<double>(like, (h, km) => (Math.Max(0, 1 - (Math.Abs(h.Price - price) / Prices))
            + Math.Max(0, 1 - (Math.Abs(h.Area - area) / Areas))
            + (h.Bedrooms == like.Bedrooms ? 1.0 : 0.0)
            + Math.Max(0, 1 - (km / Km))) / 4);
        return Query.Rows(db => db.Homes.Top(score), db => db.Homes.Nearest(like, similarity: Mixed).Take(10));
    }

    private static Query Closest(Home like) => Query.Rows(
        db => Box(db, like).Top(WithDistance<double>(like, (h, km) => 1 - (km / Km))),
        db => db.Homes.Nearest(like, similarity: Place).Take(10));

    private static Query NearAndAbout(Home like)
    {
        double price = like.Price, latitude = like.Latitude, longitude = like.Longitude;
        var score = WithDistance<double>(
            like, (h, km) => Math.Min(Math.Min(1, 2 - km), 1 - (Math.Abs(h.Price - price) / Prices)));
        return Query.Rows(
            db => Box(db, like).Top(score),
            db => db.Homes
                .Fuzzy(h => Degree.Near(h.Latitude, h.Longitude, latitude, longitude, 1, 1)
                    && h.Price.IsAbout(price, Prices))
                .Take(10));
    }

    private static Query Within(Home like) => Query.Count(
        db => Box(db, like).Count(WithDistance<bool>(like, (h, km) => km < Km)),
        db => db.Homes.Nearest(like, similarity: Place));

    private static Query ByExample(Home[] examples) => Query.Rows(
        db => Plain.ByExample(db, examples, Prices, Areas),
        db => db.Homes.ByExample(examples, similarity: Numbers).Take(10));

    private static IQueryable<Home> Box(MarketDb db, Home centre)
    {
        var height = Km / EarthKm / Radians;
        var width = Math.Asin(Math.Sin(Km / EarthKm) / Math.Cos(centre.Latitude * Radians)) / Radians;
        var (south, north) = (centre.Latitude - height, centre.Latitude + height);
        var (west, east) = (centre.Longitude - width, centre.Longitude + width);
        return db.Homes.Where(
            h => h.Latitude >= south && h.Latitude <= north && h.Longitude >= west && h.Longitude <= east);
    }

    /// <summary>Writes the haversine formula in place of the second parameter.</summary>
    private static Expression<Func<Home, T>> WithDistance<T>(Home centre, Expression<Func<Home, double, T>> use)
    {
        var (latitude, longitude, cosine) = (centre.Latitude, centre.Longitude, Math.Cos(centre.Latitude * Radians));
        Expression<Func<Home, double>> distance = h => 2 * EarthKm * Math.Asin(Math.Sqrt(
            Math.Pow(Math.Sin((h.Latitude - latitude) * (Radians / 2)), 2)
            + (cosine * Math.Cos(h.Latitude * Radians)
                * Math.Pow(Math.Sin((h.Longitude - longitude) * (Radians / 2)), 2))));
        var body = new ReplacingExpressionVisitor(use.Parameters, [distance.Parameters[0], distance.Body]);
        return Expression.Lambda<Func<Home, T>>(body.Visit(use.Body), distance.Parameters);
    }
}
