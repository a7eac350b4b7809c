using Microsoft.Playwright;

namespace Playground.Tests.Browser;

public class CompareTests(RunningPlayground playground, Chromium chromium) : BrowserTest(playground, chromium)
{
    [Fact]
    public async Task Strategies_stand_beside_the_top_k_and_follow_the_sliders()
    {
        await OpenAsync();
        var (topK, gmc) = (Card("Plain top-k"), Card("Gmc"));
        await Expect(Page.Locator(".lane h2")).ToHaveTextAsync(["Plain top-k", "Mmr", "Gmc"]);
        await Expect(gmc.Locator(".pick")).ToHaveCountAsync(8);
        await Expect(gmc.Locator(".axis-title")).ToHaveTextAsync(["Area", "Price"]);
        await Expect(Page.Locator(".trade-off .curve")).ToHaveCountAsync(2);
        Assert.True(await MeasureAsync(gmc, "Diversity") > await MeasureAsync(topK, "Diversity"));
        Assert.True(await MeasureAsync(gmc, "Mean score") < await MeasureAsync(topK, "Mean score"));
        Assert.Equal((await MeasureAsync(gmc, "Mean score") + await MeasureAsync(gmc, "Diversity")) / 2, await MeasureAsync(gmc, "F"), 0.0011);

        await Control("diversity-slider").PressAsync("Home");
        await FillAsync("k-slider", "5");
        Assert.Equal(5, (await RowNumbersAsync(topK)).Length);
        Assert.Equal(await RowNumbersAsync(topK), await RowNumbersAsync(Card("Mmr")));

        await ClickAsync(Card("C#").GetByRole(AriaRole.Button));
        Assert.Contains("pool.Diversify(5, Strategy.Mmr(diversity: 0), alike);", await Page.EvaluateAsync<string>("navigator.clipboard.readText()"));
        await Expect(Card("SQL")).ToContainTextAsync("FROM \"Rows\"");
        await Expect(Card("SQL").Locator(".rows-read")).ToHaveTextAsync("3 statements on a table of 2,930 rows");
    }

    [Fact]
    public async Task The_address_holds_the_state()
    {
        await OpenAsync();
        await ClickAsync(Page.GetByLabel("Dpp", new() { Exact = true }));
        await FillAsync("row", "47");
        await FillAsync("diversity", "0.8");
        var picks = await RowNumbersAsync(Card("Dpp"));

        await Page.WaitForURLAsync(address => address.Contains("compare.diversity=0.8", StringComparison.Ordinal));
        await Page.ReloadAsync();
        await SettledAsync();
        await Expect(Title).ToHaveTextAsync("Rows like row 47");
        await Expect(Control("diversity-slider")).ToHaveValueAsync("0.8");
        Assert.Equal(picks, await RowNumbersAsync(Card("Dpp")));
    }

    [Fact]
    public async Task An_invalid_setting_gets_a_message_and_keeps_the_last_result()
    {
        await OpenAsync();
        var picks = await RowNumbersAsync(Card("Mmr"));

        await FillAsync("k", "0");
        await Expect(MessageBeside("k")).ToHaveTextAsync("Enter a number from 1 to 50.");
        Assert.Equal(picks, await RowNumbersAsync(Card("Mmr")));

        await FillAsync("k", "3");
        await Expect(Page.Locator(".error")).ToHaveCountAsync(0);
        Assert.Equal(picks[..3], await RowNumbersAsync(Card("Mmr")));
    }

    [Fact]
    public async Task A_text_can_be_the_query()
    {
        await OpenAsync();
        await ChooseAsync("byText", "A text");
        await FillAsync("text", "stone brook");
        await Expect(Card("Mmr").Locator("td.category")).ToHaveTextAsync(Enumerable.Repeat("Stone Brook", 8));
    }

    [Fact]
    public async Task Representative_and_Ssd_can_compare_texts_by_topic()
    {
        await OpenAsync("?view=data");
        await UploadAsync("notes.csv", "Note,Size\nthe cat hunts alone,1\nthe cat sleeps late,2\nthe car needs fuel,3");
        await ClickAsync(Control("view-compare"));
        await ClickAsync(Control("strategies-Representative"));
        await ClickAsync(Control("strategies-Ssd"));
        await Control("window").FillAsync("2");
        await ChooseAsync("byTopic", "Topic");

        await Expect(Page.Locator(".trade-off .curve")).ToHaveCountAsync(4);
        await Expect(Card("C#")).ToContainTextAsync(".Topic(r => r.Note, weight: 3)");
        await Expect(Card("C#")).ToContainTextAsync("Strategy.Ssd(diversity: 0.5, window: 2)");
    }

    [Fact]
    public async Task A_stale_request_is_cancelled()
    {
        await OpenAsync();

        // The request for 4 rows is held for ever.
        await Page.RouteAsync("**/compare", route => route.Request.PostData.Contains("\"k\":4") ? Task.CompletedTask : route.ContinueAsync());
        var cancelled = new TaskCompletionSource<string>();
        Page.RequestFailed += (page, request) => _ = request.Url.EndsWith("/compare", StringComparison.Ordinal) && cancelled.TrySetResult(request.PostData);
        await Control("k").FillAsync("4");
        await FillAsync("k", "6");

        Assert.Contains("\"k\":4", await cancelled.Task.WaitAsync(TimeSpan.FromSeconds(30)));
        Assert.Equal(6, (await RowNumbersAsync(Card("Mmr"))).Length);
    }
}
