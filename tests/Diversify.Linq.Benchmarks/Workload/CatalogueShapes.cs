using Diversify.Linq.Benchmarks.Searching;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>A shop's queries, through navigations and under a tenant's global filter.</summary>
public static class CatalogueShapes
{
    private const double Cents = 2_048;
    private const double Reputations = 64;

    private static readonly Vocabulary<Product> Facets = Vocabulary.For<Product>()
        .Category(p => p.Brand.Name, "Brand")
        .Category(p => p.Category.Name, "Category")
        .Tags(p => p.Tags.Select(t => t.Name), "Tag");

    public static IEnumerable<Shape> All =>
    [
        new("Catalogue: tick a tag, page", draw => TaggedPage(Tag(draw))),
        new("Catalogue: tick a tag, count", draw => TaggedCount(Tag(draw))),
        new("Catalogue: facets, nothing ticked", _ => Counted(brand: null, tag: null)),
        new("Catalogue: facets, a tag ticked", draw => Counted(brand: null, Tag(draw))),
        new("Catalogue: facets, a brand and a tag ticked", draw => Counted(Brand(draw), Tag(draw))),
        new("Catalogue: facets of a small tenant", draw => Counted(Brand(draw), tag: null)) { Tenant = Stock.SmallTenant },
        new("Catalogue: facets over a ranking", draw => Counted(Brand(draw), tag: null, Price(draw))),
        new("Catalogue: Fuzzy in one brand", draw => InBrand(Brand(draw), Price(draw))),
        new("Catalogue: Fuzzy on the brand's reputation", draw => Reputable(Price(draw))),
        new("Catalogue: Fuzzy for a small tenant", draw => Reputable(Price(draw))) { Tenant = Stock.SmallTenant },
        new("Catalogue: Boost featured brands", draw => Featured(Price(draw))),
        new("Catalogue: AtMostPer brand", draw => Capped(Price(draw))),
    ];

    private static string Tag(Draw draw) => Stock.TagName(Stock.Rank(draw.Between(0, 1), Stock.TagCount));

    private static string Brand(Draw draw) => Catalogue.Brands[Stock.Rank(draw.Between(0, 1), Catalogue.Brands.Length) - 1];

    private static int Price(Draw draw) => (int)draw.Between(3_000, 30_000);

    private static IQueryable<Product> Tagged(this IQueryable<Product> products, string? tag) =>
        tag is null ? products : products.Where(p => p.Tags.Any(t => t.Name == tag));

    private static IQueryable<Product> Of(this IQueryable<Product> products, string? brand) =>
        brand is null ? products : products.Where(p => p.Brand.Name == brand);

    private static IQueryable<Product> PricedAround(MarketDb db, double price)
    {
        var (low, high) = ((int)(price - Cents), (int)(price + Cents));
        return db.Products.Where(p => p.Price > low && p.Price < high);
    }

    private static Query TaggedPage(string tag)
    {
        static List<Line> Page(IQueryable<Product> products) =>
            [.. products.OrderBy(p => p.Price).ThenBy(p => p.Id).Take(20).AsEnumerable().Select(p => Line.Of(p.Id, p.Price))];
        return new(db => Page(db.Products.Tagged(tag)), db => Page(db.Products.WhereFacets(Facets, [$"Tag={tag}"])));
    }

    private static Query TaggedCount(string tag) => new(
        db => [new("count", db.Products.Tagged(tag).Count())],
        db => [new("count", db.Products.WhereFacets(Facets, [$"Tag={tag}"]).Count())]);

    private static Query Counted(string? brand, string? tag, int? price = null)
    {
        string[] ticked = [.. new[] { $"Brand={brand}", $"Tag={tag}" }.Where(term => !term.EndsWith('='))];
        double target = price ?? 0;
        return new(
            db =>
            {
                var products = price is null ? db.Products : PricedAround(db, price.Value);
                return Line.ByName(
                [
                    .. Plain.Facet(products.Tagged(tag), "Brand", p => p.Brand.Name),
                    .. Plain.Facet(products.Of(brand).Tagged(tag), "Category", p => p.Category.Name),
                    .. Plain.Facet(products.Of(brand).SelectMany(p => p.Tags), "Tag", t => t.Name),
                ]);
            },
            db => Line.Of(price is null
                ? db.Products.CountFacetsAsync(Facets, ticked)
                : db.Products.Fuzzy(p => p.Price.IsAbout(target, Cents)).CountFacetsAsync(Facets, ticked)));
    }

    private static Query InBrand(string brand, double price) => Query.Rows(
        db => PricedAround(db, price).Of(brand).Top(p => 1 - (Math.Abs(p.Price - price) / Cents)),
        db => db.Products.Of(brand).Fuzzy(p => p.Price.IsAbout(price, Cents)).Take(10));

    private static Query Reputable(double price) => Query.Rows(
        db => PricedAround(db, price).Top(
            p => Math.Min(1 - (Math.Abs(p.Price - price) / Cents), 1 - ((100.0 - p.Brand.Reputation) / Reputations))),
        db => db.Products
            .Fuzzy(p => p.Price.IsAbout(price, Cents) && p.Brand.Reputation.IsAtLeast(100.0, Reputations))
            .Take(10));

    private static Query Featured(double price) => Query.Rows(
        db => PricedAround(db, price).Top(p => (1 - (Math.Abs(p.Price - price) / Cents)) * (p.Brand.IsFeatured ? 1 : 0.75)),
        db => db.Products.Fuzzy(p => p.Price.IsAbout(price, Cents)).Boost(p => p.Brand.IsFeatured, weight: 0.25).Take(10));

    private static Query Capped(int price)
    {
        const string Sql = """
            SELECT p.* FROM (
                SELECT * FROM (
                    SELECT "Id", abs("Price" - {0}) AS gap,
                        ROW_NUMBER() OVER (PARTITION BY "BrandId" ORDER BY abs("Price" - {0}), "Id") AS place
                    FROM "Products" WHERE "TenantId" = {1} AND "Price" > {0} - {2} AND "Price" < {0} + {2}) AS placed
                WHERE place <= 2 ORDER BY gap, "Id" LIMIT 10) AS best
            JOIN "Products" AS p ON p."Id" = best."Id" ORDER BY gap, p."Id"
            """;
        double target = price;
        return Query.Rows(
            db => [.. db.Products.FromSqlRaw(Sql, price, db.Tenant, (int)Cents).IgnoreQueryFilters().AsEnumerable()
                .Select(p => Line.Of(p.Id, 1 - (Math.Abs(p.Price - target) / Cents)))],
            db => db.Products.Fuzzy(p => p.Price.IsAbout(target, Cents)).AtMostPer(p => p.Brand.Name, 2).Take(10));
    }
}
