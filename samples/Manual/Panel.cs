namespace Manual.Panels;

public record Brand(int Id, string Name);

public record Category(int Id, string Name, Category? Parent);

public record Product(int Id, decimal Price, bool InStock, int BrandId, Brand Brand, Category Category);

public static class Panel
{
    public static async Task<object> CountAsync(IQueryable<Scored<Product>> matches, string[] ticked)
    {
        // begin-snippet: facets-panel
        var facets = Vocabulary.For<Product>()
            .Category(p => p.BrandId, "Brand", label: p => p.Brand.Name)               // "Brand=17", shown as "Acme"
            .Hierarchy("Category", p => p.Category.Parent!.Name, p => p.Category.Name) // "Category=Audio > Headphones"
            .Interval(p => p.Price);                                                   // "Price=20..80", "Price=20.."

        var counts = await matches.CountFacetsAsync(facets.WithValueLimit(10), ticked);
        var slider = counts.Bounds.GetValueOrDefault("Price");
        var brands = await matches.FindFacetValuesAsync(facets, "Brand", "acm", ticked, take: 10);
        // end-snippet
        return (slider, brands);
    }

    public static async Task<object> RelaxAsync(IQueryable<Product> products, TextSearch<Product> fields)
    {
        // begin-snippet: relax-search
        var nearMisses = await products.Search("headphones", fields).Select(r => r.Item)
            .Relax(p => p.Price < 30 && p.InStock && p.BrandId == 17, k: 6)
            .ToListAsync();
        // end-snippet
        return nearMisses;
    }
}
