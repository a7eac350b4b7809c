namespace Diversify.Linq.Benchmarks.Faceting;

/// <summary>Facet counts as a shop asks for them, each beside the same counts in plain EF.</summary>
public static class FacetCases
{
    public static IEnumerable<(string Name, Func<Task<List<int>>> Plain, Func<Task<List<int>>> Ours)> Of(ArticlesDb db)
    {
        var (all, aisle, light) =
            (db.Articles, db.Articles.Where(a => a.Aisle == 3), db.Articles.Where(a => a.Weight < 5));
        var near = all.Fuzzy(a => a.Weight.IsAbout(50, 30));
        var nearByHand = all.Where(a => a.Weight > 20 && a.Weight < 80);
        var cheap = all.Fuzzy(a => a.Price.IsAbout(100, 20));
        var cheapByHand = all.Where(a => a.Price > 80 && a.Price < 120);
        var dear = all.Fuzzy(a => a.Price.IsAbout(300, 250));
        var dearByHand = all.Where(a => a.Price > 50 && a.Price < 550);
        var found = all.Search("kind0x", TextSearch.For<Article>().Field(a => a.Name));
        var foundByHand = all.Where(a => a.Name.Contains("kind0x"));
        FacetPage Shop() => new("Maker", "Aisle", "Color", "Price", "InStock");
        FacetPage Narrow() => new("Color", "Size", "Stars", "InStock", "Price");
        FacetPage Color(FacetPage page) => page.Tick("Color=color1", a => a.Color == "color1");
        FacetPage Two(FacetPage page) => Color(page).Tick("Price=50..100", a => a.Price >= 50 && a.Price < 100);
        FacetPage Rare() => Shop()
            .Tick("Maker=maker150", a => a.Maker.Name == "maker150")
            .Tick("Aisle=30", a => a.Aisle == 30);
        FacetPage Labelled() => new FacetPage("Maker", "Color", "Label")
            .Tick("Label=label40", a => a.Labels.Any(label => label.Name == "label40"));

        yield return Case("All rows, shop facets", Shop(), all);
        yield return Case("All rows, narrow facets", Narrow(), all);
        yield return Case("All rows, one tick", Color(Shop()), all);
        yield return Case("All rows, narrow facets, two ticks", Two(Narrow()), all);
        yield return Case("All rows, two rare ticks", Rare(), all);
        yield return Case("All rows, labels", new("Color", "Label"), all);
        yield return Case("All rows, a label ticked", Labelled(), all);
        yield return Case("An aisle, two ticks", Two(Shop()), aisle);
        yield return Case("An aisle, labels", new("Color", "Label"), aisle);
        yield return Case("5% with no index, shop facets", Shop(), light);
        yield return Case("5% with no index, two ticks", Two(Shop()), light);
        yield return Case("Wide Fuzzy, shop facets", Shop(), nearByHand, near);
        yield return Case("Wide Fuzzy, one tick", Color(Shop()), nearByHand, near);
        yield return Case("Wide Fuzzy, two rare ticks", Rare(), nearByHand, near);
        yield return Case("Wide indexed Fuzzy, shop facets", Shop(), dearByHand, dear);
        yield return Case("Wide indexed Fuzzy, two rare ticks", Rare(), dearByHand, dear);
        yield return Case("Narrow Fuzzy, two ticks", Two(Narrow()), cheapByHand, cheap);
        yield return Case("Search, shop facets", Shop(), foundByHand, found);
        yield return Case("Search, narrow facets, two ticks", Two(Narrow()), foundByHand, found);
        yield return Case("Search, two rare ticks", Rare(), foundByHand, found);

        var ticked = Labelled();
        yield return (
            "The rows with a label",
            async () => [await ticked.Passing(all).CountAsync()],
            async () => [await all.WhereFacets(ticked.Vocabulary, ticked.Ticked).CountAsync()]);
    }

    private static (string, Func<Task<List<int>>>, Func<Task<List<int>>>) Case(
        string name, FacetPage page, IQueryable<Article> rows, IQueryable<Scored<Article>>? ranking = null)
    {
        async Task<List<int>> OursAsync()
        {
            var counts = await (ranking?.CountFacetsAsync(page.Vocabulary, page.Ticked)
                ?? rows.CountFacetsAsync(page.Vocabulary, page.Ticked));
            return [.. counts.Facets.Values.SelectMany(values => values, (_, value) => value.Count)
                .Where(count => count > 0)
                .Order()];
        }

        return (name, () => page.CountByHandAsync(rows), OursAsync);
    }
}
