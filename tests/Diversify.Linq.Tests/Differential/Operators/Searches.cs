using Diversify.Linq.Tests.Searching;

namespace Diversify.Linq.Tests.Differential;

/// <summary><c>Search</c> on the indexed columns or on any texts, beside <see cref="NaiveSearch"/>.</summary>
internal static class Searches<T>
    where T : class
{
    private static readonly string[] Typed =
        ["loft", "studio", "vila", "bri", "lima", "pavillon", "Oslo", "town", "old", "zzz", "peru", "brightloft", "l", "-loft", "\"bright studio\""];

    public static bool IsOffered(Draw<T> draw) => draw.Offers(Columns.Indexed);

    public static Ranking<T> Next(Draw<T> draw)
    {
        var random = draw.Random;
        var texts = random.Next(2) == 0 ? Columns.Indexed : random.Several(1, 2, () => draw.Column(Columns.Texts));
        texts = draw.Offers(Columns.Related) && random.Next(2) == 0 ? [texts[0], draw.Column(Columns.Related)] : texts;
        var question = new Question(string.Join(' ', random.Several(1, 3, () => random.OneOf(Typed))))
        {
            Weights = [2, texts.Length - 1, 0],
            RequiresAll = random.Next(5) == 0,
            RequiresMost = random.Next(4) == 0,
            HasOperators = random.Next(2) == 0,
        };
        var fields = texts.Zip(question.Weights).Aggregate(
            TextSearch.For<T>(), (all, text) => text.First.Body.Type == typeof(string)
                ? all.Field(draw.Lambda<string?>(text.First.Body), text.Second)
                : all.Field(draw.Lambda<IEnumerable<string?>?>(text.First.Body), text.Second));
        draw.Traits.Add(Refusals.SeveralStatements);
        return new(
            "Search",
            $"{Prose.List(texts.Select(text => text.Text))}: {question}",
            source => source.Search(question.Text, question.With(fields)),
            Naive);

        List<Scored<Item>> Naive(List<Item> rows)
        {
            var table = draw.Source.Population.ConvertAll(row =>
                Array.ConvertAll(texts, text => text.Meaning(row) as string?[] ?? [(string?)text.Meaning(row)]) is var values
                    ? new NaiveRow(row.Article, values, rows.Contains(row) ? values : null)
                    : null);
            var scores = new NaiveSearch(table, question).Scores;
            return Ranked.By(rows, row => scores.GetValueOrDefault(row.Article), 0);
        }
    }
}
