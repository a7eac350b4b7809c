using System.Globalization;
using Playground.Csv;
using Playground.Tables;

namespace Playground.Tests.Csv;

/// <summary>A shop's export loses no row and no digit.</summary>
public class ShopExportTests
{
    private const string Lamps = "Desk lamp;Light;24,30;5\nFloor lamp;Light;80,00;2\nRug;Floor;45,50;9\nMat;Floor;9,90;4";

    [Theory]
    [InlineData("EAN", "4006381333931 4006381333931 96385074")]
    [InlineData("Code-barres", "4006381333931 96385074 A-17")]
    [InlineData("Scan", "4006381333931 5901234123457 4006381333948")]
    [InlineData("Variant SKU", "10.20 1E5 01-02-03")]
    [InlineData("Artikelnummer", "7310 1188 509")]
    [InlineData("product_id", "7310 1188 509")]
    [InlineData("Lot", "00100 12345 777")]
    [InlineData("SKU", "PEN101 PEN102 PEN103")]
    [InlineData("Référence", "4711.10 4711.10 4711.20")]
    [InlineData("Order No.", "7310 7310 1188 509 77")]
    public void Codes_stay_as_written(string name, string codes)
    {
        var read = Read.Text($"{name};Stock\n{string.Join('\n', codes.Split(' ').Select(code => $"{code};4"))}");
        Assert.Equal(codes.Split(' '), read.Column(0));
        Assert.Empty(read.Doubts);
    }

    [Theory]
    [InlineData("=\"00100\"", "=\"12345\"")]
    [InlineData("\"=\"\"00100\"\"\"", "\"=\"\"12345\"\"\"")]
    [InlineData("'00100", "'12345")]
    public void What_guards_a_code_from_a_spreadsheet_is_taken_off(string first, string second) =>
        Assert.Equal(["00100", "12345"], Read.Text($"Lot;Stock\n{first};4\n{second};7").Column(0));

    [Theory]
    [InlineData("SKU cost", "120 85 240")]
    [InlineData("Prix de référence", "120 85 240")]
    [InlineData("Timestamp", "1711000000000 1711000060000 1711000120000")]
    public void A_measure_is_no_code(string name, string values) =>
        Assert.Equal(ColumnKind.Number, Read.Text($"{name};Shelf\n{string.Join('\n', values.Split(' ').Select(value => $"{value};4"))}").Kinds[0]);

    [Fact]
    public void One_guarded_code_keeps_its_column_as_written() => Assert.Equal(
        "00100", Read.Text($"Lot;Stock\n{string.Concat(Enumerable.Range(500, 20).Select(lot => $"{lot};4\n"))}'00100;4").Rows[^1][0]);

    [Theory]
    [InlineData("Ensemble;Lingerie;49,90;20")]
    [InlineData("Total;;24,90;20")]
    public void A_last_product_named_like_a_total_is_a_row(string last) =>
        Assert.Equal(4, Read.Text($"Name;Kind;Price;VAT\nRug;Floor;45,50;20\nMat;Floor;9,90;20\nLamp;Light;80;20\n{last}").Rows.Count);

    [Fact]
    public void Day_numbers_under_any_name_can_be_read_as_dates()
    {
        const string File = "Name;Added\nRug;45372\nMat;45001";
        Assert.Equal([45372.0, 45001.0], Read.Text(File).Column(1));
        Assert.Equal([new DateTime(2024, 3, 21), new DateTime(2023, 3, 16)], Read.Text(File, Read.Text(File).Offered).Column(1));
    }

    [Theory]
    [InlineData("Name;Kind;Price;Stock\nFitted kitchen;Room;on request;\n")]
    [InlineData("Name;Kind;Price;Stock\nFitted kitchen;Room;on request;ask us\n")]
    [InlineData("Name;;Price;Stock\nFitted kitchen;Room;on request;ask us\n")]
    [InlineData("Name;Kind;Price;Stock\nFitted kitchen;;;\n")]
    [InlineData("Fitted kitchen;;;\n")]
    public void A_first_product_with_no_price_is_a_row(string start) =>
        Assert.Equal(["Fitted kitchen", "Desk lamp", "Floor lamp", "Rug", "Mat"], Read.Text(start + Lamps).Column(0));

    [Fact]
    public void A_second_line_can_be_left_out_and_put_back()
    {
        const string Units = $"Name;Kind;Price;Stock\n;;EUR;pieces\n{Lamps}";
        const string Types = $"Name;Kind;Price;Stock\ntext;text;money;count\n{Lamps}";
        Assert.Equal((4, 5), (Read.Text(Units).Rows.Count, Read.Text(Units, Read.Text(Units).Offered).Rows.Count));
        Assert.Equal((5, 4), (Read.Text(Types).Rows.Count, Read.Text(Types, Read.Text(Types).Offered).Rows.Count));
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(1)]
    [InlineData(1000)]
    public void The_thirds_of_skewed_prices_hold_a_third_each(double unit)
    {
        double[] prices = [.. Enumerable.Range(0, 99).Select(i => Math.Round(unit * (i < 90 ? 3 + (i * 0.37) : 900 * i), 2))];
        var edges = Thirds(prices);
        Assert.All(prices.CountBy(price => edges.Count(edge => price >= edge)), third => Assert.InRange(third.Value, 27, 39));
    }

    [Fact]
    public void No_range_lies_below_the_least_value() => Assert.Equal([1, 4], Thirds([0, 0, 0, 0, 0, 0, 1, 4, 4, 7, 8, 9]));

    private static double[] Thirds(double[] values) =>
        [.. new ColumnSummary(new("N", "N", ColumnKind.Number), [.. values.Cast<object>()]).Thirds.Select(edge => double.Parse(edge, CultureInfo.InvariantCulture))];
}
