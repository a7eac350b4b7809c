namespace Diversify.Linq.Core.Tests.Strategies;

public class StrategyRuleTests
{
    [Theory, ClassData(typeof(BuiltIns))]
    public void A_strategy_follows_its_definition(string name)
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            var pool = new Pool(random, random.Next(2, name == "MaxSum" ? 12 : 20), shown: random.Next(2) * random.Next(1, 4));
            var k = random.Next(pool.Shown.Length > 0 ? 1 : 2, Math.Min(7, pool.Scores.Length + 1));
            var setting = new[] { 0.125, 0.3, 0.5, 0.75, 1 }[random.Next(5)];
            var naive = new NaiveRules(pool, k, setting);

            var expected = name switch
            {
                "Mmr" => naive.Mmr(),
                "MeanMmr" => naive.MeanMmr(),
                "Dpp" => naive.Dpp(),
                "Swap" => naive.Swap(),
                "BSwap" => naive.BSwap(setting),
                "Motley" => naive.Motley(setting),
                "Msd" => naive.Msd(),
                "Clt" => naive.Clt(),
                "Gmc" => naive.Gmc(),
                "Representative" => naive.Representative(),
                "Ssd" => naive.Ssd(window: 1 + (seed % 8)),
                "Gne" => naive.Gne(iterations: 3, seed),
                _ => naive.Optimum(),
            };

            var actual = pool.Diversify(k, name switch
            {
                "Gne" => Strategy.Gne(setting, iterations: 3, seed),
                "Ssd" => Strategy.Ssd(setting, window: 1 + (seed % 8)),
                _ => BuiltIns.Named(name, setting),
            });
            Assert.Equal($"seed {seed}: {string.Join(' ', expected)}", $"seed {seed}: {string.Join(' ', actual)}");
        }
    }

    [Theory, InlineData("Mmr"), InlineData("MeanMmr"), InlineData("Dpp"), InlineData("Motley")]
    [InlineData("Representative"), InlineData("Ssd")]
    public void A_second_page_continues_the_first(string name)
    {
        var pool = new Pool(new Random(3), 200);
        var candidates = pool.Rows.Zip(pool.Scores, (row, score) => new Scored<Pool.Row>(row, score)).ToList();
        var strategy = BuiltIns.Named(name, 0.2);

        var first = candidates.Diversify(5, strategy, Pool.Alike);
        var second = candidates.Diversify(5, strategy, Pool.Alike, shown: first.Select(row => row.Item));

        Assert.Equal(candidates.Diversify(10, strategy, Pool.Alike), first.Concat(second));
    }

    [Theory, ClassData(typeof(BuiltIns))]
    public void Candidates_in_any_order_give_the_answer_for_rank_order(string name)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var pool = new Pool(random, 25);
            var candidates = pool.Rows.Zip(pool.Scores, (row, score) => new Scored<Pool.Row>(row, score)).ToArray();
            var (k, strategy) = (1 + (seed % 5), BuiltIns.Named(name, seed % 3 / 2.0));
            random.Shuffle(candidates);

            Assert.Equal(candidates.OrderByDescending(row => row.Score).Diversify(k, strategy, Pool.Alike), candidates.Diversify(k, strategy, Pool.Alike));
        }
    }

    [Fact]
    public void Representative_follows_its_definition_past_the_similarities_that_it_keeps()
    {
        // The best row resembles no other, so at first every pair of the others counts: more than 2 million.
        var random = new Random(4);
        double[] points = [-9, .. Enumerable.Range(0, 1_500).Select(_ => random.NextDouble())];
        var (comparisons, expected) = (0, new List<double> { points[0] });
        static double Close(double a, double b) => Math.Max(0, 1 - Math.Abs(a - b));
        while (expected.Count < 6)
        {
            var cover = Array.ConvertAll(points, point => expected.Max(pick => Close(point, pick)));
            expected.Add(NaiveRules.Best(
                points, row => points.Select((point, i) => Math.Max(0, Close(point, row) - cover[i])).Sum()));
        }

        var counting = Similarity.For<double>().Custom(point => point, (a, b) =>
        {
            comparisons++;
            return Close(a, b);
        });
        var picks = points.Select(point => new Scored<double>(point, 1))
            .Diversify(6, Strategy.Representative(), counting);

        Assert.Equal(expected, picks.Select(row => row.Item));
        Assert.InRange(comparisons, 0, 1.5 * points.Length * points.Length);
    }

    [Fact]
    public void Ssd_lets_a_subject_come_back_once_it_has_left_the_window()
    {
        var rows = "aaabbbccc".Select((subject, i) => new Scored<char>(subject, 1 - (i / 100.0))).ToList();
        string Feed(int window) => string.Concat(rows
            .Diversify(6, Strategy.Ssd(window: window), Similarity.For<char>().Category(subject => subject))
            .Select(row => row.Item));

        Assert.Equal(["ababab", "abcabc", "abcaab"], [Feed(1), Feed(2), Feed(int.MaxValue)]);
    }

    [Fact]
    public void Gne_follows_its_definition_beyond_the_rows_that_it_samples()
    {
        var pool = new Pool(new Random(6), 130, shown: 1);

        Assert.Equal(new NaiveRules(pool, 4, 0.9).Gne(iterations: 3, seed: 0), pool.Diversify(4, Strategy.Gne(0.9, iterations: 3)));
    }

    [Fact]
    public void MaxSum_is_never_worse_than_Gmc_and_no_swap_improves_it()
    {
        var pool = new Pool(new Random(1), 150, shown: 2);

        var found = pool.Diversify(8, Strategy.MaxSum(0.7));

        var swapped = found.SelectMany(member => pool.All.Except(found).Select(row => found.Except([member]).Append(row).ToArray()));
        Assert.True(pool.F(found, 0.7) >= pool.F(pool.Diversify(8, Strategy.Gmc(0.7)), 0.7));
        Assert.True(pool.F(found, 0.7) >= swapped.Max(set => pool.F(set, 0.7)) - 1e-9);
    }

    [Fact]
    public void MaxSum_is_exact_on_a_pool_too_large_to_keep_its_distances()
    {
        var pool = new Pool(new Random(2), 520);

        Assert.Equal(new NaiveRules(pool, 2, 0.8).Optimum(), pool.Diversify(2, Strategy.MaxSum(0.8)));
    }
}
