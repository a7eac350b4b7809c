using Diversify.Linq.Text;

namespace Diversify.Linq.Core.Tests.Text;

public class WordSplittingTests
{
    private static readonly string[] Awkward =
    [
        "a", "B", "7", " ", "-", "_", "\0", "é", "\u0301", "ß", "ﬃ", "½", "İ", "ς", "й", "क", "ि", "\u094D", "中", "𠮷", "ü", "+", "#", ".", "'", "\"",
        "あ", "カ", "ｶ", "ﾞ", "한", "ำ", "ก", "𐐀", "🙂", "🇩", "\u200D", "\u200B", "\u00AD", "\uD800", "\uDC00", "\uFFFE", "ﷺ", "—", "\u001F",
    ];

    /// <summary>Words that do not count towards the length are in brackets.</summary>
    [Theory]
    [InlineData("Drill KX-450, U.F.O.", "drill kx (kx450) 450 u (ufo) f o")]
    [InlineData("They're l’avion мʼята", "they (theyre) re l (lavion) avion м (мята) ята")]
    [InlineData("C++ C#, c++17 S21+ salt+pepper #1", "c++ c# c++ (c++17) 17 s21+ salt (saltpepper) pepper 1")]
    [InlineData("1.5 1,5m 0.125 1,000 v2.10.3 end.5", "1.5 1.5m 0.125 1 (1000) 000 v2.10.3 end (end5) 5")]
    [InlineData("Mühle Århus Søren ᾠδή", "muhle (muehle) arhus (aarhus) soren (soeren) ωδη (ωιδη)")]
    [InlineData("🍕🍕 👍🏽 ❤️ 🇩🇪🇫🇷 Sony™ ©", "🍕 🍕 👍 ❤ 🇩🇪 🇫🇷 sony")]
    [InlineData("青森のりんとカメラ", "青 森 のりん りんと (んと) (と) カメラ")]
    [InlineData("ร้านกา", "ร้าน านก นกา (กา) (า)")]
    [InlineData("red\u001Fwine", "red wine")]
    public void Text_is_cut_into_these_words(string text, string expected)
    {
        var split = new SplitText().Read(text);

        Assert.Equal(expected, string.Join(' ', split.Words.ToArray().Select(word => word.Kind == WordKind.Plain ? $"{split[word]}" : $"({split[word]})")));
    }

    [Fact]
    public void Each_place_holds_its_word_and_no_word_holds_what_tokens_reserve()
    {
        var split = new SplitText();
        foreach (var text in RandomTexts())
        {
            foreach (var word in split.Read(text).Words.ToArray())
            {
                var (letters, written) = (split[word].ToString(), text[split.Folded.SourceOf(word.From, word.To)]);
                var folded = new string(new SplitText().Read($"x{written}").Folded.Characters).Replace(',', '.');
                var units = string.Join(' ', text.Select(unit => $"{(int)unit:X}"));

                Assert.True(
                    word.Rewritten is not null || folded.Contains(letters, StringComparison.Ordinal), $"{letters} is not {written} of {units}");
                Assert.DoesNotMatch(@"[\0-\x22$-*,\-/:-@\[-`{-\x7f\uFFFD]|^$", letters);
            }
        }
    }

    [Fact]
    public void Any_text_finds_itself_and_is_marked_and_cut_within_its_bounds()
    {
        var fields = TextSearch.For<string>().Field(text => text).WithInfixes().WithStopWords("a").WithSynonyms("b", "カ あ");
        foreach (var text in RandomTexts().Take(3_000))
        {
            var (highlighter, length) = (new Highlighter(new(text, fields.WithOperators().Settings), null), 1 + (text.Length / 2));
            var (ranges, snippet) = (fields.Highlight(text, text), highlighter.Snippet(text, length));

            Assert.Equal(new SplitText().Read(text).Length > 0, ranges.Count > 0);
            Assert.All(ranges.Zip(ranges.Skip(1)), pair => Assert.True(pair.First.End.Value < pair.Second.Start.Value));
            Assert.InRange(text[snippet].Length, 0, length);
        }
    }

    [Theory, InlineData("a"), InlineData("é"), InlineData("𐐨")]
    public void Long_words_stay_apart_and_well_formed(string letter)
    {
        var texts = Enumerable.Range(40, 80).Select(length => "x" + string.Concat(Enumerable.Repeat(letter, length)));
        var words = texts.Select(text => Assert.Single(TypedText.Plain(text)).Text).ToList();

        Assert.Distinct(words);
        Assert.All(words, word => Assert.InRange(word.Length, 1, Word.Longest));
        Assert.All(words, word => Assert.Equal(word, Assert.Single(TypedText.Plain(word)).Text));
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
