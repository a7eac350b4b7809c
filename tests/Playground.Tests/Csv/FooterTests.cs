namespace Playground.Tests.Csv;

public class FooterTests
{
    private const string Harvest = "Farm,Crop,Tonnes\nAsh,rye,12\nElm,oats,30\nOak,rye,18\n";

    [Theory]
    [InlineData("Total,,60")]
    [InlineData("Insgesamt:,,60")]
    [InlineData("Total général,,60")]
    [InlineData("ИТОГО,,60")]
    [InlineData("合计,,60")]
    [InlineData("Total of all farms,any,60")]
    [InlineData(",Summe,60")]
    [InlineData(",,60")]
    [InlineData("Total,,60\nAverage,,20")]
    [InlineData("-----,-----,-----\nTotaal,,60\n=====")]
    [InlineData("Fuente: a survey\nTotal,,60")]
    [InlineData("Razem,,60\n\nŹródło: a survey,,")]
    [InlineData("Source: Farms, Fields, and Woods, second edition")]
    [InlineData("\n(3 rows)")]
    [InlineData("________\n* estimated\n1) dry weight\n© The growers\nQuelle: a survey\nStand: May\nNote: rounded")]
    public void A_footer_is_left_out_and_each_line_is_named(string footer)
    {
        foreach (var separator in ",;\t")
        {
            var read = Read.Text((Harvest + footer).Replace(',', separator));
            Assert.Equal([["Ash", "rye", 12.0], ["Elm", "oats", 30.0], ["Oak", "rye", 18.0]], read.Rows);
            Assert.Empty(read.Doubts);
            foreach (var (index, _) in footer.Split('\n').Index().Where(line => line.Item.Any(char.IsLetterOrDigit)))
            {
                Assert.Contains($"on line {index + 5}", Assert.Single(read.Notes).Message);
            }
        }
    }

    [Theory]
    [InlineData("\nProvisional figures,,")]
    [InlineData("\nExported,,2024-03-01\nRows,,3")]
    [InlineData("Source: a survey\nYew,,")]
    public void A_footer_that_could_hold_a_row_raises_a_doubt_and_can_be_kept(string footer)
    {
        var read = Read.Text(Harvest + footer);
        Assert.Equal(3, read.Rows.Count);
        Assert.Contains("Skipped below the table", read.Doubts);
        Assert.Equal(footer.Split('\n')[^1].Split(',')[0], Read.Text(Harvest + footer, read.Offered).Rows[^1][0]);
    }

    [Theory]
    [InlineData("Total,,25")]
    [InlineData("Cyfanswm,,60")]
    [InlineData("All weights are rounded to whole tonnes,,")]
    [InlineData("Sticky notes: yellow,,")]
    [InlineData("Source,a survey,")]
    public void A_last_line_in_doubt_is_kept_and_can_be_left_out(string line)
    {
        var read = Read.Text(Harvest + line);
        Assert.Equal(4, read.Rows.Count);
        Assert.Contains("on line 5 was kept as a row, but it could be a total or a remark", read.Doubts);
        Assert.Equal(["Ash", "Elm", "Oak"], Read.Text(Harvest + line, read.Offered).Column(0));
    }

    [Theory]
    [InlineData("Total Recall,rye,7")]
    [InlineData("Total,rye,7")]
    [InlineData("Source Farm,rye,7")]
    [InlineData("Source Farm,rye,")]
    [InlineData("*Yew,rye,7")]
    [InlineData("Note: the new field,rye,7")]
    [InlineData("Source: Yew,rye,unknown")]
    [InlineData("Yew,,")]
    [InlineData("Old Yew Farm,,")]
    [InlineData("\nYew,,")]
    [InlineData("\nOld Yew Farm,rye,7")]
    [InlineData(",,7")]
    [InlineData("------\nYew,rye,7")]
    public void A_last_row_that_resembles_a_footer_stays(string row) =>
        Assert.Equal(4, Read.Text(Harvest + row).Rows.Count);

    [Fact]
    public void The_label_of_a_total_may_follow_its_numbers() =>
        Assert.Equal([12.0, 30.0], Read.Text("Tonnes,Farm\n12,Ash\n30,Elm\n42,Total").Column(0));

    [Fact]
    public void Below_a_long_table()
    {
        var rows = string.Concat(Enumerable.Range(1, 1000).Select(n => $"Plot {n};{n},5\n"));
        var read = Read.Text($"Plot;Area\n{rows}Summe;501.000,0\nQuelle: Kataster");
        Assert.Equal(Enumerable.Range(1, 1000).Select(n => (object)(n + 0.5)), read.Column(1));
        Assert.Empty(read.Doubts);
    }

    [Theory]
    [InlineData("Farm,Crop\nAsh,rye\nElm,oats\nSource: a survey")]
    [InlineData("Farm,Crop\n----,----\nAsh,rye\nElm,oats\n----,----")]
    [InlineData("Farm\nAsh\nElm\n\nSource: a survey")]
    public void Below_a_table_of_words(string file) => Assert.Equal(["Ash", "Elm"], Read.Text(file).Column(0));

    [Fact]
    public void A_list_of_titles_keeps_its_last() =>
        Assert.Equal(3, Read.Text("Title\nA field guide\nOn hedges\nNotes: a life in the margins").Rows.Count);
}
