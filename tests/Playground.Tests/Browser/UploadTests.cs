using System.Text;
using Playground.Csv;

namespace Playground.Tests.Browser;

public class UploadTests(RunningPlayground playground, Chromium chromium) : BrowserTest(playground, chromium)
{
    private static readonly string[] Views = ["compare", "fuzzy", "example", "relax", "explore"];

    [Fact]
    public async Task A_spreadsheet_export_is_read_and_its_ambiguity_can_be_settled()
    {
        await OpenAsync("?view=data");
        await UploadAsync("rents.csv", Encoding.Latin1.GetBytes("Rents 2024\r\n\r\nTown;Rent;From\r\nZürich;1.850,50;01/02/2024\r\nKöln;NA;03/04/2024\r\nGent;720;05/06/2024\r\n"));
        var firstRow = Card("First rows").Locator("tbody tr").First.Locator("td");
        await Expect(firstRow).ToHaveTextAsync(["1", "Zürich", "1850.5", "2024-02-01"]);
        await Expect(Page.Locator(".notice.doubt")).ToContainTextAsync(["was read as iso-8859-1", "“01/02/2024” on line 4 could have the day or the month first"]);

        await ChooseAsync("dateOrder", "Month first: 01/31");
        await ChooseAsync("columns.Town.kind", "Text");
        await FillAsync("similarity.Rent.weight", "2");
        await Expect(firstRow.Last).ToHaveTextAsync("2024-01-02");

        await ClickAsync(Control("view-compare"));
        await Expect(Card("C#")).ToContainTextAsync(".Text(r => r.Town, weight: 3) .Number(r => r.Rent, tolerance: 1100, weight: 2)");
    }

    [Fact]
    public async Task Markup_in_a_file_stays_text_in_every_view()
    {
        const string markup = "<img src=x><b>bold</b>";
        await OpenAsync("?view=data");
        await UploadAsync("<b>.csv", $"{markup},<i>n</i>\n{markup},1\n{markup},5\nplain,9");
        foreach (var view in Views.Append("data"))
        {
            await ClickAsync(Control($"view-{view}"));
            await Expect(Page.Locator("#view")).ToContainTextAsync(markup);
            await Expect(Page.Locator("b, i, main img")).ToHaveCountAsync(0);
        }
    }

    [Fact]
    public async Task A_file_that_is_too_large_or_holds_no_table_is_refused_with_the_cause()
    {
        await OpenAsync("?view=data");
        await Control("upload").EvaluateAsync(
            """
            (input, size) => {
              const files = new DataTransfer();
              files.items.add(new File([new Uint8Array(size)], 'big.csv'));
              input.files = files.files;
              input.dispatchEvent(new Event('change'));
            }
            """,
            (int)CsvLimits.FileBytes + 1);
        await Expect(Control("problems")).ToContainTextAsync("larger than the limit of 128 MB");
        await Expect(Title).ToHaveTextAsync("ames_homes.csv");

        await UploadAsync("ragged.csv", "A,B\n1,2\n3,4,5\n6,7");
        await Expect(Control("problems")).ToContainTextAsync("Line 3 has 3 cells");
    }

    [Theory]
    [InlineData("dblp_title_vectors.csv", "2,616 rows, 50 columns.")]
    [InlineData("dblp_titles.csv", "2,616 rows, 4 columns.")]
    [InlineData("diamonds.csv", "53,940 rows, 10 columns.")]
    [InlineData("digits.csv", "1,797 rows, 65 columns.")]
    [InlineData("king_county.csv", "21,613 rows, 20 columns.")]
    [InlineData("munich_rent_2003.csv", "2,053 rows, 13 columns.")]
    [InlineData("penguins_raw.csv", "344 rows, 17 columns.")]
    [InlineData("used_cars.csv", "1,436 rows, 39 columns.")]
    public async Task A_real_file_gives_rows_in_every_view(string name, string size)
    {
        var bytes = await File.ReadAllBytesAsync(DataFiles.Shared(name));
        await OpenAsync("?view=data");
        await UploadAsync(name, bytes);
        await Expect(Page.Locator(".lead")).ToHaveTextAsync(size);
        foreach (var view in Views)
        {
            await ClickAsync(Control($"view-{view}"));
            Assert.Empty(await Page.Locator(".error, .notice.doubt").AllTextContentsAsync());
            Assert.NotEmpty(await RowNumbersAsync(Page.Locator("#view")));
        }
    }
}
