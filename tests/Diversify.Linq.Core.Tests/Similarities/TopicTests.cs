using Diversify.Linq.Core.Tests.Strategies;

namespace Diversify.Linq.Core.Tests.Similarities;

public class TopicTests
{
    private static readonly Similarity<Note> ByTopic = Similarity.For<Note>().Topic(note => note.Text);

    [Fact]
    public void Words_are_weighted_by_how_few_candidates_hold_them()
    {
        var seen = Seen(ByTopic, ["Jaguar cat cat zoo", "jaguar CAT car fast", "jaguar car", "jaguar, car"]);

        var (cat, car) = (Math.Log(4 / 2.0), Math.Log(4 / 3.0));
        Assert.Equal(cat / double.Hypot(cat, car), seen.Redundancy(0, 1), 12);
        Assert.Equal(0, seen.Redundancy(0, 2));
        Assert.Equal(1, seen.Redundancy(2, 3));
    }

    [Fact]
    public void Selecting_follows_the_definition_over_candidates_and_shown_rows()
    {
        var random = new Random(1);
        var mixed = Similarity.For<Note>().Place(_ => 0.0, _ => 0.0, 1).Topic(note => note.Text, weight: 3);
        for (var round = 0; round < 100; round++)
        {
            var texts = RandomTexts(random, random.Next(2, 40));
            var seen = Seen(mixed, texts, shown: random.Next(Math.Min(3, texts.Length - 1)));
            var words = Array.ConvertAll(texts, text => text.Split(' ', StringSplitOptions.RemoveEmptyEntries));
            var shared = words.SelectMany(text => text.Distinct()).CountBy(word => word).Where(word => word.Value > 1);
            var vectors = Array.ConvertAll(words, text => shared
                .Select(word => text.Count(word.Key.Equals) * Math.Log((double)texts.Length / word.Value))
                .ToArray());
            double Dot(int a, int b) => vectors[a].Zip(vectors[b], (x, y) => x * y).Sum();

            for (var (a, b) = (0, 0); a < texts.Length; (a, b) = b < a ? (a, b + 1) : (a + 1, 0))
            {
                var cosine = words[a].Length == 0 || words[b].Length == 0 ? 1
                    : Dot(a, b) > 0 ? Dot(a, b) / Math.Sqrt(Dot(a, a) * Dot(b, b))
                    : words[a].Order().SequenceEqual(words[b].Order()) ? 1 : 0;
                Assert.Equal(0.75 * (1 - cosine), seen.Distance(a, b), tolerance: 1e-12);
            }
        }
    }

    [Fact]
    public void A_text_with_no_weighted_word_repeats_only_its_copies()
    {
        var seen = Seen(ByTopic, ["red wine", "Wine, red", "red wine glass"]);

        Assert.Equal([1, 1, 0], [seen.Redundancy(2, 2), seen.Redundancy(0, 1), seen.Redundancy(0, 2)]);
    }

    [Theory, ClassData(typeof(BuiltIns))]
    public void Few_and_missing_texts_do_no_harm(string name)
    {
        int[] Ids(int k, params string[] texts) =>
            [.. Ranked(texts).Diversify(k, BuiltIns.Named(name), ByTopic).Select(row => row.Item.Id)];

        Assert.Equal([0], Ids(3, "alone"));
        Assert.Equal([0, 1], Ids(3, "red wine", "red car"));
        Assert.Equal([0, 2], Ids(2, "red wine", "red wine", "blue car"));
        Assert.Equal([0, 3], Ids(2, "red wine", null, "?!", "blue car"));
    }

    [Fact]
    public void Outside_a_selection_it_is_text()
    {
        Assert.Equal(0.5, ByTopic.Between(new(0, "red wine"), new(1, "Red car")), 12);
        Assert.Equal("Mean of Topic(Text), Topic(Text, weight: 2)", ByTopic.Topic(note => note.Text, 2).ToString());
        Assert.Throws<ArgumentNullException>("selector", () => ByTopic.Topic(null));
        Assert.Throws<ArgumentOutOfRangeException>("weight", () => ByTopic.Topic(note => note.Text, 0));
    }

    [Theory, InlineData("Mmr"), InlineData("Dpp"), InlineData("Representative"), InlineData("Ssd")]
    public void Pages_are_parts_of_one_selection(string name)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var rows = Ranked(RandomTexts(new Random(seed), 40));
            var strategy = BuiltIns.Named(name, seed % 2 == 0 ? 0.5 : 1);
            var pages = new List<Scored<Note>>();
            while (pages.Count < rows.Length)
            {
                pages.AddRange(rows.Diversify(1 + (seed % 7), strategy, ByTopic, pages.Select(row => row.Item)));
            }

            Assert.Equal(rows.Diversify(rows.Length, strategy, ByTopic), pages);
        }
    }

    [Fact]
    public void Representative_shows_more_meanings_of_web_results_and_stays_on_topic()
    {
        var queries = Ambient.Queries();
        var alike = Similarity.For<Ambient.Result>();
        (double Meanings, double OnTopic) Judge(Strategy strategy, Similarity<Ambient.Result> similarity)
        {
            double Meanings(IEnumerable<Ambient.Result> some) =>
                some.SelectMany(row => row.Meanings).Distinct().Count();
            var pages = Array.ConvertAll(queries, results => results
                .Select(result => new Scored<Ambient.Result>(result, result.Score))
                .Diversify(10, strategy, similarity)
                .Select(row => row.Item));
            return (
                Math.Round(pages.Zip(queries, (page, all) => Meanings(page) / Meanings(all)).Average(), 3),
                Math.Round(pages.Average(page => page.Count(row => row.Meanings.Length > 0) / 10.0), 3));
        }

        // The first two were computed by a separate script.
        Assert.Equal((0.483, 0.684), Judge(Strategy.Mmr(0), alike.Text(row => row.Text)));
        Assert.Equal((0.487, 0.559), Judge(Strategy.Mmr(), alike.Text(row => row.Text)));
        var (meanings, onTopic) = Judge(Strategy.Representative(), alike.Topic(row => row.Text));
        Assert.InRange(meanings, 0.53, 1);
        Assert.InRange(onTopic, 0.62, 1);
    }

    // Low numbers are common, and high ones are often held by one text only.
    private static string[] RandomTexts(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ =>
        string.Join(' ', Enumerable.Range(0, random.Next(12)).Select(_ => $"w{random.Next(random.Next(1, 200))}")))];

    private static Scored<Note>[] Ranked(string[] texts) =>
        [.. texts.Select((text, id) => new Scored<Note>(new(id, text), 1 - (id / 100.0)))];

    /// <summary>The texts as a strategy sees them, with the last ones shown.</summary>
    private static Candidates Seen(Similarity<Note> similarity, string[] texts, int shown = 0)
    {
        var (rows, spy) = (Ranked(texts), new Spy());
        rows.Diversify(2, spy, similarity, rows[^shown..].Select(row => row.Item));
        return spy.Seen;
    }

    private sealed record Note(int Id, string Text);

    private sealed class Spy : Strategy
    {
        public Candidates Seen { get; private set; }

        protected override IReadOnlyList<int> Choose(Candidates candidates, int k, CancellationToken cancellationToken)
        {
            Seen = candidates;
            return [];
        }
    }
}
