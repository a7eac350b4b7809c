using Diversify.Linq.Benchmarks.Searching;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>The catalogue's generated rows. Brands, categories, tags and words follow Zipf's law.</summary>
public static class Stock
{
    /// <summary>Owns 60% of the products.</summary>
    public const int LargeTenant = 1;

    /// <summary>One of twenty that own 2% each.</summary>
    public const int SmallTenant = 2;

    public const int TagCount = 100;

    public static string TagName(int id) => $"tag{id}";

    public static void Load(MarketDb db, int rows, bool withTags)
    {
        var random = new Random(5);
        var brands = Catalogue.Brands.Select((name, i) => new Brand
        {
            Id = i + 1,
            Name = name,
            Reputation = random.Next(101),
            IsFeatured = random.Next(10) == 0,
        }).ToDictionary(brand => brand.Name);
        var categories = Catalogue.Categories
            .Select((name, i) => new Category { Id = i + 1, Name = name })
            .ToDictionary(category => category.Name);
        BulkLoad.Into(db, brands.Values);
        BulkLoad.Into(db, categories.Values);
        BulkLoad.Into(db, Catalogue.Products(rows).Select(product => new Product
        {
            Id = product.Id,
            TenantId = random.NextDouble() < 0.6 ? LargeTenant : SmallTenant + random.Next(20),
            Name = product.Name,
            Price = (int)Math.Round(100 * product.Price),
            Sold = (int)Math.Exp(8 * random.NextDouble()),
            BrandId = brands[product.Brand].Id,
            CategoryId = categories[product.Category].Id,
        }));
        if (withTags)
        {
            BulkLoad.Into(db, Enumerable.Range(1, TagCount).Select(id => new Tag { Id = id, Name = TagName(id) }));
            BulkLoad.Into(db, Enumerable.Range(1, rows).SelectMany(
                _ => Enumerable.Range(0, random.Next(6)).Select(_ => Rank(random.NextDouble(), TagCount)).Distinct().Order(),
                (product, tag) => new ProductTag { ProductId = product, TagId = tag }));
        }
    }

    /// <summary>Turns a uniform draw into a rank from 1 to <paramref name="count"/>, of which the first are likeliest.</summary>
    public static int Rank(double uniform, int count) => (int)Math.Pow(count + 1, uniform);
}
