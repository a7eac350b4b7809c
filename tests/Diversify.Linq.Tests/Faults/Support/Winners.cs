namespace Diversify.Linq.Tests.Faults;

public enum Search
{
    Fuzzy,
    RankBy,
    Nearest,
    ByExample,
    Diversify,
    ScatteredOn,
    Relax,
}

/// <summary>Each operator, asked so that the market's four cheapest items win, cheapest first.</summary>
public static class Winners
{
    public static int[] Ids => [7, 3, 11, 1];

    /// <summary>The winners as whole objects, for LINQ to Objects to work from.</summary>
    public static List<Item> Expected => [.. Ids.Select(Market.Whole)];

    public static Similarity<Item> ByPrice { get; } = Similarity.For<Item>().Number(i => i.Price, 100);

    public static IQueryable<Item> Won(this IQueryable<Item> items, Search by) => by == Search.Relax
        ? items.Relaxed().Select(row => row.Item)
        : items.Scored(by).Select(row => row.Item);

    public static IQueryable<Scored<Item>> Scored(this IQueryable<Item> items, Search by) => by switch
    {
        Search.Diversify => items.Ranked(Search.Fuzzy).Diversify(4, Strategy.Mmr(diversity: 0), ByPrice),
        Search.ScatteredOn => items.Ranked(Search.Fuzzy).ScatteredOn(i => i.Price, 4),
        _ => items.Ranked(by).Take(4),
    };

    public static IQueryable<Relaxed<Item>> Relaxed(this IQueryable<Item> items) =>
        items.Relax(i => i.Price <= 100 && i.Price <= 105 && i.Price <= 110 && i.Price <= 115, 4, ByPrice, diversity: 0);

    /// <summary>Every item, scored 1 at a price of 100 and a hundredth less for each unit more.</summary>
    public static IQueryable<Scored<Item>> Ranked(this IQueryable<Item> items, Search by) => by switch
    {
        Search.Fuzzy => items.Fuzzy(i => i.Price.IsAbout(100, 100)),
        Search.RankBy => items.RankBy(i => 2 - (i.Price / 100.0)),
        Search.Nearest => items.Nearest(new Item { Price = 100 }, 0, ByPrice),
        Search.ByExample => items.ByExample([new Item { Price = 100 }], 0, ByPrice, scoring: ExampleScoring.Closest),
        _ => throw new ArgumentOutOfRangeException(nameof(by), by, "Not a ranking."),
    };

    public static IQueryable<Item> ItemsOrList(this Market? db) => db?.Items ?? Market.NewItems().AsQueryable();
}

/// <summary>Every operator on SQLite, and three that load their winners on each other provider.</summary>
public sealed class SearchesOnProviders() : TheoryData<Store, Search>(
    from store in Providers.Stores
    from chosen in Enum.GetValues<Search>()
    where store == Store.Sqlite || chosen is Search.Nearest or Search.ScatteredOn or Search.Relax
    select (store, chosen));

/// <summary>A ranking in SQL and one in memory, on every store.</summary>
public sealed class RankingsOnStores() : TheoryData<Store, Search>(
    from store in Enum.GetValues<Store>()
    from ranking in new[] { Search.Fuzzy, Search.Nearest }
    select (store, ranking));
