using Diversify.Linq.Similarities;

namespace Diversify.Linq.Core.Tests.Similarities;

public class RichSimilarityTests
{
    private static readonly Similarity<Item> ByText = Similarity.For<Item>().Text(item => item.Text);
    private static readonly Similarity<Item> ByVector = Similarity.For<Item>().Vector(item => item.Embedding);

    [Theory]
    [InlineData("red fox", "Red, FOX!", 1)]
    [InlineData("red fox", "red hen", 0.5)]
    [InlineData("a a a b b b b", "a", 0.6)]
    [InlineData("Crème brûlée", "CREME BRULEE", 1)]
    [InlineData("cafe\u0301", "café", 1)]
    [InlineData("Straße Łódź Øre", "STRASSE lodz ore", 1)]
    [InlineData("İSTANBUL ırmak", "istanbul IRMAK", 1)]
    [InlineData("Tiếng Việt", "tieng viet", 1)]
    [InlineData("ΟΔΌΣ", "οδός", 1)]
    [InlineData("Ёлка зелёная", "елка, красная", 0.5)]
    [InlineData("مُحَمَّد", "محمد", 1)]
    [InlineData("שָׁלוֹם", "שלום", 1)]
    [InlineData("काम", "कम", 0)]
    [InlineData("北京大学", "南京大桥", 0.5)]
    [InlineData("カメラの", "カメラを", 0.5)]
    [InlineData("서울 날씨", "서울 여행", 0.5)]
    [InlineData("co\u00ADop", "coop", 1)]
    [InlineData("route 66", "route 67", 0.5)]
    [InlineData("", null, 1)]
    [InlineData("?! 🙂", " ", 1)]
    [InlineData("word", null, 0)]
    public void Text_is_the_cosine_of_word_counts(string? a, string? b, double expected)
    {
        Assert.Equal(expected, ByText.Between(new() { Text = a }, new() { Text = b }), 12);
        Assert.Equal(expected, TextTrait.OfValues(b, a), 12);
    }

    [Fact]
    public void Broken_text_is_compared_by_what_can_be_read() => Assert.Equal(1, TextTrait.OfValues("one\uD800two\uFFFE", "two one"));

