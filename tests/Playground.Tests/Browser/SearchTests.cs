using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Playground.Tests.Browser;

public class SearchTests(RunningPlayground playground, Chromium chromium) : BrowserTest(playground, chromium)
{
    private ILocator Box => Control("text");

    [Fact]
    public async Task The_artworks_are_searched_corrected_and_narrowed_and_Back_undoes_each_step()
    {
        await OpenAsync("?view=search");
        await Expect(Title).ToHaveTextAsync("This table has no text to search");
        var artworks = await Control("artworks").GetAttributeAsync("href");
        await Expect(Control("offer")).ToHaveAttributeAsync("href", artworks);
        await Control("artworks").ClickAsync();
        await Expect(Title).ToHaveTextAsync("All 4,284 rows");
        await Expect(Control("view")).ToContainTextAsync("Tate's collection data (CC0)");

        var woodcuts = Artwork.With("woodcut");
        await Page.Keyboard.TypeAsync("wodcut");
        await SettledAsync();
        await Expect(Page.Locator(".hits mark").First).ToHaveTextAsync("Woodcut");
        await Expect(Control("search-time")).ToContainTextAsync("from key to screen");
        await ClickAsync(Control("meant"));
        await Expect(Box).ToHaveValueAsync("woodcut");
        await Expect(Title).ToHaveTextAsync($"{woodcuts.Count} rows match");

        var early = Card("Narrow by Year").GetByLabel("under 1996").First;
        var late = Card("Narrow by Year").GetByLabel("from 2001");
        await ClickAsync(early);
        await ClickAsync(late);
        await Expect(late).ToBeFocusedAsync();
        await Expect(Title).ToHaveTextAsync($"{woodcuts.Count(work => work.Year is < 1996 or >= 2001)} rows match");
        var violations = (await Page.RunAxe()).Violations;
        Assert.Empty(violations.SelectMany(rule => rule.Nodes.Select(node => $"{rule.Help}: {node.Html}")));

        await Page.GoBackAsync();
        await Expect(Title).ToHaveTextAsync($"{woodcuts.Count(work => work.Year < 1996)} rows match");
        await Page.GoBackAsync();
        await Expect(early).Not.ToBeCheckedAsync();
        await Page.GoBackAsync();
        await Expect(Box).ToHaveValueAsync("wodcut");
        await Page.GoBackAsync();
        await Expect(Title).ToHaveTextAsync("All 4,284 rows");
    }

    [Fact]
    public async Task A_slow_answer_neither_replaces_a_newer_one_nor_moves_the_caret()
    {
        await OpenAsync("?view=search&file=artworks&search.text=cut");
        var held = new TaskCompletionSource<IRoute>();
        await Page.RouteAsync("**/search", route => held.SetResult(route), new() { Times = 1 });
        await Box.PressAsync("Home");
        await Page.Keyboard.TypeAsync("w");
        var stale = await held.Task;
        await Page.Keyboard.TypeAsync("ood");
        var title = $"{Artwork.With("woodcut").Count} rows match";
        await Expect(Title).ToHaveTextAsync(title);

        await stale.ContinueAsync();
        await SettledAsync();
        await Expect(Title).ToHaveTextAsync(title);
        await Expect(Box).ToBeFocusedAsync();
        Assert.Equal(4, await Box.EvaluateAsync<int>("box => box.selectionStart"));
    }

    [Fact]
    public async Task Markup_stays_text_and_the_view_fits_a_phone()
    {
        const string Script = "😀 <script>alert('fox')</script> & co";
        var filler = new string('x', 400);
        await OpenAsync("?view=search");
        await UploadAsync("odd.csv", $"""
            <img src=x>,"<b>""kind""</b>"
            {Script},<i>a</i>
            {filler} a late fox,<i>a</i>
            the hen sits still,{filler}
            """);
        await ClickAsync(Control("view-search"));
        await Page.SetViewportSizeAsync(360, 700);
        await Box.EvaluateAsync(
            @"box => { box.value = '<script>\0""fox\ud800'; box.dispatchEvent(new Event('input')); }");
        await SettledAsync();

        await Expect(Page.Locator(".hits .title")).ToHaveTextAsync([Script, $"…{filler[..229]} a late fox"]);
        await Expect(Page.Locator(".hits mark")).ToHaveTextAsync(["script", "fox", "script", "fox"]);
        await Expect(Card("Narrow by <b>\"kind\"</b>").Locator(".value")).ToHaveTextAsync(["<i>a</i>"]);
        await Expect(Card("C#")).ToContainTextAsync("var text = \"<script>\\u0000\\\"fox\uFFFD\";");
        await Expect(Page.Locator("main :is(script, img, b, i)")).ToHaveCountAsync(0);

        await FillAsync("text", new string('x', 10_001));
        await Expect(MessageBeside("text")).ToContainTextAsync("the limit is 10000");
        await FillAsync("text", "");
        await Expect(Box).ToBeInViewportAsync();
        Assert.Equal(360, await Page.EvaluateAsync<int>("() => document.documentElement.scrollWidth"));
    }
}
