using System.Globalization;

namespace Diversify.Linq.Tests.Faceting;

/// <summary>Sliders, trees, labels, limits and finding values, beside plain LINQ on the same rows.</summary>
public class PanelTests
{
    private static readonly TextSearch<Good> Fields = TextSearch.For<Good>().Field(g => g.Name);

    [Theory, ClassData(typeof(AllStores))]
    public async Task An_interval_includes_both_ends_and_has_its_bounds_under_the_other_ticks(Store store)
    {
        using var goods = new Goods(store);
        static double Seconds(DateTime time) => (time - DateTime.UnixEpoch).TotalSeconds;
        var facets = Vocabulary.For<Good>().Category(g => g.Finish).Interval(g => g.Price).Interval(g => g.Cost).Interval(g => g.Weight)
            .Interval(g => g.Gauge).Interval(g => g.Stock).Interval(g => g.Added).Interval(g => g.Due);
        (string Name, Func<Good, double?> Value, string[] Ticks)[] sliders =
        [
            ("Price", g => (double)g.Price, ["49.99..99.99", "49.991..99.999", "..1e40", "100.."]),
            ("Cost", g => (double?)g.Cost, ["0.07..9.99", "..", "10..9"]),
            ("Weight", g => g.Weight is double.NaN ? null : g.Weight, ["0.1..2.5", "-1..", "..0.1"]),
            ("Gauge", g => (double)(decimal)g.Gauge, ["0.1..0.7", "0.7.."]),
            ("Stock", g => g.Stock, ["0.5..7", "-99999..99999", "40000..", "..0"]),
            ("Added", g => Seconds(g.Added), [$"{Seconds(Goods.FirstDay)}..{Seconds(Goods.FirstDay.AddDays(1))}", "..1e30"]),
            ("Due", g => g.Due is { } day ? Seconds(day.ToDateTime(default)) : null, ["1709164800..1709164800", "1709164801.."]),
        ];
        foreach (var ((name, value, _), tick) in sliders.SelectMany(slider => slider.Ticks, (slider, tick) => (slider, tick)))
        {
            double[] ends =
                [.. tick.Split("..").Select((end, side) => end is "" ? (side - 0.5) / 0 : double.Parse(end, CultureInfo.InvariantCulture))];
            var others = goods.Rows.FindAll(g => g.Finish == Finish.Matt);
            var expected = others.FindAll(g => value(g) >= ends[0] && value(g) <= ends[1]);
            string[] ticked = [$"{name}={tick}", "Finish=Matt"];

            var counts = await goods.Query.CountFacetsAsync(facets, ticked);

            Assert.Equal(expected.Select(g => g.Id), goods.Query.WhereFacets(facets, ticked).Select(g => g.Id).AsEnumerable().Order());
            Assert.Equal(new(ticked[0], tick, expected.Count, IsSelected: true), Assert.Single(counts.Facets[name]));
            Assert.Equal([others.Min(value)!.Value, others.Max(value)!.Value], [counts.Bounds[name].Min, counts.Bounds[name].Max], (a, b) => Math.Abs(a - b) < 1e-6);
            Assert.Equal(expected.Count == 0 && name != "Price", !counts.Bounds.ContainsKey("Price"));
        }

        Assert.Equal(goods.Rows.Count(g => g.Due?.Year == 2024), goods.Query.WhereFacets(facets, ["Due=2024-01-01..2024-02-29"]).Count());
        Assert.Equal(0, (await goods.Query.CountFacetsAsync(facets, ["Price=cheap", "Price=NaN..", "Price=1"])).Total);
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task A_hierarchy_opens_along_its_ticks_and_skips_a_missing_level(Store store)
    {
        using var goods = new Goods(store);
        var facets = Vocabulary.For<Good>().Hierarchy("Tree", g => g.Works.Stars, g => g.Finish, g => g.Stock).Term("stocked", g => g.Stock > 0);
        static string[] PathOf(Good g) =>
            [.. new[] { g.Works?.Stars.ToString(CultureInfo.InvariantCulture), $"{g.Finish}", $"{g.Stock}" }.OfType<string>()];
        static bool IsUnder(string path, string above) => $"{path} > ".StartsWith($"{above} > ", StringComparison.Ordinal);
        foreach (var paths in (string[][])[[], ["3"], ["5 > Gloss", "Matt"], ["Gloss > 7"]])
        {
            var rows = goods.Rows.FindAll(g => g.Stock > 0 && g.Name.Contains("lamp", StringComparison.Ordinal));
            var expected = rows.Select(PathOf).SelectMany(path => path.Select((_, depth) => path[..(depth + 1)]))
                .Where(node => node.Length == 1 || paths.Any(path => IsUnder(path, string.Join(" > ", node[..^1]))))
                .CountBy(node => (Term: $"Tree={string.Join(" > ", node)}", Label: node[^1]));
            string[] ticked = ["stocked", .. paths.Select(path => $"Tree={path}")];

            var counts = await goods.Query.Search("lamp", Fields).CountFacetsAsync(facets, ticked);

            var tree = counts.Facets["Tree"];
            Assert.Equal(expected.ToHashSet(), [.. tree.Where(value => value.Count > 0).Select(value => KeyValuePair.Create((value.Term, value.Label), value.Count))]);
            Assert.Equal(ticked[1..].Order(), tree.Where(value => value.IsSelected).Select(value => value.Term).Order());
            Assert.All(tree.Zip(tree.Skip(1)), pair => Assert.True(pair.Second.Term.Count('>') <= pair.First.Term.Count('>') || IsUnder(pair.Second.Term, pair.First.Term)));
            Assert.Equal(rows.Count(g => paths is [] || paths.Any(path => IsUnder(string.Join(" > ", PathOf(g)), path))), counts.Total);
        }
    }

    [Fact]
    public async Task A_name_in_a_hierarchy_may_hold_the_separator()
    {
        var rows = new (string Top, string? Next)[] { ("a > b", "c"), ("a", "b"), (@"a\", "> b"), ("a > b", null) }.AsQueryable();
        var facets = Vocabulary.For<(string Top, string? Next)>().Hierarchy("T", row => row.Top, row => row.Next);

        var values = await rows.FindFacetValuesAsync(facets, "T", null, []);

        Assert.Equal(["> b", "a", "a > b", @"a\", "b", "c"], values.Select(value => value.Label).Order(StringComparer.Ordinal));
        Assert.All(values, value => Assert.Equal(value.Count, rows.WhereFacets(facets, [value.Term]).Count()));
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_hierarchy_joins_the_spellings_that_its_collation_does(Store store)
    {
        using var goods = new Goods(store);

        var counts = await goods.Query.CountFacetsAsync(Vocabulary.For<Good>().Hierarchy("T", g => g.Brand, g => g.Stock), ["T=acme"]);

        var acme = Assert.Single(counts.Facets["T"], value => value.Label.Equals("acme", StringComparison.OrdinalIgnoreCase));
        Assert.Equal((goods.Rows.Count(g => g.Brand is "Acme" or "ACME"), counts.Total, true), (acme.Count, acme.Count, acme.IsSelected));
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task A_limit_keeps_the_commonest_and_the_ticked_which_have_their_labels_even_without_rows(Store store)
    {
        using var goods = new Goods(store);
        var (rare, hidden) = (goods.Rows.First(g => g.Stock == 0), 9);
        var facets = Vocabulary.For<Good>().WithValueLimit(2).Category(g => g.Id, "Good", label: g => g.Name).Term("stocked", g => g.Stock > 0)
            .Tags(g => g.Badges.Select(b => b.Text), "Badge");
        var stocked = goods.Rows.FindAll(g => g.Stock > 0);

        var counts = await goods.Query.CountFacetsAsync(facets, ["stocked", $"Good={rare.Id}", $"Good={hidden}"]);
        var badges = (await goods.Query.CountFacetsAsync(facets, ["stocked"])).Facets["Badge"];

        var first = stocked.OrderBy(g => g.Name, StringComparer.Ordinal).ThenBy(g => $"{g.Id}", StringComparer.Ordinal).Take(2);
        Assert.Equal(
            [.. first.Select(g => new FacetValue($"Good={g.Id}", g.Name, 1, false)), new("Good=9", "9", 0, true), new($"Good={rare.Id}", rare.Name, 0, true)],
            counts.Facets["Good"]);
        Assert.Equal(
            stocked.SelectMany(g => g.Badges.Select(b => b.Text).Distinct()).CountBy(text => text).Select(each => each.Value).OrderDescending()
                .Take(2),
            badges.Select(value => value.Count));
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Values_are_found_by_a_start_or_a_typo_under_the_other_ticks(Store store)
    {
        using var goods = new Goods(store);
        var facets = Vocabulary.For<Good>().Category(g => g.Name).Category(g => g.Finish).Interval(g => g.Price).WithValueLimit(1);
        var names = goods.Rows.Where(g => g.Finish == Finish.Gloss).CountBy(g => g.Name)
            .OrderByDescending(each => each.Value).ThenBy(each => each.Key, StringComparer.Ordinal).ToList();
        foreach (var (typed, part) in new[] { ("k", "kettle"), ("ket", "kettle"), ("chiar", "chair"), ("lamp desk", "desk"), ("", ""), ("sofa", "sofa") })
        {
            var found = await goods.Query.Search("", Fields).FindFacetValuesAsync(facets, "Name", typed, ["Finish=Gloss", "Name=red lamp"], take: 4);

            Assert.Equal(names.Where(each => each.Key.Contains(part, StringComparison.Ordinal)).Take(4), found.Select(value => KeyValuePair.Create(value.Label, value.Count)));
        }

        Assert.Contains("Name, Finish.", Assert.Throws<ArgumentException>("facet", () => { _ = goods.Query.FindFacetValuesAsync(facets, "Price", "1", []); }).Message, StringComparison.Ordinal);
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Relax_after_a_search_keeps_the_text_as_a_hard_condition(Store store)
    {
        using var goods = new Goods(store);
        static IQueryable<Relaxed<Good>> Relaxed(IQueryable<Good> rows) => rows.Relax(g => g.Stock > 7 && g.Works.Stars == 5 && g.Price < 10, k: 5);
        foreach (var text in new[] { "kettle", "sofa" })
        {
            var expected = Relaxed(goods.Rows.Where(g => g.Name.Contains(text, StringComparison.Ordinal) && g.Finish == Finish.Gloss).AsQueryable());

            var found = await Relaxed(goods.Query.Search(text, Fields).OrderBy(r => r.Item.Id).Select(r => r.Item).Where(g => g.Finish == Finish.Gloss)).ExplainAsync();

            Assert.Equal(expected.ToList().Select(row => (row.Item.Id, row.Score)), found.Rows.Select(row => (row.Item.Id, row.Score)));
        }
    }
}
