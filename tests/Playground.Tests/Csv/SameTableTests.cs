using System.Globalization;
using System.Text;
using Playground.Csv;

namespace Playground.Tests.Csv;

/// <summary>A file as people save it gives the same table as a clean one.</summary>
public class SameTableTests
{
    private const string Clean = """
        Town,Price,Change,Sold,Garden
        Zürich,1234.5,-3,2024-01-31,true
        Besançon,980,2.5,2023-12-05,false
        "Paris, 5e",,0,2024-02-29,true
        Zürich,1500000,-12,,false
        """;

    private const string Continental = """
        Town;Price;Change;Sold;Garden
        Zürich;1.234,5;-3;31.01.2024;TRUE
        Besançon;980;2,5;05.12.2023;FALSE
        Paris, 5e;;0;29.02.2024;TRUE
        Zürich;1.500.000;-12;;FALSE
        """;

    private static readonly Dictionary<string, string> Texts = new()
    {
        ["clean"] = Clean,
        ["Windows line ends"] = Clean.Replace("\n", "\r\n"),
        ["old Mac line ends"] = Clean.Replace('\n', '\r'),
        ["semicolons and decimal commas"] = Continental,
        ["spaces between thousands"] = Continental.Replace("1.234", "1\u202F234").Replace("1.500.000", "1\u00A0500\u00A0000"),
        ["tabs"] = Continental.Replace(';', '\t'),
        ["a line that names the separator"] = "sep=;\n" + Continental,
        ["commas between thousands"] = Clean.Replace("1234.5", "\"1,234.5\"").Replace("1500000", "\"1,500,000\""),
        ["currency signs"] = Clean.Replace("1234.5", "$1234.5").Replace("980", "$980"),
        ["other minus signs"] = Clean.Replace(",-3", ",\u22123").Replace("-12,", "(12),"),
        ["NA and spreadsheet errors"] = Clean.Replace("5e\",,", "5e\",NA,").Replace(",,", ",#N/A,"),
        ["blank rows"] = Clean.Replace("\nBes", "\n\n   \n,,,,\nBes") + "\n,,,,\n\n",
        ["a title"] = "Sales of the year\n\n" + Clean,
        ["padded export details"] = "Sales,,,,\nExported,2024-03-01,,,\n,,,,\n" + Clean,
        ["totals"] = Clean + "\nTotal,1502214.5,,,",
        ["a separator after each row"] = Clean.Replace("\n", ",\n") + ",",
        ["spaces after separators"] = Clean.Replace(",", ", ").Replace(",  5e", ", 5e"),
        ["a code fence"] = $"```csv\n{Clean}\n```",
        ["decomposed accents"] = Clean.Normalize(NormalizationForm.FormD),
        ["yes and no"] = Clean.Replace("true", "Yes").Replace("false", "no"),
        ["day first"] = WithDates("dd/MM/yyyy"),
        ["month first"] = WithDates("M/d/yy"),
        ["month names"] = WithDates("d MMM yyyy"),
        ["long month names"] = WithDates("\\\"MMMM d, yyyy\\\""),
        ["year first with slashes"] = WithDates("yyyy/MM/dd"),
        ["times with an offset"] = WithDates("yyyy-MM-dd'T02:00:00+02:00'"),
    };

    public static TheoryData<string> Spellings => [.. Texts.Keys];

    [Theory]
    [MemberData(nameof(Spellings))]
    public void Whatever_its_spelling(string spelling) => AssertIsTheTable(Read.Text(Texts[spelling]), doubts: "");

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void Whatever_its_Unicode_encoding(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        AssertIsTheTable(Read.Bytes([.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Clean)]), doubts: "");
    }

    [Fact]
    public void In_a_code_page_with_a_doubt_that_names_it()
    {
        var read = Read.Bytes(Encoding.Latin1.GetBytes(Clean));
        Assert.Matches(@"^The file was read as [\w-]+\. If letters look wrong, choose its encoding\.$", read.Doubts);
        AssertIsTheTable(read, read.Doubts);
    }

    [Theory]
    [InlineData(",€,%,,")]
    [InlineData(",$,,,")]
    [InlineData("-,-,-,-,-")]
    public void With_a_row_of_units(string units)
    {
        var read = Read.Text(Clean.Replace("Garden\n", $"Garden\n{units}\n"));
        Assert.StartsWith("The header has two lines. The names come from line 1", read.Doubts);
        AssertIsTheTable(read, read.Doubts);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void Whatever_the_culture_of_the_machine(string culture)
    {
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        AssertIsTheTable(Read.Text(Texts["month first"]), doubts: "");
    }

    private static void AssertIsTheTable(Read read, string doubts)
    {
        Assert.Equal(["Town", "Price", "Change", "Sold", "Garden"], read.Names);
        Assert.Equal([ColumnKind.Category, ColumnKind.Number, ColumnKind.Number, ColumnKind.Date, ColumnKind.Flag], read.Kinds);
        Assert.Equal(
            [
                ["Zürich", 1234.5, -3.0, new DateTime(2024, 1, 31), true],
                ["Besançon", 980.0, 2.5, new DateTime(2023, 12, 5), false],
                ["Paris, 5e", null, 0.0, new DateTime(2024, 2, 29), true],
                ["Zürich", 1_500_000.0, -12.0, null, false],
            ],
            read.Rows);
        Assert.Equal(doubts, read.Doubts);
    }

    private static string WithDates(string format) => new[] { "2024-01-31", "2023-12-05", "2024-02-29" }.Aggregate(
        Clean, (text, date) => text.Replace(date, DateTime.Parse(date, CultureInfo.InvariantCulture).ToString(format, CultureInfo.InvariantCulture)));
}
