namespace Diversify.Linq.Tests;

/// <summary>Values on the Ames homes that were computed by an independent script.</summary>
public class AmesTests
{
    private static readonly Similarity<AmesHome> Alike = Similarity.For<AmesHome>().Number(h => h.Area, 1000).Number(h => h.Price, 150_000).Number(h => h.YearBuilt, 50);

    private static List<AmesHome> Homes => DataFiles.ReadCsv(DataFiles.Ames, row =>
        new AmesHome(row.GetField<int>("Id"), row["Neighborhood"]!, row.GetField<int>("Area"), row.GetField<int>("Price"), row.GetField<int>("YearBuilt")));

    [Theory, ClassData(typeof(AllStores))]
    public async Task Fuzzy_and_ScatteredOn(Store store)
    {
        using var homes = new Table<AmesHome>(store, Homes);
        var matches = homes.Query.Fuzzy(h => h.Area.IsAbout(1100, 300) && h.Price.IsAbout(140_000, 30_000), alpha: 0.3);

        var best = await matches.FirstAsync();
        var top = await matches.Take(8).ToListAsync();
        var scattered = await matches.ScatteredOn(h => h.Neighborhood, k: 8).ToListAsync();

        Assert.Equal(520, await matches.CountAsync());
        Assert.Equal((2549, 0.9833), (best.Item.Id, Math.Round(best.Score, 4)));
        Assert.Equal((3, 0.9671), Summary(top));
        Assert.Equal((8, 0.9388), Summary(scattered));
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task ByExample_and_Diversify(Store store)
    {
        using var homes = new Table<AmesHome>(store, Homes);
        var examples = Homes.FindAll(home => home.Id is 2 or 24 or 47);
        var similar = homes.Query.ByExample(examples, alpha: 0.2, Alike);

        var all = await similar.ToListAsync();

        Assert.Equal(2194, all.Count);
        Assert.Equal([455, 598, 15], examples.Select(example => all.Count(row => Alike.Between(row.Item, example) >= 0.8 - 1e-9)));
        Assert.Equal([24, 394, 1664, 2, 1398, 970], await similar.Take(6).Select(row => row.Item.Id).ToListAsync());
        Assert.Equal([24, 47, 394, 1692, 1664, 1764], await similar.Diversify(k: 6).Select(row => row.Item.Id).ToListAsync());
        Assert.Equal([24, 47, 394, 1692], await similar.Diversify(k: 6, Strategy.CoverExamples(fill: false)).Select(row => row.Item.Id).ToListAsync());
    }

    [Theory, InlineData(Store.List), InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public void Relax_without_diversity_gives_the_nearest_on_each_condition_in_turn(Store store)
    {
        var all = Homes;
        using var homes = new Table<AmesHome>(store, all);
        var largest = all.Where(h => h.Price <= 100_000).OrderByDescending(h => h.Area).Take(3).Select(h => h.Id);
        var cheapest = all.Where(h => h.Area >= 3000).OrderBy(h => h.Price).Take(3).Select(h => h.Id);

        var ids = homes.Query.Relax(h => h.Area >= 3000 && h.Price <= 100_000, 6, diversity: 0).Select(row => row.Item.Id).ToList();

        Assert.Equal(largest.Zip(cheapest).SelectMany(pair => new[] { pair.First, pair.Second }.Order()), ids);
        Assert.Contains(1994, ids[..2]);
    }

    private static (int, double) Summary(List<Scored<AmesHome>> rows) =>
        (rows.DistinctBy(row => row.Item.Neighborhood).Count(), Math.Round(rows.Average(row => row.Score), 4));

    public sealed record AmesHome(int Id, string Neighborhood, int Area, int Price, int YearBuilt);
}
