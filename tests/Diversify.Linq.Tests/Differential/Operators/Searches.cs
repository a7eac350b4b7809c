using Diversify.Linq.Tests.Searching;

namespace Diversify.Linq.Tests.Differential;

/// <summary><c>Search</c> on the indexed columns or on any texts, beside <see cref="NaiveSearch"/>.</summary>
internal static class Searches<T>
    where T : class
{
    private static readonly string[] Typed =
        ["loft", "studio", "vila", "bri", "lima", "pavillon", "Oslo", "town", "old", "zzz"];

    public static bool IsOffered(Draw<T> draw) => draw.Offers(Columns.Indexed);

    public static Ranking<T> Next(Draw<T> draw)
    {
        var random = draw.Random;
        var texts = random.Next(2) == 0 ? Columns.Indexed : random.Several(1, 2, () => draw.Column(Columns.Texts));
        var question = new Question(string.Join(' ', random.Several(1, 3, () => random.OneOf(Typed))))
        {
            Weights = [2, texts.Length - 1, 0],
            RequiresAll = random.Next(5) == 0,
            Shops = 1,
        };
        var fields = texts.Zip(question.Weights).Aggregate(
            TextSearch.For<T>(), (all, text) => all.Field(draw.Lambda<string?>(text.First.Body), text.Second));
        draw.Traits.Add(Refusals.SeveralStatements);
        return new(
            "Search",
            $"\"{question.Text}\", {Prose.List(texts.Select(text => text.Text))}, all words: {question.RequiresAll}",
            source => source.Search(question.Text, question.RequiresAll ? fields.RequireAllWords() : fields),
            Naive);

        List<Scored<Item>> Naive(List<Item> rows)
        {
            var table = draw.Source.Population.ConvertAll(row => new Article
            {
                Id = row.Article,
                Name = (string?)texts[0].Meaning(row),
                Body = (string?)texts[^1].Meaning(row),
                Shop = rows.Contains(row) ? 0 : 1,
            });
            var scores = new NaiveSearch(table, question).Scores;
            return Ranked.By(rows, row => scores.GetValueOrDefault(row.Article), 0);
        }
    }
}
