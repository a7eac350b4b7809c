using Microsoft.Playwright;

namespace Playground.Tests.Browser;

public class ConditionTests(RunningPlayground playground, Chromium chromium) : BrowserTest(playground, chromium)
{
    [Fact]
    public async Task Fuzzy_takes_a_place_and_a_table_of_degrees()
    {
        // Along a meridian, a tenth of a degree is 11.12 km.
        await OpenAsync("?view=data");
        await UploadAsync("inns.csv", "Kind,Lat,Lon\ninn,50.0,8\ninn,50.1,8\nhut,50.0,8\ntent,50.0,8\nhut,51,8.5");
        await ClickAsync(Control("view-fuzzy"));
        await ChooseAsync("conditions[0].column", "Place: Lat, Lon");
        await Control("conditions[0].latitude").FillAsync("50");
        await Control("conditions[0].longitude").FillAsync("8");
        await Control("conditions[0].withinKm").FillAsync("1.12");
        await Control("conditions[0].tolerance").FillAsync("40");
        await ChooseAsync("conditions[1].column", "Kind");
        await FillAsync("conditions[1].degrees[1].degree", "0.4");

        Assert.Equal("1, 2, 3", string.Join(", ", await RowNumbersAsync(Card("Plain top-k"))));
        await Expect(Card("Plain top-k").Locator(".score")).ToHaveTextAsync(["1.000", "0.750", "0.400"]);
        await Expect(Page.GetByLabel("Degrees of Kind: inn 1, hut 0.4, any other 0")).ToBeVisibleAsync();

        await ClickAsync(Control("conditions[1].add"));
        Assert.Equal("1, 2, 4, 3", string.Join(", ", await RowNumbersAsync(Card("Plain top-k"))));
        await FillAsync("conditions[1].degrees[2].value", "inn");
        await Expect(MessageBeside("conditions[1].degrees[2].value")).ToHaveTextAsync("This value is listed already.");
    }

    [Fact]
    public async Task Times_are_set_to_the_minute_and_headers_are_shown_as_typed()
    {
        await OpenAsync("?view=data");
        await UploadAsync("readings.csv", """
            Größe (m²),seen at
            50,2025-03-04 14:00:00
            70,2025-03-04 14:05:00
            15090,2025-03-04 14:10:00
            50,2025-03-07 16:10:00
            """);

        await ClickAsync(Control("view-fuzzy"));
        await ClickAsync(Page.GetByLabel("Remove condition 2"));
        await Control("conditions[0].value").FillAsync("2025-03-04T14:06");
        await ChooseAsync("conditions[0].toleranceUnit", "minutes");
        await FillAsync("conditions[0].tolerance", "10");
        await Expect(Card("Plain top-k").Locator(".score")).ToHaveTextAsync(["0.900", "0.600", "0.400"]);
        await Expect(Card("C#")).ToContainTextAsync("(new DateTime(2025, 3, 4, 14, 6, 0), TimeSpan.FromMinutes(10))");

        await ClickAsync(Control("view-relax"));
        await Control("wishes[0].value").FillAsync("2025-03-04T14:07");
        await ChooseAsync("wishes[0].operator", "≤");
        await FillAsync("wishes[1].value", "90");
        await Expect(Title).ToHaveTextAsync("2 rows meet both conditions");
        await Expect(Card("Answers").Locator(".misses li"))
            .ToHaveTextAsync(["seen at ≤ 2025-03-04 14:073 days 2 hours late"]);
        await FillAsync("wishes[0].value", "2025-03-04T14:10");
        await Expect(Card("Answers").Locator(".misses li", new() { HasText = "Größe (m²) ≤ 90" }))
            .ToContainTextAsync("15,000 over");

        await ClickAsync(Control("view-explore"));
        await ClickAsync(Card("Narrow").GetByRole(AriaRole.Button, new() { Name = "+ Größe (m²)=50" }));
        await Expect(Page.Locator(".terms")).ToContainTextAsync("Größe (m²)=50");
        await Expect(Card("Narrow")).ToContainTextAsync("+ seen at");
    }
}
