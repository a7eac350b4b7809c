using System.Linq.Expressions;
using Diversify.Linq.Tests.Searching;

namespace Diversify.Linq.Tests.Shaping;

/// <summary>
/// Random chains of shaping operators and LINQ, against their definitions over the ranking's whole list. The degrees
/// are multiples of powers of two, so that rounding breaks no tie.
/// </summary>
public class ShapingPropertyTests
{
    private static readonly Similarity<Listing> Alike =
        Similarity.For<Listing>().Number(l => l.Price, 64).Category(l => l.District);

    [Theory, ClassData(typeof(AllStores))]
    public void Chains_after_any_ranking_give_the_naive_answer(Store store)
    {
        using var listings = new Listings(store);
        var (rows, example) = (listings.Query, Listings.All[7]);
        IQueryable<Scored<Listing>>[] rankings =
        [
            rows.Fuzzy(l => l.Price.IsAbout(200, 64), alpha: 0.25),
            rows.RankBy(l => l.Area - 100),
            rows.Nearest(example, alpha: 0.3, Alike),
            rows.ByExample([example, Listings.All[9]], alpha: 0.3, Alike),
        ];
        var steps = new Steps<Listing>(
            l => l.Id,
            [l => l.Area.IsAtLeast(100, 32), l => l.HasGarden, l => !l.Price.IsAbout(190, 16) || l.District == 1],
            [l => l.City, l => new { l.District, l.Kind }, l => l.Area, l => l.Price / 50],
            [row => row.Item.District != 2, row => row.Score < 0.8, row => row.Item.Price > 210]);

        foreach (var (number, ranking) in rankings.Index())
        {
            steps.Check(ranking, seed: (100 * (int)store) + number, store is Store.Sqlite or Store.List ? 14 : 4);
        }
    }

    [Theory]
    [InlineData(Store.List)]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.PostgreSql)]
    public async Task Chains_after_Search_give_the_naive_answer(Store store)
    {
        await using var db = store == Store.List ? null : (await Corpus.SharedAsync(store)).Open<IndexedArticles>();
        var steps = new Steps<Article>(
            a => a.Id,
            [a => a.Price.IsAtMost(10, 64), a => a.Brand == 3, a => a.Shop.IsAbout(50, 16)],
            [a => a.Brand, a => a.Shop, a => new { a.Brand, a.Note }],
            [row => row.Item.Price > 30, row => row.Score < 0.5]);
        Question[] questions =
        [
            new(Corpus.Vocabulary[1]), new($"{Corpus.Vocabulary[2]} {Corpus.Vocabulary[40]}") { Shops = 150 }, new(""),
        ];

        foreach (var (number, question) in questions.Index())
        {
            steps.Check(question.Ask(db?.Articles ?? Corpus.Articles.AsQueryable()), (100 * (int)store) + number, 10);
        }
    }

    private sealed record Steps<T>(
        Func<T, int> Id,
        Expression<Func<T, Degree>>[] Conditions,
        Expression<Func<T, object?>>[] Keys,
        Expression<Func<Scored<T>, bool>>[] Filters)
    {
        public void Check(IQueryable<Scored<T>> ranking, int seed, int chains)
        {
            var (random, whole) = (new Random(seed), ranking.ToList());
            Assert.NotEmpty(whole);
            for (var chain = 0; chain < chains; chain++)
            {
                var (query, naive) = Next(random, 2 * random.Next(2), ranking, whole);
                for (var more = random.Next(3); more > 0; more--)
                {
                    (query, naive) = Next(random, random.Next(7), query, naive);
                }

                var (skip, take) = (random.Next(2) * random.Next(40), 1 + random.Next(25));
                var expected = $"{naive.Count} rows: {Pairs(naive.Skip(skip).Take(take))}";
                var found = $"{query.Count()} rows: {Pairs(query.Skip(skip).Take(take))}";
                Assert.True(expected == found, $"{query.Expression}, skip {skip}\n{expected}\n{found}");
            }
        }

        private string Pairs(IEnumerable<Scored<T>> rows) =>
            string.Join(' ', rows.Select(row => $"{Id(row.Item)}:{row.Score + 1e-11:F9}"));

        private (IQueryable<Scored<T>>, List<Scored<T>>) Next(
            Random random, int kind, IQueryable<Scored<T>> query, List<Scored<T>> naive)
        {
            TValue Pick<TValue>(params TValue[] values) => values[random.Next(values.Length)];
            var (condition, weight) = (Pick(Conditions), Pick(0, 0.25, 0.5, 0.5, 1));
            var (key, filter, most, degree) = (Pick(Keys), Pick(Filters), Pick(1, 2, 5), condition.Compile());
            List<Scored<T>> Boosted(double share) => NaiveShaping.Boost(naive, row => degree(row).Value, share, Id);
            return kind switch
            {
                0 or 1 => (query.Boost(condition, weight), Boosted(weight)),
                2 or 3 => (query.AtMostPer(key, most), NaiveShaping.AtMostPer(naive, key.Compile(), most)),
                4 => (query.Where(filter), [.. naive.Where(filter.Compile())]),
                5 => (query.Take(150), [.. naive.Take(150)]),
                _ => (
                    query.Take(40).Fuse(query.Boost(condition, 0.75).Take(30), weight, most),
                    NaiveShaping.Fuse([.. naive.Take(40)], [.. Boosted(0.75).Take(30)], weight, most, Id)),
            };
        }
    }
}
