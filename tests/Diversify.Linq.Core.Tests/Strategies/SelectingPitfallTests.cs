namespace Diversify.Linq.Core.Tests.Strategies;

public class SelectingPitfallTests
{
    private static readonly Similarity<Passage> Alike = Similarity.For<Passage>().Vector(passage => passage.Embedding);

    [Theory, ClassData(typeof(BuiltIns))]
    public void Fewer_rows_than_k_all_come_back_once(string name)
    {
        var rows = Ranked([1, 0, 0], [0, 1, 0], [0, 0, 1]);

        Assert.Equal([1, 2, 3], Ids(rows, 5, BuiltIns.Named(name)));
        Assert.Equal([1, 2, 3], Ids(rows, int.MaxValue, BuiltIns.Named(name)));
        Assert.Empty(Ids([], 5, BuiltIns.Named(name)));
    }

    [Theory, ClassData(typeof(BuiltIns))]
    public void One_row_is_the_best_row(string name) => Assert.Equal([1], Ids(Ranked([1, 0], [1, 1], [0, 1]), 1, BuiltIns.Named(name, 1)));

    [Theory, ClassData(typeof(BuiltIns))]
    public void A_copy_gives_way_unless_the_setting_is_zero(string name)
    {
        var rows = Ranked([1, 0], [1, 0], [0, 1]);

        Assert.Equal(name == "Clt" ? [1, 3] : [1, 2], Ids(rows, 2, BuiltIns.Named(name, 0)));
        Assert.Equal([1, 3], Ids(rows, 2, BuiltIns.Named(name, 0.5)));
        Assert.Equal([1, 3], Ids(rows, 2, BuiltIns.Named(name, 1)));
    }

    [Theory, ClassData(typeof(BuiltIns))]
    public void A_missing_vector_never_wins_for_being_different(string name)
    {
        var rows = Ranked([1, 0], [0.3f, 1], [0, 0], [float.NaN, 1], null, [float.PositiveInfinity, 0], []);

        Assert.Equal([1, 2], Ids(rows, 2, BuiltIns.Named(name)));
    }

    [Fact]
    public void A_chosen_row_with_a_missing_vector_repels_no_one()
    {
        var rows = Ranked(null, [1, 0], [1, 0], [0, 1]);

        Assert.All(
            [Strategy.Mmr(), Strategy.Dpp(), Strategy.Motley(), Strategy.Representative(), Strategy.Ssd()],
            strategy => Assert.Equal([1, 2, 4], Ids(rows, 3, strategy)));
    }

    [Fact]
    public void Vectors_of_different_lengths_are_refused_even_if_never_compared()
    {
        var error = Assert.Throws<InvalidOperationException>(() => Ids(Ranked([1, 0], [0, 1], [1, 1], [1, 0, 0]), 2, Strategy.Mmr(0.1)));

        Assert.Contains("Embedding holds vectors of different lengths, 2 and 3", error.Message);
    }

    [Theory, InlineData(14.2), InlineData(-1.01), InlineData(double.NaN), InlineData(double.NegativeInfinity)]
    public void A_score_on_another_scale_is_refused(double score) =>
        Assert.Contains("Rescaled()", Assert.Throws<InvalidOperationException>(() => Ids([.. Ranked([1, 0]), new(new(2, [0, 1]), score)], 1, null)).Message);

    [Fact]
    public void A_cosine_that_rounding_pushed_past_one_is_accepted() => Assert.Equal([1], Ids([new(new(1, [1, 0]), 1.0000001f)], 1, null));

    [Theory]
    [InlineData(new[] { 4.2, 14.2, 9.2 }, new[] { 0, 1, 0.5 })]
    [InlineData(new[] { 7.0, 7.0 }, new[] { 1.0, 1.0 })]
    [InlineData(new[] { double.MaxValue, 0, double.MinValue }, new[] { 1, 0.5, 0 })]
    [InlineData(new double[0], new double[0])]
    public void Rescaled_maps_scores_onto_the_unit_range(double[] scores, double[] expected) =>
        Assert.Equal(expected, scores.Select(score => new Scored<int>(0, score)).Rescaled().Select(row => Math.Round(row.Score, 12)));

    [Fact]
    public void Rescaled_refuses_a_score_that_is_not_finite() =>
        Assert.Contains("NaN", Assert.Throws<InvalidOperationException>(() => new Scored<int>[] { new(1, 2), new(2, double.NaN) }.Rescaled()).Message);

    [Theory, InlineData(10), InlineData(5_000)]
    public void Unsorted_candidates_are_ranked_and_ties_keep_their_order(int count)
    {
        var random = new Random(count);
        double[] awkward = [0.0, -0.0, 0.5, 0.5 + 1e-15, 0.5 - 1e-15, -0.25, 1, -1, double.Epsilon];
        var rows = Enumerable.Range(0, count)
            .Select(id => new Scored<Passage>(new(id, [1]), random.Next(2) == 0 ? awkward[random.Next(awkward.Length)] : (2 * random.NextDouble()) - 1))
            .ToArray();
        var before = rows.ToArray();

        Assert.Equal(rows.OrderByDescending(row => row.Score), rows.Diversify(count, Strategy.Mmr(0), Alike));
        Assert.Equal(before, rows);
    }

    [Fact]
    public void Dpp_turns_to_rank_order_once_the_space_is_full() =>
        Assert.Equal([1, 3, 2, 4], Ids(Ranked([1, 0], [1, 0.01f], [0, 1], [1, 2], [3, 1]), 4, Strategy.Dpp()));

    private static Scored<Passage>[] Ranked(params float[]?[] vectors) => [.. vectors.Select((vector, i) => new Scored<Passage>(new(i + 1, vector), 0.9 - (0.1 * i)))];

    private static int[] Ids(Scored<Passage>[] rows, int k, Strategy? strategy) => [.. rows.Diversify(k, strategy, Alike).Select(row => row.Item.Id)];

    private sealed record Passage(int Id, float[]? Embedding);
}
