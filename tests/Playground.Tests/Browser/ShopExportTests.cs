using Microsoft.Playwright;

namespace Playground.Tests.Browser;

public class ShopExportTests(RunningPlayground playground, Chromium chromium) : BrowserTest(playground, chromium)
{
    private static readonly string[] Models = ["Wool jumper", "Linen shirt", "Rain coat", "Cord trousers", "Silk scarf"];

    // The models repeat, the codes come first, every fifth brand is missing and every sixth price is no number.
    private static string Export => "Ref;Scan;Make;Model;Cost;Stock;Added\n" + string.Concat(Enumerable.Range(0, 60).Select(i =>
        $"=\"{i:00000}\";{4006381333000 + (i * 17)};{(i % 5 == 0 ? "" : $"Mill {i % 3}")};{Models[i / 12]};{(i % 6 == 0 ? "ask" : $"{10 + i},50")};{i % 20};{45300 + (i * 2)}\n"));

    [Fact]
    public async Task It_is_searched_by_name_and_by_code_and_titled_by_name()
    {
        await OpenAsync("?view=data");
        await UploadAsync("shop.csv", Export);
        await Expect(Card("First rows")).ToContainTextAsync("read as us-ascii");
        await ClickAsync(Page.GetByRole(AriaRole.Button, new() { Name = "Read them as dates" }));
        await Expect(Card("First rows").Locator("tbody tr").Nth(1)).ToContainTextAsync("2024-01-11");

        await ClickAsync(Control("view-search"));
        await Expect(Card("Narrow by Make")).ToContainTextAsync("12 rows with no value");
        foreach (var (typed, model) in new[] { ("linen", "Linen shirt"), ("00030", "Rain coat"), ("4006381333850", "Silk scarf") })
        {
            await FillAsync("text", typed);
            await Expect(Page.Locator(".hits .title").First).ToHaveTextAsync(model);
        }

        await ChooseAsync("title", "Scan");
        await Expect(Page.Locator(".hits .title").First).ToHaveTextAsync("4006381333850");
    }

    [Fact]
    public async Task Another_type_keeps_the_ticks_and_the_cap()
    {
        await OpenAsync("?view=data");
        await UploadAsync("shop.csv", Export);
        await ClickAsync(Control("view-search"));
        await ClickAsync(Card("Narrow by Stock").GetByRole(AriaRole.Checkbox).First);
        await FillAsync("cap", "1");
        var (title, lead) = (await Title.TextContentAsync(), await Page.Locator(".lead").TextContentAsync());
        Assert.Contains("at most 1 per Make", lead);

        await ClickAsync(Control("view-data"));
        await ChooseAsync("columns.Cost.kind", "Number");
        await ChooseAsync("columns.Make.kind", "Text");
        await ClickAsync(Control("view-search"));
        await Expect(Title).ToHaveTextAsync(title);
        await Expect(Page.Locator(".lead")).ToHaveTextAsync(lead);
    }
}
