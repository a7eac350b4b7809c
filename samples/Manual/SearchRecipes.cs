namespace Manual.Recipes;

public record Brand(int Id, string Name);

public record Product(int Id, string Name, decimal Price, bool InStock);

public record Hit(string Kind, int Id, string Name);

public static class SearchRecipes
{
    private static readonly TextSearch<Product> ProductFields = TextSearch.For<Product>().Field(p => p.Name).RequireMostWords();
    private static readonly TextSearch<Brand> BrandFields = TextSearch.For<Brand>().Field(b => b.Name).RequireAllWords();

    public static async Task<List<Scored<Product>>> SortAsync(IQueryable<Product> products, string text, string sort)
    {
        // begin-snippet: recipe-sort
        var matches = products.Search(text, ProductFields);
        var sorted = sort switch
        {
            "cheapest" => matches.OrderBy(r => r.Item.Price),
            "dearest" => matches.OrderByDescending(r => r.Item.Price),
            _ => matches,
        };
        var page = await sorted.Take(20).ToListAsync();
        // end-snippet
        return page;
    }

    public static async Task<List<Product>> PinAsync(IQueryable<Product> products, string text, int[] pinnedIds, int skip, int take)
    {
        // begin-snippet: recipe-pin
        var pinned = await products.Where(p => pinnedIds.Contains(p.Id)).OrderBy(p => p.Id).ToListAsync();
        var page = pinned.Skip(skip).Take(take).ToList();
        page.AddRange(await products.Search(text, ProductFields)
            .Where(r => !pinnedIds.Contains(r.Item.Id))
            .Skip(Math.Max(0, skip - pinned.Count)).Take(take - page.Count)
            .Select(r => r.Item).ToListAsync());
        // end-snippet
        return page;
    }

    public static async Task<List<Hit>> SearchAllAsync(IQueryable<Product> products, IQueryable<Brand> brands, string text)
    {
        // begin-snippet: recipe-types
        var ofBrands = await brands.Search(text, BrandFields).Take(2)
            .Select(r => new Hit("Brand", r.Item.Id, r.Item.Name)).ToListAsync();
        var ofProducts = await products.Search(text, ProductFields).Take(8)
            .Select(r => new Hit("Product", r.Item.Id, r.Item.Name)).ToListAsync();

        // The best of each, then the second of each, and so on.
        var hits = ofBrands.Index().Concat(ofProducts.Index()).OrderBy(x => x.Index).Select(x => x.Item).ToList();
        // end-snippet
        return hits;
    }

    public static async Task<IEnumerable<string>> NothingAsync(IQueryable<Product> products, string text, decimal budget)
    {
        // begin-snippet: recipe-nothing
        var nearMisses = await products.Search(text, ProductFields).Select(r => r.Item)
            .Relax([("within budget", p => p.Price <= budget), ("in stock", p => p.InStock)], k: 6)
            .ToListAsync();
        var lines = nearMisses.Select(r => $"{r.Item.Name}, but not {string.Join(" or ", r.Unmet)}");
        // end-snippet
        return lines;
    }
}
