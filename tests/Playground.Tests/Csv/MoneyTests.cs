using Playground.Csv;

namespace Playground.Tests.Csv;

public class MoneyTests
{
    [Theory]
    [InlineData(" $2,750.00 | $(31.25)| $-   ")]
    [InlineData("$ 2,750|($31.25)|$ -")]
    [InlineData("US$2,750|-US$31.25|US$0")]
    [InlineData("R$ 2.750,00|R$ -31,25|R$ -")]
    [InlineData("2.750,00 €|(31,25 €)|-   €")]
    [InlineData("2.750,- €|(31,25) €|0 EUR")]
    [InlineData("€ 2.750,00|€ 31,25-|€ –")]
    [InlineData("EUR 2750|EUR -31.25|EUR 0")]
    [InlineData("USD2750|-USD31.25|USD0")]
    [InlineData("2750GBP|-31.25GBP|0GBP")]
    [InlineData("$2,750 CAD|-$31.25 CAD|$0 CAD")]
    [InlineData("2 750,00 $ CA|−31,25 $ CA|0,00 $ CA")]
    [InlineData("CHF 2’750.–|CHF-31.25|Fr. 0.--")]
    [InlineData("2 750 kr.|–31,25 kr.|0 kr")]
    [InlineData("2 750,00 zł|-31,25 zł|0zł")]
    [InlineData("2 750 руб.|- 31,25 руб.|0 ₽")]
    [InlineData("Rs. 2,750/-|Rs. (31.25)|Rs 0")]
    [InlineData("R 2 750|-R31.25|R 0")]
    [InlineData("S/ 2,750|S/ -31.25|S/ 0")]
    [InlineData("2,750円|-31.25円|0円")]
    [InlineData("\u200F2,750.00 ₪|\u200E-31.25 ₪|0 ₪")]
    public void An_amount_a_loss_and_nothing(string cells)
    {
        var read = Column(cells);
        Assert.Equal([2750.0, -31.25, 0.0], read.Column(1));
        Assert.Empty(read.Doubts);
    }

    [Theory]
    [InlineData("₹1,23,45,678.50")]
    [InlineData("INR 1,23,45,678.5")]
    [InlineData("CHF 12'345'678.50")]
    [InlineData("Rp12.345.678,50")]
    public void Any_grouping(string cell) => Assert.Equal([12_345_678.5], Column(cell).Column(1));

    [Theory]
    [InlineData("R1|R2|R3")]
    [InlineData("SKU 12|SKU 13|SKU 14")]
    [InlineData("CAD-101|CAD-102|CAD-103")]
    [InlineData("PEN007|PEN008|PEN009")]
    [InlineData("Q1|Q2|Q3")]
    [InlineData("Q 1|Q 2|Q 3")]
    [InlineData("12R|14R|16R")]
    [InlineData("(12|13)|-(14)")]
    public void Labels_stay_labels(string cells) => Assert.Equal(cells.Split('|'), Column(cells).Column(1));

    [Fact]
    public void Mixed_currencies_are_never_compared_without_a_doubt()
    {
        const string cells = "$5|EUR 7|9 zł";
        Assert.Equal(["$5", "EUR 7", "9 zł"], Column(cells).Column(1));
        Assert.Contains("different currencies ($, EUR, zł)", Column(cells).Doubts);

        var forced = Column(cells, new() { Kinds = new() { [1] = ColumnKind.Number } });
        Assert.Equal([5.0, 7.0, 9.0], forced.Column(1));
        Assert.Contains("not converted", forced.Doubts);
    }

    [Fact]
    public void A_bare_dash_is_zero_only_among_bracketed_losses()
    {
        Assert.Equal([8.0, -3.0, null], Column("8|-3|-").Column(1));
        Assert.Equal([8.0, -3.0, 0.0], Column("8|(3)|-").Column(1));
        Assert.Contains("“-” on line 4 was read as 0", Column("8|(3)|-").Doubts);
    }

    private static Read Column(string cells, ReadingOptions? options = null) =>
        Read.Text("Shop\tAmount\n" + string.Join("\n", cells.Split('|').Select(cell => $"Mill\t{cell}")), options);
}
