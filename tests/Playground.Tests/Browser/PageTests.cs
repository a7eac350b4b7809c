using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Playground.Tests.Browser;

/// <summary>What all views share: the address, Back, banners, the link to the manual and the layout.</summary>
public class PageTests(RunningPlayground playground, Chromium chromium) : BrowserTest(playground, chromium)
{
    private const string Flats = """
        Town,Rent,Rooms,From,Until
        Gent,700,1,01/02/2024,03/04/2025
        Gent,900,2,02/03/2024,04/05/2025
        Köln,800,2,03/04/2024,05/06/2025
        Köln,1500,4,04/05/2024,06/07/2025
        """;

    private ILocator Banners => Page.Locator("#banners .notice");

    [Fact]
    public async Task Another_reading_drops_only_the_settings_that_no_longer_fit()
    {
        await OpenAsync("?view=data");
        await UploadAsync("flats.csv", Flats);
        await Page.GotoAsync(Page.Url + """
            &compare.k=3&compare.x=Rooms&explore.terms=["Rooms=2","Town=Gent"]&search.weights={"Town":5}
            &relax.wishes=[{"column":"Rooms","operator":"≥","value":"3","ticked":true},
            {"column":"Rent","operator":"≤","value":"750","ticked":true}]
            """.ReplaceLineEndings(""));
        await FillAsync("similarity.Rent.weight", "2");
        await FillAsync("similarity.Rooms.weight", "4");
        await ChooseAsync("dateOrder", "Month first: 01/31");
        await Expect(Banners).ToHaveCountAsync(0);

        await ChooseAsync("columns.Rooms.kind", "Category");
        await Expect(Banners).ToContainTextAsync("Settings on Rooms no longer fit");
        await Expect(Card("The similarity in C#")).ToContainTextAsync("weight: 2) .Category(r => r.Rooms, weight: 4)");
        await ClickAsync(Control("view-compare"));
        await Expect(Card("Mmr").Locator(".pick")).ToHaveCountAsync(3);
        await Expect(Card("Mmr").Locator(".axis-title").First).ToHaveTextAsync("Rooms");
        await ClickAsync(Control("view-explore"));
        await Expect(Title).ToHaveTextAsync("2 of 4 rows");
        await ClickAsync(Control("view-relax"));
        await Expect(Title).ToHaveTextAsync("1 row meets the condition");

        await Page.EvaluateAsync("history.go(-4)");
        await Expect(Control("columns.Rooms.kind")).ToHaveValueAsync("Number");
        await ClickAsync(Control("view-relax"));
        await Expect(Title).ToHaveTextAsync("No row meets both conditions");
    }

    [Fact]
    public async Task Back_undoes_one_change_to_the_examples_at_a_time()
    {
        await OpenAsync("?view=example&example.examples=%5B2%2C24%5D");
        var examples = Page.Locator("[data-field='examples'] .chip");
        await Page.Locator(".scatter").PressAsync("ArrowRight");
        await Page.Locator(".scatter").PressAsync("Enter");
        await Expect(examples).ToHaveCountAsync(3);
        await ClickAsync(Page.GetByLabel("Remove row 24"));

        // Neither of these changes anything, so neither is a step.
        await ClickAsync(Control("add-examples"));
        await ClickAsync(Control("view-example"));

        await Page.GoBackAsync();
        await Expect(examples).ToHaveCountAsync(3);
        await Page.GoBackAsync();
        await Expect(Card("Examples").Locator(".row-number")).ToHaveTextAsync(["2", "24"]);
        await Page.GoForwardAsync();
        await Expect(Card("Examples").Locator(".row-number")).ToHaveCountAsync(3);
    }

    [Fact]
    public async Task A_guess_is_announced_once()
    {
        await OpenAsync("?view=data");
        await UploadAsync("flats.csv", Flats);
        await Expect(Page.Locator(".notice.doubt")).ToHaveCountAsync(1);
        await Expect(Page.Locator(".notice.doubt p"))
            .ToContainTextAsync(["“From”", "“Until”", "choose the date order"]);

        await ClickAsync(Control("view-relax"));
        await Expect(Banners).ToContainTextAsync("took a guess");
        foreach (var view in new[] { "explore", "relax" })
        {
            await ClickAsync(Control($"view-{view}"));
            await Expect(Banners).ToHaveCountAsync(0);
        }

        await Expect(Control("view-data")).ToHaveClassAsync("doubted");
    }

    [Fact]
    public async Task On_a_phone_every_view_fits_and_says_what_it_is_for()
    {
        await OpenAsync("?view=data");
        await Page.SetViewportSizeAsync(360, 740);
        await ClickAsync(Control("settings"));
        var manuals = new HashSet<string>();
        foreach (var tab in await Page.Locator("#views a").AllAsync())
        {
            await ClickAsync(tab);
            Assert.Empty(await MisfitsAsync());
            await Expect(Title).ToBeInViewportAsync();
            await Expect(Control("purpose")).ToHaveTextAsync(new Regex(@"^[A-Z].{30,}\. Read the manual$"));
            Assert.True(manuals.Add(await Page.Locator("#purpose a").EvaluateAsync<string>("(link) => link.href")));
        }

        await Page.SetViewportSizeAsync(920, 740);
        Assert.Equal(920, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        await Page.SetViewportSizeAsync(360, 740);
        foreach (var manual in manuals)
        {
            await Page.GotoAsync(manual);
            await Expect(Page.Locator("article h2").First).ToBeVisibleAsync();
            Assert.Empty(await MisfitsAsync());
        }
    }

    [Fact]
    public async Task On_a_phone_a_message_about_a_setting_brings_the_settings_up()
    {
        await OpenAsync("?view=explore");
        await Page.SetViewportSizeAsync(360, 740);
        await Expect(Control("controls")).ToBeHiddenAsync();
        await Page.GotoAsync(Page.Url + "&explore.columns=[]");
        await Expect(MessageBeside("columns")).ToBeVisibleAsync();
    }

    /// <summary>Whatever scrolls sideways, and each control that is too small for a finger.</summary>
    private Task<string[]> MisfitsAsync() => Page.EvaluateAsync<string[]>(
        """
        () => [
          ...[...document.querySelectorAll('html, #views, #controls')]
              .filter((box) => box.scrollWidth > box.clientWidth),
          ...[...document.querySelectorAll('#views a, #controls :is(button, select, .tick, .field input)')]
            .filter((control) => control.offsetHeight < 36 || control.offsetWidth < 36),
        ].map((element) => element.outerHTML.slice(0, 100))
        """);
}
