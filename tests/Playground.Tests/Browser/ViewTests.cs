using System.Text.RegularExpressions;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Playground.Tests.Browser;

public class ViewTests(RunningPlayground playground, Chromium chromium) : BrowserTest(playground, chromium)
{
    private static readonly List<Home> Homes = DataFiles.ReadCsv(
        DataFiles.Ames, row => new Home(row.GetField<int>("Area"), row.GetField<int>("Price"), row.GetField("Style")));

    [Fact]
    public async Task Fuzzy_gives_the_worked_answer_on_the_Ames_homes()
    {
        await OpenAsync("?view=fuzzy");
        await FillAsync("conditions[0].value", "1100");
        await FillAsync("conditions[0].tolerance", "300");
        await FillAsync("conditions[1].value", "140000");
        await FillAsync("conditions[1].tolerance", "30000");

        await Expect(Title).ToHaveTextAsync("520 rows fit to a degree of 0.3 or more");
        Assert.Equal(2549, (await RowNumbersAsync(Card("Plain top-k")))[0]);
        Assert.Equal((0.967, 3), (await MeasureAsync(Card("Plain top-k"), "Mean score"), await MeasureAsync(Card("Plain top-k"), "Groups")));
        Assert.Equal((0.939, 8), (await MeasureAsync(Card("Scattered"), "Mean score"), await MeasureAsync(Card("Scattered"), "Groups")));

        await ClickAsync(Control("add"));
        await Expect(Page.Locator(".membership .curve")).ToHaveCountAsync(3);
        await FillAsync("conditions[2].tolerance", "-1");
        await Expect(MessageBeside("conditions[2].tolerance")).ToHaveTextAsync("Enter 0 or more.");
    }

    [Fact]
    public async Task By_example_shows_coverage_and_takes_points_from_mouse_and_keyboard()
    {
        await OpenAsync("?view=example&example.examples=[2,24,47]");
        var plot = Page.Locator(".scatter");
        await Expect(Page.Locator(".lead")).ToContainTextAsync("covers 2 of 3 examples; CoverExamples covers 3");
        await Expect(Card("Examples").Locator("tr", new() { HasText = "✕ top-k" }).Locator(".row-number")).ToHaveTextAsync("47");

        var example = await plot.Locator(".landmark").First.BoundingBoxAsync();
        var (x, y) = (example.X + (example.Width / 2), example.Y + (example.Height / 2));
        var lightness = await LightnessAsync(x, y);
        Assert.True(lightness < await LightnessAsync(x + 800, y - 300) - 100, "The heat map is darker at an example than far from all.");

        await Page.Keyboard.DownAsync("Shift");
        await Page.Mouse.ClickAsync(x + 60, y - 20);
        await Page.Keyboard.UpAsync("Shift");
        await SettledAsync();
        await Expect(Page.Locator("[data-field='counterExamples'] .chip")).ToHaveCountAsync(1);
        await Expect(Card("C#")).ToContainTextAsync("alike, counterExamples)");

        await plot.PressAsync("ArrowRight");
        var pointedAt = Regex.Match(await plot.Locator(".tip").TextContentAsync(), @"\d+").Value;
        await plot.PressAsync("Enter");
        await SettledAsync();
        Assert.Contains(pointedAt, await Card("Examples").Locator(".row-number").AllTextContentsAsync());

        Task<int> LightnessAsync(float left, float top) => plot.Locator("canvas").EvaluateAsync<int>(
            "(canvas, [x, y]) => { const box = canvas.getBoundingClientRect(); return canvas.getContext('2d').getImageData(x - box.left, y - box.top, 1, 1).data[0]; }",
            new[] { (int)left, (int)top });
    }

    [Fact]
    public async Task By_example_takes_the_row_of_a_marker_and_starts_again_from_the_cloud()
    {
        await OpenAsync("?view=example&example.examples=[2]");
        var picked = (await RowNumbersAsync(Card("CoverExamples")))[4];
        await ClickMiddleAsync(Page.Locator(".pick").Nth(4));
        Assert.Equal(new[] { 2, picked }.Order(), await RowNumbersAsync(Card("Examples")));

        await ClickMiddleAsync(Page.Locator(".landmark").First);
        await ClickMiddleAsync(Page.Locator(".landmark").First);
        await Page.ReloadAsync();
        await SettledAsync();
        await Expect(Page.Locator(".lead")).ToContainTextAsync("Click a point");
        await Page.Locator(".scatter").PressAsync("ArrowRight");
        await Page.Locator(".scatter").PressAsync("Enter");
        await Expect(Card("Examples").Locator(".row-number")).ToHaveCountAsync(1);

        async Task ClickMiddleAsync(ILocator marker)
        {
            var box = await marker.BoundingBoxAsync();
            await Page.Mouse.ClickAsync(box.X + (box.Width / 2), box.Y + (box.Height / 2));
            await SettledAsync();
        }
    }

