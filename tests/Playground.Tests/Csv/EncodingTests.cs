using System.Text;

namespace Playground.Tests.Csv;

public class EncodingTests
{
    static EncodingTests() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    [Theory]
    [InlineData("utf-8", "Café")]
    [InlineData("utf-8", "5 µm")]
    [InlineData("utf-8", "Bjørn")]
    [InlineData("utf-8", "Mug 😀")]
    [InlineData("windows-1252", "Mesa pequeña de jardín")]
    [InlineData("windows-1252", "Oven “Chef” – 60 cm")]
    [InlineData("windows-1251", "Чайник электрический стеклянный")]
    [InlineData("shift_jis", "これはりんごのジュースです")]
    public void A_file_with_no_mark_is_read_in_its_own(string encoding, string name) =>
        Assert.Equal(name, Read.Bytes(Encoding.GetEncoding(encoding).GetBytes($"Name;Price\n{name};12\nTea;30")).Rows[0][0]);

    [Fact]
    public void A_code_page_is_a_guess_and_the_next_one_is_offered()
    {
        var file = Encoding.Latin1.GetBytes("Name,Price\nCafé,12\nTea,30\n");
        Assert.Contains("If letters look wrong", Read.Bytes(file).Doubts);
        Assert.Equal("windows-1252", Read.Bytes(file).Offered.Encoding);
    }

    [Fact]
    public void Bytes_that_do_not_fit_are_named() => Assert.Contains(
        "Line 3 has bytes that are not utf-8",
        Read.Bytes([.. Encoding.UTF8.Preamble, .. "Name;Price\nTea;30\nCaf"u8, 0xE9, .. ";12"u8]).Doubts);

    [Fact]
    public void UTF_16_with_no_mark_has_to_be_chosen()
    {
        var file = Encoding.Unicode.GetBytes("Town,N\nZürich,5");
        Assert.Contains("UTF-16 with no byte-order mark", Assert.Throws<InvalidDataException>(() => Read.Bytes(file)).Message);
        Assert.Equal([["Zürich", 5.0]], Read.Bytes(file, new() { Encoding = "utf-16" }).Rows);
    }
}
