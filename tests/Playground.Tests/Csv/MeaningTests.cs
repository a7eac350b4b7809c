using Playground.Csv;
using Playground.Tables;

namespace Playground.Tests.Csv;

/// <summary>Columns that are more than their type: places, identifiers and codes.</summary>
public class MeaningTests
{
    private const string Lima = "Port\tWhere\tShips\nLima\t";

    [Theory]
    [InlineData("-12.125, -77.250")]
    [InlineData("-12.125,-77.250")]
    [InlineData("-12.125 -77.250")]
    [InlineData("(-12.125, -77.250)")]
    [InlineData("[−12.125; −77.250]")]
    [InlineData("-12,125; -77,250")]
    [InlineData("-12,125, -77,250")]
    [InlineData("POINT(-77.25 -12.125)")]
    [InlineData("SRID=4326;Point Z (-77.25 -12.125 30)")]
    [InlineData("12.125 S, 77.25 W")]
    [InlineData("12.125°S 77.25°W")]
    [InlineData("S 12.125 W 77.25")]
    [InlineData("77.25W 12.125S")]
    [InlineData("12°7′30″S 77°15′W")]
    [InlineData("12° 07' 30\" S, 77° 15' 00\" W")]
    public void A_place_in_one_cell(string cell)
    {
        var read = Read.Text($"{Lima}{cell}\t4\nNowhere\t\t9");
        Assert.Equal(["Port", "Where (latitude)", "Ships", "Where (longitude)"], read.Names);
        Assert.Equal([["Lima", -12.125, 4.0, -77.25], ["Nowhere", null, 9.0, null]], read.Rows);
        Assert.Equal("WhereLongitude", Similarity(read)[1].Longitude);
    }

    [Theory]
    [InlineData("Location", "151.25, -33.5")]
    [InlineData("LonLat", "51.25, -33.5")]
    public void The_range_or_the_name_can_put_the_longitude_first(string name, string cell)
    {
        var read = Read.Text($"Ships;{name}\n4;{cell}");
        Assert.Equal([-33.5], read.Column(1));
        Assert.Empty(read.Doubts);
    }

    [Fact]
    public void An_open_order_is_a_doubt_that_options_settle()
    {
        const string file = Lima + "[-77.250, -12.125]\t4";
        Assert.Contains("The latitude was taken to come first", Read.Text(file).Doubts);
        Assert.Equal([["Lima", -12.125, 4.0, -77.25]], Read.Text(file, new() { LongitudeFirst = true }).Rows);
        var whole = Read.Text(file, new() { Kinds = new() { [1] = ColumnKind.Text } });
        Assert.Equal([["Lima", "[-77.250, -12.125]", 4.0]], whole.Rows);
    }

    [Theory]
    [InlineData("120/80")]
    [InlineData("1,123")]
    [InlineData("12 123,456")]
    [InlineData("1.5, 2.5")]
    [InlineData("200.125, 300.125")]
    public void Other_pairs_are_no_place(string cell) => Assert.Equal(3, Read.Text($"{Lima}{cell}\t4").Names.Length);

    [Fact]
    public void Hemispheres_in_two_columns()
    {
        var read = Read.Text("Port,Pier lat,Pier lon\nLima,12.125 S,77.25 W\nOslo,59.9 N,10°45'E");
        Assert.Equal([["Lima", -12.125, -77.25], ["Oslo", 59.9, 10.75]], read.Rows);
        Assert.Equal("PierLon", Similarity(read)[1].Longitude);
    }

    [Theory]
    [InlineData(0, "ID|id_client|customerID|userid|Identificador|Kundennummer|Artikel-Nr.")]
    [InlineData(0, "Order No.|Ticket #|N° de dossier")]
    [InlineData(0, "Código|Product code|Ref|Key|index|Номер заказа|Número de cliente|订单编号|顧客番号|SKU")]
    [InlineData(1, "Paid|Humid|Price|Number of visits|No. of seats|Price index|Lines of code|Nombre de places|Width")]
    public void Distinct_whole_numbers_have_no_weight_if_named_as_an_identifier(double weight, string names) =>
        Assert.All(names.Split('|'), name => Assert.Equal(weight, Weight(name, "7310 1188 5093 2466")));

    [Theory]
    [InlineData("ID (mm)", "7.5 11.8 5.25 2")]
    [InlineData("Code", "200 404 200 500")]
    [InlineData("Year", "2020 2021 2022 2023")]
    [InlineData("Num rooms", "3 12 5 1")]
    public void The_name_alone_makes_no_identifier(string name, string values) =>
        Assert.Equal(1, Weight(name, values));

    [Theory]
    [InlineData("Code,Sites\nZA,1\nNA,2\nBW,NA", "NA")]
    [InlineData("Region,Sites\nEMEA,1\nNA,2\nAPAC,3\nNA,4", "NA")]
    [InlineData("State,Sites\nTX,1\nNA,2\nTX,NA", null)]
    public void NA_among_codes_is_a_doubt_that_an_option_settles(string file, string? expected)
    {
        Assert.Equal(expected, Read.Text(file).Rows[1][0]);
        Assert.Contains("“NA” could be a code or a missing value", Read.Text(file).Doubts);
        Assert.Equal("NA", Read.Text(file, new() { KeepNa = true }).Rows[1][0]);
        Assert.Null(Read.Text(file, new() { KeepNa = false }).Rows[1][0]);
    }

    [Fact]
    public void A_word_for_nothing_among_other_words_is_missing_with_a_note()
    {
        const string file = "Surname,Age\nNULL,NA\nOkafor,41\nLind,30";
        Assert.Equal([null, null], Read.Text(file).Rows[0]);
        Assert.Contains("“NULL” on line 2 was read as missing", Assert.Single(Read.Text(file).Notes).Message);
        Assert.Equal(["NULL", null], Read.Text(file, new() { KeepNa = true }).Rows[0]);
    }

    private static double Weight(string name, string values)
    {
        var rows = values.Split(' ').Select((value, i) => $"\n{value};{i % 3}");
        return Similarity(Read.Text($"{name};Load{string.Concat(rows)}"))[0].Weight;
    }

    private static Likeness[] Similarity(Read read)
    {
        var columns =
            Column.From(read.Names.Select((name, i) => new CsvColumn(name, read.Kinds[i], default, default, i)));
        return Likeness.Infer([.. columns.Select((column, i) => new ColumnSummary(column, read.Column(i)))]);
    }
}