    [Fact]
    public async Task Relax_starts_with_the_fewest_misses_and_says_when_to_loosen()
    {
        await OpenAsync("?view=relax");
        var misses = await Card("Answers").Locator("tbody tr").EvaluateAllAsync<int[]>("rows => rows.map(row => row.querySelectorAll('.lost').length)");
        Assert.Equal(8, misses.Length);
        Assert.Equal(misses.Order(), misses);

        await Page.GotoAsync(Page.Url + """&relax.wishes=[{"column":"Price","operator":"≤","value":"12000","ticked":true}]""");
        await Expect(Page.Locator(".lead")).ToContainTextAsync("Loosen one");
    }

    [Theory]
    [InlineData("fuzzy")]
    [InlineData("relax")]
    public async Task No_default_condition_is_on_an_identifier(string view)
    {
        await OpenAsync($"?view={view}&file=artworks");
        await Expect(Card("C#")).ToContainTextAsync("r.Year");
        await Expect(Card("C#")).Not.ToContainTextAsync("r.Id");
    }

    [Fact]
    public async Task Relax_shows_near_misses_once_nothing_matches()
    {
        await OpenAsync("?view=relax");
        foreach (var index in new[] { 2, 3, 4 })
        {
            await ClickAsync(Control($"wishes[{index}].ticked"));
        }

        await FillAsync("wishes[0].value", "2000");
        await FillAsync("wishes[1].value", "140000");
        await Expect(Title).ToHaveTextAsync($"{Homes.Count(home => home is { Area: >= 2000, Price: <= 140_000 })} rows meet both conditions");
        await Expect(Card("Answers").Locator(".chip")).ToHaveTextAsync(Enumerable.Repeat("nothing", 8));

        await FillAsync("wishes[1].value", "50000");
        await Expect(Title).ToHaveTextAsync("No row meets both conditions");
        var shown = await RowNumbersAsync(Card("Answers"));
        Assert.Equal(8, shown.Length);
        await Expect(Card("Answers").Locator(".chip")).ToHaveTextAsync(shown.Select(row => Homes[row - 1].Area >= 2000 ? "Price ≤ 50000" : "Area ≥ 2000"));
    }

    [Fact]
    public async Task Explore_narrows_and_widens_by_clicks()
    {
        await OpenAsync("?view=explore");
        var twoStory = $"{Homes.Count(home => home.Style == "Two Story")} of 2,930 rows";
        await ClickAsync(Card("Narrow").GetByRole(AriaRole.Button, new() { Name = "+ Style=Two Story" }));
        await Expect(Title).ToHaveTextAsync(twoStory);
        await Expect(Page.Locator(".terms .chip")).ToHaveTextAsync(["Style=Two Story"]);

        await ClickAsync(Card("Widen").GetByRole(AriaRole.Button, new() { Name = "− Style=Two Story" }));
        await Expect(Title).ToHaveTextAsync("All 2,930 rows");

        await Page.GoBackAsync();
        await Expect(Title).ToHaveTextAsync(twoStory);

        await ClickAsync(Control("columns-CentralAir"));
        await Expect(Title).ToHaveTextAsync(twoStory);
        await ClickAsync(Control("columns-Style"));
        await Expect(Title).ToHaveTextAsync("All 2,930 rows");
        await Page.GoBackAsync();
        await Expect(Title).ToHaveTextAsync(twoStory);
    }

    [Fact]
    public async Task Every_view_passes_the_accessibility_rules_of_axe()
    {
        await OpenAsync();
        foreach (var view in new[] { "compare", "fuzzy", "example", "relax", "explore", "data" })
        {
            await ClickAsync(Control($"view-{view}"));
            var violations = (await Page.RunAxe()).Violations;
            Assert.Empty(violations.SelectMany(violation => violation.Nodes.Select(node => $"{view}: {violation.Help}: {node.Html}")));
        }
    }

    private sealed record Home(int Area, int Price, string Style);
}
