using Diversify.Linq.Similarities;
using Diversify.Linq.Text;

namespace Diversify.Linq.Core.Tests.Text;

public class WordSplittingTests
{
    private static readonly string[] Awkward =
    [
        "a", "B", "7", " ", "-", "_", "\0", "é", "\u0301", "ß", "ﬃ", "½", "İ", "ς", "й", "क", "ि", "\u094D", "中", "𠮷",
        "あ", "カ", "ｶ", "ﾞ", "한", "ำ", "𐐀", "🙂", "\u200D", "\u200B", "\u00AD", "\uD800", "\uDC00", "\uFFFE", "ﷺ", "—",
    ];

    [Fact]
    public void The_cursor_and_the_places_give_the_words_of_a_text_similarity()
    {
        foreach (var text in RandomTexts())
        {
            var expected = Words.Of(text).ConvertAll(WordCursor.Shortened);

            Assert.Equal(expected, WordCursor.All(text));
            Assert.Equal(expected, WordPlaces.Of(text).Select(word => word.Word));
        }
    }

    [Fact]
    public void Each_place_holds_its_word()
    {
        foreach (var text in RandomTexts())
        {
            foreach (var (word, place) in WordPlaces.Of(text))
            {
                if (!string.Concat(WordCursor.All(text[place])).Contains(word, StringComparison.Ordinal))
                {
                    var units = string.Join(' ', text.Select(unit => $"{(int)unit:X}"));
                    Assert.Fail($"{word} is not at {place} of {units}");
                }
            }
        }
    }

    [Theory, InlineData("a"), InlineData("é"), InlineData("𐐨")]
    public void Long_words_stay_apart_and_well_formed(string letter)
    {
        var texts = Enumerable.Range(40, 80).Select(length => "x" + string.Concat(Enumerable.Repeat(letter, length)));
        var words = texts.Select(text => Assert.Single(WordCursor.All(text))).ToList();

        Assert.Distinct(words);
        Assert.All(words, word => Assert.InRange(word.Length, 1, WordCursor.LongestWord));
        Assert.All(words, word => Assert.Equal([word], Words.Of(word)));
    }

    private static IEnumerable<string> RandomTexts()
    {
        var random = new Random(1);
        string Piece() => random.Next(8) switch
        {
            0 => ((char)random.Next(0x10000)).ToString(),
            1 => ((char)random.Next(0x3400)).ToString(),
            2 => char.ConvertFromUtf32(random.Next(0x10000, 0x20000)),
            _ => Awkward[random.Next(Awkward.Length)],
        };
        return Enumerable.Range(0, 10_000)
            .Select(_ => string.Concat(Enumerable.Range(0, random.Next(12)).Select(_ => Piece())));
    }
}
