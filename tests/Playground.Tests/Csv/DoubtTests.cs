using Playground.Csv;

namespace Playground.Tests.Csv;

/// <summary>Where a file is ambiguous, a note names the cause, and an option settles it.</summary>
public class DoubtTests
{
    [Fact]
    public void A_date_that_reads_both_ways()
    {
        const string file = "Name,Born\na,01/02/2024\nb,03/04/2024";
        Assert.Contains("“01/02/2024” on line 2 could have the day or the month first", Read.Text(file).Doubts);

        var settled = Read.Text(file, new() { DateOrder = DateOrder.MonthFirst });
        Assert.Equal([new DateTime(2024, 1, 2), new DateTime(2024, 3, 4)], settled.Column(1));
        Assert.Empty(settled.Doubts);
    }

    [Fact]
    public void A_number_that_reads_both_ways()
    {
        const string file = "Name;Mass\na;1.234\nb;2.500";
        Assert.Contains("“1.234” on line 2 could have a decimal point or a decimal comma", Read.Text(file).Doubts);
        Assert.Equal([1234.0, 2500.0], Read.Text(file).Column(1));
        Assert.Equal([1.234, 2.5], Read.Text(file, new() { DecimalMark = DecimalMark.Point }).Column(1));
    }

    [Fact]
    public void Another_column_can_settle_the_decimal_mark()
    {
        var read = Read.Text("Mass;Length\n1.234;0.5\n2.500;12.25");
        Assert.Equal([1.234, 2.5], read.Column(0));
        Assert.Empty(read.Doubts);
    }

    [Fact]
    public void Another_code_page_can_be_chosen()
    {
        byte[] file = [.. "Town,N\n"u8, 0xCE, 0xEC, 0xF1, 0xEA, .. ",5"u8];
        Assert.Equal(["Омск"], Read.Bytes(file, new() { Encoding = "windows-1251" }).Column(0));
    }

    [Fact]
    public void A_stray_word_among_numbers_is_left_empty_unless_the_type_is_changed()
    {
        var file = "N,M\n" + string.Concat(Enumerable.Range(2, 20).Select(n => $"{n},{n}\n")) + "about 7,1";
        Assert.Contains("“about 7” on line 22 is not a number, and was left empty", Read.Text(file).Doubts);
        Assert.Null(Read.Text(file).Rows[^1][0]);
        Assert.Equal("about 7", Read.Text(file, new() { Kinds = new() { [0] = ColumnKind.Text } }).Rows[^1][0]);
    }

    [Theory]
    [InlineData("Id,Mass\n1,2 kg\n2,300 g\n3,1 kg", "different units (kg, g)")]
    [InlineData("Id,Size\n1,2\n2,3\n3,large", "because of cells such as “large” on line 4")]
    [InlineData("Id,Sex\n1,male\n2,MALE\n3,male", "“male” and “MALE” count as different categories")]
    [InlineData("Id,Sale date\n1,45322\n2,45323", "numbers such as “45322” were read as dates")]
    [InlineData("Id,Fecha de alta\n1,45322\n2,45323", "numbers such as “45322” were read as dates")]
    [InlineData("Id,Kaufdatum\n1,45322\n2,45323", "numbers such as “45322” were read as dates")]
    [InlineData("A,B,C\n1,2,3\n4,5\n6,7,8", "Line 3 has fewer cells")]
    [InlineData("apple,red\npear,green", "“apple red” on line 1 was taken as the header")]
    public void Other_doubts(string file, string doubt) => Assert.Contains(doubt, Read.Text(file).Doubts);

    [Fact]
    public void Numbers_on_the_first_line_are_data_unless_they_count_up_or_the_visitor_says_so()
    {
        Assert.Equal(["Column 1", "Column 2"], Read.Text("5,7\n2,3").Names);
        Assert.Equal(["5", "7"], Read.Text("5,7\n2,3", new() { HasHeader = true }).Names);
        Assert.Equal(["Land", "2022", "2023"], Read.Text("Land,2022,2023\nPeru,5,6\nChad,7,8").Names);
    }

    [Fact]
    public void Codes_keep_their_digits() =>
        Assert.Equal([["01234", "12345678901234567", "98178"]], Read.Text("Area,Card,Zip code\n01234,12345678901234567,98178").Rows);

    [Fact]
    public void A_total_that_is_a_category_stays() => Assert.Equal(3, Read.Text("Group,N\nTotal,5\nMen,2\nTotal,7").Rows.Count);

    [Fact]
    public void Lines_are_counted_as_an_editor_counts_them() =>
        Assert.Contains("“01/02/2024” on line 5", Read.Text("Note,Day\n\"two\nlines\",\n\n5\" pipe,01/02/2024").Doubts);
}