    [Fact]
    public void Text_folds_the_same_without_ICU()
    {
        var start = new System.Diagnostics.ProcessStartInfo("dotnet", [typeof(Item).Assembly.Location, "-method", $"*.{nameof(Text_is_the_cosine_of_word_counts)}"])
        {
            Environment = { ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1" },
            RedirectStandardOutput = true,
        };

        using var process = System.Diagnostics.Process.Start(start);

        Assert.Matches(@"Total: [1-9]\d+, Errors: 0, Failed: 0", process.StandardOutput.ReadToEnd());
    }

    [Fact]
    public void Tags_are_the_Jaccard_index()
    {
        var similarity = Similarity.For<Item>().Tags(item => item.Tags);
        var random = new Random(0);
        for (var i = 0; i < 500; i++)
        {
            var (a, b) = (Tags(), Tags());
            var expected = a.Count + b.Count == 0 ? 1 : (double)a.Intersect(b).Count() / a.Union(b).Count();

            Assert.Equal(expected, similarity.Between(new() { Tags = a }, new() { Tags = b }));
            Assert.Equal(expected, TagsTrait.OfValues(a, b));
        }

        // A long's hash joins its halves, so many of these collide.
        List<long> Tags() => [.. Enumerable.Range(0, random.Next(9)).Select(_ => random.Next(4) + ((long)random.Next(4) << 32))];
    }

    [Fact]
    public void Null_tags_are_ignored() => Assert.Equal([1, 1], [TagsTrait.OfValues(new[] { "a", null }, new[] { "a" }), TagsTrait.OfValues(null, new string[] { null })]);

    [Fact]
    public void A_string_is_not_tags() => Assert.Contains("Use Text", Assert.Throws<ArgumentException>(() => Similarity.For<Item>().Tags(item => item.Text)).Message);

    [Theory]
    [InlineData(new[] { 3f, 4 }, new[] { 1f, 0 }, 0.6)]
    [InlineData(new[] { 1f, 0 }, new[] { -1f, 0 }, 0)]
    [InlineData(new[] { 3e30f, 4e30f }, new[] { 1e-30f, 0 }, 0.6)]
    [InlineData(new[] { 0f, 0 }, new[] { 1f, 0 }, 0)]
    [InlineData(new[] { 1e30f, float.NaN }, new[] { 1f, 0 }, 0)]
    [InlineData(new[] { float.NegativeInfinity, 1 }, null, 1)]
    public void Vector_is_the_clamped_cosine_whatever_holds_it(float[]? a, float[]? b, double expected)
    {
        Similarity<Item>[] forms = [ByVector, Similarity.For<Item>().Vector(item => item.Memory), Similarity.For<Item>().Vector(item => item.OptionalMemory)];

        Assert.All(forms, form => Assert.Equal(expected, form.Between(new() { Embedding = a }, new() { Embedding = b }), 6));
        Assert.Equal(expected, VectorTrait.OfValues(a, b, "Embedding"), 6);
    }

    [Fact]
    public void A_vector_of_any_length_has_the_cosine_of_the_formula()
    {
        var random = new Random(0);
        for (var length = 1; length < 200; length++)
        {
            var pairs = Enumerable.Range(0, length).Select(_ => (A: random.NextSingle(), B: random.NextSingle())).ToList();
            var expected = pairs.Sum(pair => (double)pair.A * pair.B) / Math.Sqrt(pairs.Sum(pair => (double)pair.A * pair.A) * pairs.Sum(pair => (double)pair.B * pair.B));

            Assert.Equal(expected, ByVector.Between(new() { Embedding = [.. pairs.Select(pair => pair.A)] }, new() { Embedding = [.. pairs.Select(pair => pair.B)] }), tolerance: 1e-6);
        }
    }

    [Fact]
    public void A_copy_of_a_vector_is_exactly_alike_wherever_it_lies_in_memory()
    {
        var random = new Random(0);
        float[] vector = [.. Enumerable.Range(0, 1537).Select(_ => random.NextSingle() - 0.5f)];

        Assert.All(Enumerable.Range(0, 17), offset => Assert.Equal(1, VectorTrait.OfValues(vector, ((float[])[.. new float[offset], .. vector]).AsMemory(offset), "Embedding")));
    }

    [Fact]
    public void Vectors_of_different_lengths_are_refused() =>
        Assert.Contains("Embedding", Assert.Throws<InvalidOperationException>(() => ByVector.Between(new() { Embedding = [1] }, new() { Embedding = [1, 2] })).Message);

    [Theory, InlineData(0f), InlineData(float.NaN)]
    public void An_example_needs_a_direction(float value)
    {
        var error = Assert.Throws<ArgumentException>(() => ByVector.Traits.Traits[0].CheckExample(new Item { Embedding = [value, 0] }, "examples"));

        Assert.Equal("examples", error.ParamName);
        Assert.Contains("Embedding", error.Message);
    }

    [Theory, InlineData(1, 2, 0.5), InlineData(1, null, 0), InlineData(null, null, 1)]
    public void Custom_is_the_callers_relation_on_present_values(int? a, int? b, double expected) =>
        Assert.Equal(expected, Similarity.For<Item>().Custom(item => item.District, (x, y) => 1.0 / (1 + Math.Abs(x.Value - y.Value))).Between(new() { District = a }, new() { District = b }));

    [Theory, InlineData(1.5), InlineData(-0.1), InlineData(double.NaN)]
    public void Custom_refuses_a_result_out_of_range(double result)
    {
        var similarity = Similarity.For<Item>().Custom(item => item.Text, (_, _) => result);

        Assert.Contains("Custom similarity of Text", Assert.Throws<InvalidOperationException>(() => similarity.Between(new() { Text = "a" }, new() { Text = "b" })).Message);
    }

    [Fact]
    public void Attributes_combine_by_weighted_mean_or_by_minimum()
    {
        var similarity = ByText.Vector(item => item.Embedding, weight: 3);
        Item a = new() { Text = "red fox", Embedding = [1, 0] }, b = new() { Text = "red hen", Embedding = [2, 0] };

        Assert.Equal([0.875, 0.5], [similarity.Between(a, b), similarity.ByMinimum().Between(a, b)]);
    }

    [Fact]
    public void A_similarity_lists_its_attributes()
    {
        var similarity = ByText.Number(item => item.District, 2.5, weight: 2).Date(item => item.Day, TimeSpan.FromDays(30)).Category(item => item.District)
            .Place(item => item.District, item => item.District, 5).Tags(item => item.Tags).Vector(item => item.Embedding).Custom(item => item.Text, (_, _) => 1);

        Assert.Equal(
            "Mean of Text(Text), Number(District, tolerance: 2.5, weight: 2), Date(Day, tolerance: 30 days), Category(District), "
            + "Place(District/District, toleranceKm: 5), Tags(Tags), Vector(Embedding), Custom(Text)",
            similarity.ToString());
        Assert.Equal("Minimum of Text(Text)", ByText.ByMinimum().ToString());
    }

    [Fact]
    public void A_category_that_is_a_list_is_compared_by_content()
    {
        var similarity = Similarity.For<Item>().Category(item => item.Tags);

        Assert.Equal(1, similarity.Between(new Item { Tags = [1, 2] }, new Item { Tags = [1, 2] }));
        Assert.Equal(0, similarity.Between(new Item { Tags = [1, 2] }, new Item { Tags = [1, 3] }));
    }

    private sealed class Item
    {
        public string? Text { get; init; }

        public List<long>? Tags { get; init; }

        public float[]? Embedding { get; init; }

        public int? District { get; init; }

        public DateOnly? Day { get; init; }

        public ReadOnlyMemory<float> Memory => Embedding;

        public ReadOnlyMemory<float>? OptionalMemory => Embedding is null ? default(ReadOnlyMemory<float>?) : Embedding;
    }
}
