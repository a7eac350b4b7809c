namespace Diversify.Linq.Core.Tests.Text;

public class HighlightTests
{
    private static readonly TextSearch<string> Fields = TextSearch.For<string>().Field(text => text);

    [Theory]
    [InlineData("wirless headph", "Sony [Wireless] [Headphones], black")]
    [InlineData("cart", "card [cart] [carts] [cartridge]")]
    [InlineData("cart red", "card [cart] cartridge")]
    [InlineData("creme brulee", "Une [Crème] [brûlée]…")]
    [InlineData("café", "—[cafe\u0301]—noir—[CAFÉ]")]
    [InlineData("strasse", "Große—[Straße]—5")]
    [InlineData("office", "ﬁne’[oﬃce]’ﬂat")]
    [InlineData("λογος", "Ο [ΛΌΓΟΣ]·ναι")]
    [InlineData("𐐨𐐩", "🙂[𐐀𐐁]🙂𐐪")]
    [InlineData("東京", "私は[東京]に𠮷行く")]
    [InlineData("𠮷 カメラ", "あ[𠮷]野の[ｶﾒﾗ]を")]
    [InlineData("किताब", "यह—[किताब]।है")]
    [InlineData("컴퓨터", "새·[컴퓨터]·책")]
    [InlineData("cooperate", "\u200E[co\u00ADoperate]\u200E—now")]
    [InlineData("lamp", "क\u00ADि—[lamp]—red")]
    [InlineData("b", "<[b]>bold</[b]>")]
    [InlineData("night", "[Night]-Owl")]
    [InlineData("nightowl", "[Night-Owl], [night owl], owl")]
    [InlineData("men's", "[Men's] and Baker's")]
    [InlineData("kx 450", "[KX450] or [KX]-[450]")]
    [InlineData("muehle", "Alte [Mühle]")]
    [InlineData("りんご", "青森の[りんご]を買う")]
    [InlineData("ねこ", "うちの[ねこ]がすき")]
    [InlineData("カメラ", "デジタル[カメラ]")]
    [InlineData("กาแฟ", "ร้าน[กาแฟ]ใกล้บ้าน")]
    [InlineData("", "nothing")]
    [InlineData(null, "nothing")]
    public void Ranges_are_in_the_values_own_offsets(string? typed, string marked)
    {
        var value = marked.Replace("[", "").Replace("]", "");

        Assert.Equal(marked, Mark(value, Fields.Highlight(typed, value)));
    }

    [Fact]
    public void It_follows_the_options()
    {
        const string value = "couch lamp lantern";
        var fields = Fields.WithSynonyms("Sofa", "COUCH");

        Assert.Equal("[couch] [lamp] [lantern]", Mark(value, fields.Highlight("sofa lamb lan", value)));
        Assert.Equal("[couch] lamp [lantern]", Mark(value, fields.WithoutTypos().Highlight("sofa lamb lan", value)));
        Assert.Equal("couch [lamp] lantern", Mark(value, Fields.WithoutPrefixes().Highlight("sofa lamb lan", value)));
        Assert.Empty(fields.Highlight("sofa", null));
    }

    [Theory]
    [InlineData("lamp", 100, "[A red lamp.]")]
    [InlineData("lamp", 20, "One two three four [five lamp six seven] eight nine")]
    [InlineData("red lamp", 16, "A lamp, a lamp and a lamp. Then [one red lamp.]")]
    [InlineData("zebra", 14, "[One two three] four five")]
    [InlineData("lamp", 13, "Buy the KX-450 [lamp for] day-to-day use")]
    [InlineData("zebra", 3, "[]Unbreakable")]
    public void A_snippet_shows_the_most_words_and_cuts_none(string typed, int length, string marked)
    {
        var value = marked.Replace("[", "").Replace("]", "");

        Assert.Equal(marked, Mark(value, [new Highlighter(new(typed, Fields.Settings), null).Snippet(value, length)]));
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        var most = Enumerable.Range(1, 31).Aggregate(Fields, (fields, _) => fields.Field(text => text));

        Assert.Throws<ArgumentNullException>("selector", () => Fields.Field(null));
        Assert.Throws<ArgumentException>("selector", () => most.Field(text => text));
        Assert.All(
            [0, -1, double.NaN, double.PositiveInfinity],
            weight => Assert.Throws<ArgumentOutOfRangeException>(nameof(weight), () => Fields.Field(t => t, weight)));
        Assert.Throws<ArgumentNullException>("stemmer", () => Fields.WithStemmer(null));
        Assert.Throws<ArgumentException>("words", () => Fields.WithSynonyms("sofa"));
        Assert.Throws<ArgumentException>("words", () => Fields.WithStopWords("the", "of the"));
        Assert.Throws<ArgumentException>(
            "text", () => Fields.WithOperators().Highlight(string.Concat(Enumerable.Range(0, 65).Select(n => $"-{n} ")), "a"));
        Assert.Throws<ArgumentException>("words", () => Fields.WithSynonyms("sofa", "?"));
        Assert.Throws<ArgumentException>("groups", () => Fields.WithSynonyms(["sofa", "couch"], ["bed"]));
        Assert.ThrowsAny<ArgumentException>(() => Fields.WithSynonyms("sofa", null));
        Assert.Throws<ArgumentException>("text", () => Fields.Highlight(new string('a', 10_001), "a"));
    }

    private static string Mark(string value, IEnumerable<Range> ranges) => ranges.Reverse()
        .Aggregate(value, (text, range) => $"{text[..range.Start]}[{text[range]}]{text[range.End..]}");
}
