namespace Playground.Tests.Csv;

public class HeaderTests
{
    private const string Rows = "\nNile,4.5,2.5,7,1\nRhine,8,9.5,3,6\nVolga,2,1,5.5,4";

    [Theory]
    [InlineData("River,1990,2000,2005,2023")]
    [InlineData("River,2024,2022,2020,2010")]
    [InlineData(",1990,2000,2005,2023")]
    [InlineData("River,202311,202312,202401,202402")]
    [InlineData("River,11.2023,12.2023,01.2024,02.2024")]
    [InlineData("River,2024-01-31,2024-02-29,2024-03-31,2024-04-30")]
    [InlineData("River,1/22/20,1/23/20,1/24/20,1/25/20")]
    [InlineData("River,Jan 2024,Feb 2024,Mar 2024,Apr 2024")]
    [InlineData("River,2024-01,2024-02,2024-03,2024-04")]
    [InlineData("River,2023 Q2,2023 Q3,2024 Q2,2024 Q3")]
    [InlineData("River,1,2,3,4")]
    [InlineData("River,5%,25%,75%,95%")]
    [InlineData("River,0.5,1,2,10")]
    [InlineData("River,Größe (m²),Preis (€),2023,№")]
    public void Numbers_and_dates_name_columns(string header)
    {
        var read = Read.Text(header + Rows);
        Assert.Equal(header.Split(',')[1..], read.Names[1..]);
        Assert.Equal(["Nile", "Rhine", "Volga"], read.Column(0));
    }

    [Theory]
    [InlineData("River,2020\nNile,4.5\nRhine,8", "2020")]
    [InlineData("River,2000,2010,2020\nNile,1500,1600,1700\nRhine,2100,2300,2400", "2020")]
    [InlineData("Where,Flow,Flow\nRiver,2010,2020\nNile,4,5\nRhine,8,7", "2020")]
    public void A_less_certain_header_raises_a_doubt(string file, string lastName)
    {
        var read = Read.Text(file);
        Assert.Equal(lastName, read.Names[^1]);
        Assert.Equal(["Nile", "Rhine"], read.Column(0));
        Assert.NotEmpty(read.Doubts);
    }

    [Theory]
    [InlineData("Ada,1815,1852\nAlan,1912,1954\nEmmy,1882,1935")]
    [InlineData("Ada,1950\nAlan,1200\nEmmy,3400")]
    [InlineData("Ada,2024-01-31,2024-02-29\nAlan,2024-03-01,2024-03-09\nEmmy,2024-05-01,2024-06-01")]
    [InlineData("Ada,1,2,3\nAlan,4,5,6\nEmmy,7,8,9")]
    [InlineData("Ada,3,9,4,1\nAlan,4,5,6,2\nEmmy,7,1,9,5")]
    public void A_first_row_like_the_others_stays_a_row(string file) =>
        Assert.Equal(["Ada", "Alan", "Emmy"], Read.Text(file).Column(0));

    [Fact]
    public void Times_keep_their_minutes() => Assert.Equal(
        [new DateTime(2025, 6, 20, 9, 5, 0), new DateTime(2025, 6, 20, 21, 47, 30)],
        Read.Text("Gate,Opened\nA,2025-06-20 09:05\nB,20/06/2025 9:47:30 PM").Column(1));
}
