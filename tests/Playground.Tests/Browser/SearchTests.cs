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
    public async Task A_word_is_completed_and_a_slider_narrows_on_either_index()
    {
        await OpenAsync("?view=search&file=artworks");
        await FillAsync("text", "woodc");
        await ClickAsync(Page.Locator(".offers button", new() { HasText = "woodcut" }).First);
        await Expect(Box).ToHaveValueAsync("woodcut");
        await Expect(Control("search-time")).ToContainTextAsync("on the memory index");

        await FillAsync("from-Year-slider", "1994");
        await Control("to-Year").FillAsync("2000");
        await Control("to-Year").PressAsync("Tab");
        var title = $"{Artwork.With("woodcut").Count(work => work.Year is >= 1994 and <= 2000)} rows match";
        await Expect(Title).ToHaveTextAsync(title);
        await Expect(Control("from-Year")).ToHaveValueAsync("1994");
        await Expect(Control("to-Year-slider")).ToBeFocusedAsync();

        await ChooseAsync("inMemory", "Text index");
        await Expect(Control("search-time")).ToContainTextAsync("in SQL");
        await Expect(Title).ToHaveTextAsync(title);
    }

    [Fact]
    public async Task On_a_phone_a_tick_and_a_suggestion_keep_their_place_and_focus()
    {
        await OpenAsync("?view=search&file=artworks&search.text=portriat");
        await Page.SetViewportSizeAsync(360, 700);
        var box = Card("Narrow by Artist").GetByRole(AriaRole.Checkbox).Last;
        await box.ScrollIntoViewIfNeededAsync();
        var top = (await box.BoundingBoxAsync()).Y;
        await ClickAsync(box);
        Assert.Equal(top, (await box.BoundingBoxAsync()).Y, tolerance: 2f);
        await Expect(box).ToBeFocusedAsync();

        await Control("meant").FocusAsync();
        await box.EvaluateAsync("box => { box.focus = () => {}; box.click(); }");
        await SettledAsync();
        await Expect(Control("meant")).ToBeFocusedAsync();

        await ClickAsync(Control("settings"));
        await Box.FocusAsync();
        var panel = (await Control("controls").BoundingBoxAsync()).Y;
        for (var tab = 0; tab < 12; tab++)
        {
            await Page.Keyboard.PressAsync("Tab");
            Assert.InRange((await Page.Locator(":focus").BoundingBoxAsync()).Y, 0, panel - 10);
        }

        await Page.Keyboard.PressAsync("Escape");
        await Expect(Control("controls")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task After_a_failure_the_old_results_are_dimmed_and_Enter_tries_again()
    {
        await OpenAsync("?view=search&file=artworks&search.text=etching");
        await Page.RouteAsync("**/search", route => route.AbortAsync(), new() { Times = 1 });
        await FillAsync("text", "woodcut");
        await Expect(Control("problems")).ToContainTextAsync("does not answer");
        await Expect(Page.Locator(".search-page")).ToHaveCSSAsync("opacity", "0.45");

        await Box.PressAsync("Enter");
        await Expect(Title).ToHaveTextAsync($"{Artwork.With("woodcut").Count} rows match");
        await Expect(Page.Locator(".search-page")).ToHaveCSSAsync("opacity", "1");

        await FillAsync("k", "0");
        await Expect(Control("problems")).ToContainTextAsync("from 1 to 50");
        await Expect(Page.Locator(".search-page")).ToHaveCSSAsync("opacity", "0.45");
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

        await Expect(Page.Locator(".hits .title")).ToHaveTextAsync([Script, "…a late fox"]);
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
