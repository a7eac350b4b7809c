using System.Globalization;

namespace Diversify.Linq.Core.Tests.Strategies;

public class StrategyContractTests
{
    private static readonly Similarity<int> Near = Similarity.For<int>().Number(value => value, 1000);

    [Theory, ClassData(typeof(BuiltIns))]
    public void Cancellation_stops_a_strategy_at_its_next_comparison(string name)
    {
        using var cancellation = new CancellationTokenSource();
        var comparisons = 0;
        var cancelling = Similarity.For<int>().Custom(value => value, (_, _) =>
        {
            if (++comparisons == 20)
            {
                cancellation.Cancel();
            }

            return 0.9;
        });

        Assert.Throws<OperationCanceledException>(() => Numbers(200).Diversify(10, BuiltIns.Named(name), cancelling, cancellationToken: cancellation.Token));
        Assert.Equal(20, comparisons);
    }

    [Theory, InlineData("Msd"), InlineData("Clt"), InlineData("Gmc"), InlineData("Gne"), InlineData("MaxSum")]
    [InlineData("Representative")]
    public void A_pairwise_strategy_refuses_too_many_candidates_without_reading_them_all(string name)
    {
        var error = Assert.Throws<InvalidOperationException>(() => Numbers(int.MaxValue).Diversify(3, BuiltIns.Named(name), Near));

        Assert.Contains("at most 10,000 candidates", error.Message);
        Assert.Contains("Add Take(n) or a higher alpha", error.Message);
    }

    [Fact]
    public void The_candidate_limit_is_inclusive_and_belongs_to_the_copy()
    {
        var original = Strategy.Gmc();
        var limited = original.WithCandidateLimit(5);

        Assert.Equal(2, Numbers(5).Diversify(2, limited, Near).Count);
        Assert.Throws<InvalidOperationException>(() => Numbers(6).Diversify(2, limited, Near));
        Assert.Equal(2, Numbers(6).Diversify(2, original, Near).Count);
        Assert.Equal(2, Numbers(10_001).Diversify(2, original.WithCandidateLimit(10_001), Near).Count);
    }

    [Fact]
    public void A_k_that_would_need_a_whole_matrix_is_refused() =>
        Assert.Contains("Lower k", Assert.Throws<InvalidOperationException>(() => Numbers(10_000).Diversify(5_000, Strategy.Gne(), Near)).Message);

    [Fact]
    public void A_strategy_of_the_callers_sees_ranks_distances_and_shown_rows()
    {
        var farthestFromShown = new Custom((candidates, k) =>
        {
            Assert.Equal([0.9, 0.5, 0.1], Enumerable.Range(0, candidates.Count).Select(candidates.Score));
            Assert.Equal(0.75, candidates.Redundancy(0, Assert.Single(candidates.Shown)), 12);
            Assert.Equal("candidate", Assert.Throws<ArgumentOutOfRangeException>(() => candidates.Score(candidates.Shown[0])).ParamName);
            Assert.Equal("b", Assert.Throws<ArgumentOutOfRangeException>(() => candidates.Distance(0, 4)).ParamName);
            return [.. Enumerable.Range(0, k).OrderByDescending(row => candidates.Distance(row, candidates.Shown[0]))];
        });
        Scored<int>[] rows = [new(100, 0.1), new(0, 1), new(250, 0.9), new(700, 0.5)];

        Assert.Equal([700, 250, 100], rows.Diversify(50, farthestFromShown, Near, shown: [0]).Select(row => row.Item));
    }

    [Theory]
    [InlineData(new[] { 0, 5 }, "Custom chose row 5 of 5")]
    [InlineData(new[] { -1 }, "Custom chose row -1 of 5")]
    [InlineData(new[] { 1, 1 }, "Custom chose row 1 twice")]
    [InlineData(new[] { 0, 1, 2 }, "Custom chose 3 rows when k was 2")]
    [InlineData(null, "Custom returned null")]
    public void A_faulty_strategy_is_named(int[]? rows, string message) =>
        Assert.StartsWith(message, Assert.Throws<InvalidOperationException>(() => Numbers(5).Diversify(2, new Custom((_, _) => rows), Near)).Message);

    [Fact]
    public void CoverExamples_needs_examples() =>
        Assert.Contains("needs ByExample before it", Assert.Throws<InvalidOperationException>(() => Numbers(0).Diversify(2, Strategy.CoverExamples(), Near)).Message);

    [Fact]
    public void Bad_arguments_are_named()
    {
        (string Name, Action Call)[] cases =
        [
            ("diversity", () => Strategy.Mmr(30)), ("diversity", () => Strategy.Gne(double.NaN)), ("iterations", () => Strategy.Gne(iterations: 0)),
            ("diversity", () => Strategy.Representative(-1)), ("diversity", () => Strategy.Ssd(2)),
            ("window", () => Strategy.Ssd(window: 0)),
            ("maxLoss", () => Strategy.BSwap(-0.1)), ("maxLoss", () => Strategy.BSwap(30)), ("minDistance", () => Strategy.Motley(1.5)), ("eta", () => Strategy.CoverExamples(2)),
            ("limit", () => Strategy.Clt().WithCandidateLimit(0)), ("k", () => Numbers(3).Diversify(0, similarity: Near)), ("similarity", () => Numbers(3).Diversify(1)),
            ("candidates", () => default(IEnumerable<Scored<int>>).Diversify(1, similarity: Near)), ("candidates", () => Numbers(3).Append(null).Diversify(1, similarity: Near)),
        ];

        Assert.All(cases, entry => Assert.Equal(entry.Name, Assert.ThrowsAny<ArgumentException>(entry.Call).ParamName));
    }

    [Fact]
    public void A_strategy_reads_as_it_was_written_in_any_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };

        Assert.Equal(
            "Mmr(diversity: 0.3) Gne(diversity: 0.5, iterations: 10, seed: 0) BSwap(maxLoss: 0.1) Clt() CoverExamples(eta: 0.8, fill: true)",
            string.Join<Strategy>(' ', [Strategy.Mmr(0.3), Strategy.Gne(), Strategy.BSwap(), Strategy.Clt(), Strategy.CoverExamples()]));
        Assert.Equal(
            "Representative(diversity: 0.5) Ssd(diversity: 0.5, window: 10)",
            $"{Strategy.Representative()} {Strategy.Ssd()}");
    }

    private static IEnumerable<Scored<int>> Numbers(int count) => Enumerable.Range(0, count).Select(value => new Scored<int>(value, 1 - (value * 1e-5)));

    private sealed class Custom(Func<Candidates, int, int[]> rule) : Strategy
    {
        protected override IReadOnlyList<int> Choose(Candidates candidates, int k, CancellationToken cancellationToken) => rule(candidates, k);
    }
}
