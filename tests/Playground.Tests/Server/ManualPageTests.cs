using System.Net;
using System.Text.RegularExpressions;

namespace Playground.Tests.Server;

public class ManualPageTests(RunningPlayground playground)
{
    [Fact]
    public async Task Every_link_within_the_served_manual_opens()
    {
        List<Uri> found = [new(playground.Address, "manual/README.md")];
        for (var next = 0; next < found.Count; next++)
        {
            var page = found[next];
            using var response = await playground.Client.GetAsync(page);
            Assert.True(response.IsSuccessStatusCode, page.ToString());
            var html = page.AbsolutePath.EndsWith(".md", StringComparison.Ordinal)
                ? await response.Content.ReadAsStringAsync() : "";
            var targets = Regex.Matches(html, "(?:href|src)=\"([^\"#]+)")
                .Select(link => new Uri(page, link.Groups[1].Value));
            found.AddRange([.. targets.Where(playground.Address.IsBaseOf).Except(found)]);
        }

        Assert.Contains(found, address => address.AbsolutePath == "/manual/docs/images/strategies.svg");
    }

    [Fact]
    public async Task A_page_has_the_anchors_and_tables_of_its_source()
    {
        var html = await playground.Client.GetStringAsync("manual/docs/fuzzy.md");
        Assert.Contains("<h2 id=\"near-a-place\">", html);
        Assert.Contains("<td><code>a &amp;&amp; b</code>, <code>a || b</code></td>", html);
        Assert.Equal(HttpStatusCode.NotFound, (await playground.Client.GetAsync("manual/docs/none.md")).StatusCode);
    }
}
