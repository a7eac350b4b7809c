using Diversify.Linq.Similarities;

namespace Diversify.Linq.Core.Tests.Similarities;

public class FoldingTests
{
    [Fact]
    public void The_embedded_table_is_what_Unicodes_files_give()
    {
        var path = Repository.PathOf("src/Diversify.Linq.Core/Similarities/Letters.txt");
        var lines = File.ReadAllLines(path);
        List<string> expected = [.. lines.TakeWhile(line => line[0] == '#'), .. UnicodeFiles.Table()];
        if (Environment.GetEnvironmentVariable("DIVERSIFY_REWRITE_LETTERS") is "1")
        {
            File.WriteAllLines(path, expected);
        }

        Assert.Equal(expected, lines);
    }

    [Fact]
    public void Every_character_folds_as_the_runtime_normalises_it()
    {
        var differing = UnicodeFiles.Assigned.Where(code => (code & 0xFFFE) != 0xFFFE).Select(char.ConvertFromUtf32)
            .Where(text => !Words.Of($"x{text}").SequenceEqual(Words.Of($"x{text}".Normalize(System.Text.NormalizationForm.FormKD))));

        Assert.Equal("℠™🅪🅫🅬", string.Concat(differing.Order(StringComparer.Ordinal)));
    }

    [Fact]
    public void Case_makes_no_difference_but_for_the_iota_subscript()
    {
        var differing = UnicodeFiles.Records("CaseFolding.txt").Where(fold => fold[1] is "C" or "F")
            .Where(fold => UnicodeFiles.Assigned.Contains(UnicodeFiles.Hex(fold[0])))
            .Where(fold => Folded(UnicodeFiles.Text(fold[0])) != Folded(UnicodeFiles.Text(fold[2])));

        Assert.All(differing, fold => Assert.EndsWith("03B9", fold[2]));
    }

    [Fact]
    public void Marks_mean_the_same_in_any_equivalent_order()
    {
        var (random, marks) = (new Random(1), "\u093C\u094D\u0951\u0952\u0E38\u0E48\u0301\u0323\u3099".ToCharArray());
        for (var round = 0; round < 2_000; round++)
        {
            var text = $"क{new string(random.GetItems(marks, 4))}";

            Assert.Equal(Folded(text.Normalize()), Folded(text));
        }
    }

    [Theory]
    [InlineData("Bœuf Ægir Þór Ðað ŋŧ ɓɗƙ Łódź ĐĦı Søren", "boeuf aegir thor dad nt bdk lodz dhi soren")]
    [InlineData("STRAẞE İstanbul ΛΌΓΟΣ", "strasse istanbul λογοσ")]
    [InlineData("كتـــاب کیک مدرسة على أَحْمَد", "كتاب كيك مدرسه علي احمد")]
    [InlineData("٢٠١٩ ۱۴ २० ๔๒ ４２", "2019 14 20 42 42")]
    [InlineData("\u2F08\u2F1D ⓐⓑ 5㎏ Sony™", "人口 ab 5kg sony™")]
    [InlineData("co\u00ADop a\u200Bb мʼята", "coop a b м'ята")]
    public void Other_spellings_of_the_same_letters_fold_alike(string text, string expected) => Assert.Equal(expected, Folded(text));

    private static string Folded(string text) => new(new FoldedText().Read(text).Characters);
}
