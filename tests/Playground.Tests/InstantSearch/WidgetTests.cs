using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Playground.Tests.Browser;
using static Microsoft.Playwright.Assertions;

namespace Playground.Tests.InstantSearch;

/// <summary>Each widget of npm's own package, in a browser, beside plain LINQ on the loaded rows.</summary>
public sealed class WidgetTests(MusicShop shop, Chromium chromium) : IClassFixture<MusicShop>, IAsyncDisposable
{
    private readonly List<string> _faults = [];
    private IPage _page;

    public async ValueTask DisposeAsync()
    {
        await (_page?.Context.DisposeAsync() ?? default);
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task Typing_gives_hits_with_highlights_and_snippets_in_two_indexes()
    {
        await OpenAsync();
        await ShowsAsync(shop.Tracks);
        await _page.Locator("#box input").PressSequentiallyAsync("black sab");

        await ShowsAsync(shop.Matches("black sab"));
        await Expect(_page.Locator("#hits .name").First.Locator("mark")).ToHaveTextAsync(["Black", "Sabbath"]);
        await Expect(_page.Locator("#artists li").First).ToHaveTextAsync("Black Sabbath");

        await _page.Locator("#box input").FillAsync("about salute");
        await Expect(_page.Locator("#hits .snippet").First).ToHaveTextAsync(new Regex(@"^…?(\S+ ?){1,3}…$"));
        await Expect(_page.Locator("#hits .snippet").First.Locator("mark")).ToHaveTextAsync(new Regex("^(About|Salute)$"));
    }

    [Fact]
    public async Task Stored_and_typed_markup_stays_text()
    {
        await OpenAsync();
        await _page.Locator("#box input").FillAsync("<img src=x> zither");

        await ShowsAsync(shop.Tracks.Where(t => t.Name == MusicShop.Hostile));
        Assert.Equal(MusicShop.Hostile, (await _page.Locator("#hits .name").TextContentAsync()).Replace("\u2060", "", StringComparison.Ordinal));
        await Expect(_page.Locator("#hits .name mark")).ToHaveTextAsync(["img", "src", "x", "zither"]);
        await Expect(_page.Locator("img")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Pages_sort_orders_and_a_cap_give_the_rows_in_order()
    {
        await OpenAsync("?tracks[query]=love");
        var love = shop.Matches("love");
        await _page.Locator("#endless .ais-InfiniteHits-loadMore").ClickAsync();
        await Expect(_page.Locator("#endless .id")).ToHaveTextAsync(Ids(love.Take(10)));
        await _page.Locator("#pages").GetByLabel("Page 3", new() { Exact = true }).ClickAsync();
        await Expect(_page.Locator("#hits .id")).ToHaveTextAsync(Ids(love.Skip(10).Take(5)));

        await _page.Locator("#sort select").SelectOptionAsync("tracks_longest");
        await ShowsAsync(love.OrderByDescending(t => t.Milliseconds));
        await _page.Locator("#sort select").SelectOptionAsync("varied");
        await ShowsAsync(love.DistinctBy(t => t.Album.Artist.Name));
    }

    [Fact]
    public async Task A_refinement_list_counts_shows_more_searches_and_keeps_its_place_in_the_address()
    {
        await OpenAsync();
        var genres = Counted(shop.Tracks.Select(t => t.Genre.Name));
        await Expect(Items("#genre")).ToHaveTextAsync(genres.Take(3));
        await _page.Locator("#genre .ais-RefinementList-showMore").ClickAsync();
        await Expect(Items("#genre")).ToHaveTextAsync(genres.Take(8));
        await Items("#genre").Filter(new() { HasText = "Latin" }).Locator("input").ClickAsync();
        await ShowsAsync(shop.Tracks.Where(t => t.Genre.Name == "Latin"));
        await Expect(Items("#genre")).ToHaveTextAsync(genres.Take(8));

        await _page.Locator("#genre input[type=search]").FillAsync("ja");
        await Expect(Items("#genre")).ToHaveTextAsync(genres.Where(genre => genre.Contains("Jazz <b>", StringComparison.Ordinal)));
        await Expect(_page.Locator("#genre mark")).ToHaveTextAsync("Jazz");
        await Items("#genre").Locator("input").ClickAsync();
        var both = shop.Tracks.FindAll(t => t.Genre.Name is "Latin" or "-Jazz <b>");
        await ShowsAsync(both);

        await _page.WaitForURLAsync(new Regex("Jazz"));
        await _page.ReloadAsync();
        await ShowsAsync(both);
    }

    [Fact]
    public async Task Menus_toggles_and_a_list_joined_by_and_narrow_together()
    {
        await OpenAsync();
        await _page.Locator("#media a", new() { HasText = "Protected AAC" }).ClickAsync();
        var rows = shop.Tracks.FindAll(t => t.MediaType.Name == "Protected AAC audio file");
        await ShowsAsync(rows);
        Assert.Equal(Counted(shop.Tracks.Select(t => t.MediaType.Name)).Order(), (await Items("#media").AllTextContentsAsync()).Order());
        foreach (var list in new[] { "Classical 101 - Deep Cuts", "Classical" })
        {
            await _page.Locator($"#list input[value='{list}']").ClickAsync();
            await ShowsAsync(rows = rows.FindAll(t => t.Playlists.Exists(p => p.Name == list)));
        }

        await _page.Locator("#small input").ClickAsync();
        await ShowsAsync(rows = rows.FindAll(t => t.Bytes < 6_000_000));
        await _page.Locator("#long input").ClickAsync();
        await ShowsAsync(rows.Where(t => t.Milliseconds > 300_000));
    }

    [Fact]
    public async Task A_hierarchical_menu_opens_a_level_whose_name_holds_the_separator()
    {
        await OpenAsync();
        var band = shop.Tracks.FindAll(t => t.Album.Artist.Name == "AC/DC");
        await _page.Locator("#artist a", new() { HasText = "AC/DC" }).ClickAsync();
        await ShowsAsync(band);
        var albums = _page.Locator("#artist .ais-HierarchicalMenu-list--child li");
        await Expect(albums).ToHaveTextAsync(Counted(band.Select(t => t.Album.Title.Replace(">", ">\u2060", StringComparison.Ordinal))));

        await albums.Last.Locator("a").ClickAsync();

        await ShowsAsync(band.Where(t => t.Album.AlbumId == 4));
        await Expect(albums).ToHaveCountAsync(2);
        await Expect(_page.Locator("#artist a", new() { HasText = "Aerosmith" }).First)
            .ToHaveTextAsync($"Aerosmith{shop.Tracks.Count(t => t.Album.Artist.Name == "Aerosmith")}");
    }

    [Fact]
    public async Task A_slider_has_the_bounds_of_the_other_filters_and_a_numeric_menu_takes_both_ends()
    {
        await OpenAsync();
        await _page.Locator("#length label", new() { HasText = "Middling" }).ClickAsync();
        var rows = shop.Tracks.FindAll(t => t.Milliseconds is >= 200_000 and <= 240_000);
        await ShowsAsync(rows);
        var (handles, least, most) =
            (_page.Locator("#seconds .rheostat-handle"), rows.Min(t => t.Milliseconds / 1_000), rows.Max(t => t.Milliseconds / 1_000));
        await Expect(handles).ToHaveTextAsync([$"{least}", $"{most}"]);

        await handles.First.DragToAsync(_page.Locator("#seconds .rheostat"));

        var from = int.Parse(await handles.First.GetAttributeAsync("aria-valuenow"), provider: null);
        Assert.InRange(from, least + 1, most - 1);
        await ShowsAsync(rows.Where(t => t.Milliseconds / 1_000 >= from));
        await Expect(handles.First).ToHaveAttributeAsync("aria-valuemin", $"{least}");
    }

    [Fact]
    public async Task The_gallery_sample_searches_its_works()
    {
        await using var gallery = Gallery.GalleryApp.Create(["--urls=http://127.0.0.1:0", "--Logging:LogLevel:Default=Error"]);
        await gallery.StartAsync();
        await NewPageAsync();
        await _page.RouteAsync("https://cdn.jsdelivr.net/**", route => route.FulfillAsync(
            new() { Path = MusicShop.ClientFile(Regex.Replace(new Uri(route.Request.Url).AbsolutePath["/npm/".Length..], "@[^/]*", "")) }));
        await _page.GotoAsync(gallery.Urls.Single());
        await Expect(_page.Locator("#stats")).ToContainTextAsync("4,284 results");

        await _page.Locator("#box input").FillAsync("mountian landscpe");

        await Expect(_page.Locator("#hits h3").First).ToHaveTextAsync("Figure in a Mountain Landscape");
        await Expect(_page.Locator("#artist li").First).ToContainTextAsync("Doig, Peter");
        await gallery.StopAsync();
    }

    private static IEnumerable<string> Ids(IEnumerable<Track> tracks) => tracks.Select(t => $"{t.TrackId}");

    private static List<string> Counted(IEnumerable<string> values) =>
        [.. values.CountBy(value => value).OrderByDescending(each => each.Value).ThenBy(each => each.Key, StringComparer.Ordinal).Select(each => $"{each.Key}{each.Value:N0}")];

    private ILocator Items(string widget) => _page.Locator($"{widget} li");

    private async Task NewPageAsync()
    {
        _ = MusicShop.ClientFile("instantsearch.js/package.json");
        SetDefaultExpectTimeout(30_000);
        _page = await (await (await chromium.StartAsync()).NewContextAsync()).NewPageAsync();
        _page.PageError += (_, error) => _faults.Add(error);
    }

    private async Task OpenAsync(string address = "")
    {
        await shop.StartAsync();
        await NewPageAsync();
        await _page.GotoAsync(shop.Http.BaseAddress + address);
    }

    private async Task ShowsAsync(IEnumerable<Track> rows)
    {
        Assert.NotEmpty(rows);
        await Expect(_page.Locator("#stats .ais-Stats-text")).ToHaveTextAsync($"{rows.Count()}");
        await Expect(_page.Locator("#hits .id")).ToHaveTextAsync(Ids(rows.Take(5)));
    }
}
