namespace Diversify.Linq.Tests.Differential;

/// <summary>A ranking operator, and its naive answer over rows in the order that breaks ties.</summary>
internal sealed record Ranking<T>(
    string Name,
    string Arguments,
    Func<IQueryable<T>, IQueryable<Scored<T>>> Apply,
    Func<List<Item>, List<Scored<Item>>> Naive)
{
    /// <summary>Whether scores can leave [0, 1], so that selecting needs them rescaled.</summary>
    public bool IsUnbounded { get; init; }
}

internal static class Rankings<T>
    where T : class
{
    /// <summary>To test another ranking operator, add it here. Repeats are drawn more often.</summary>
    public static readonly Func<Draw<T>, Ranking<T>>[] All =
        [Fuzzy, Fuzzy, Fuzzy, RankBy, Nearest, ByExample, Search, Search, Boosted, Boosted, Fused];

    private static Ranking<T> Search(Draw<T> draw) => Searches<T>.IsOffered(draw) ? Searches<T>.Next(draw) : Fuzzy(draw);

    private static Ranking<T> Fuzzy(Draw<T> draw)
    {
        var (logic, alpha) = (draw.Random.OneOf(Enum.GetValues<Logic>()), Alpha(draw));
        var condition = draw.Fuzzy(logic, draw.Random.Next(3));
        var lambda = draw.Lambda<Degree>(condition.Body);
        return new(
            "Fuzzy",
            $"x => {condition.Text}, {alpha}, {logic}",
            source => source.Fuzzy(lambda, alpha, logic),
            rows => Ranked.By(rows, condition.Meaning, alpha));
    }

    private static Ranking<T> RankBy(Draw<T> draw) => By(draw, draw.Number());

    public static Ranking<T> By(Draw<T> draw, Term<double?> score)
    {
        var lambda = draw.Lambda<double?>(score.Body);
        List<Scored<Item>> Naive(List<Item> rows) =>
        [
            .. rows.Where(row => score.Meaning(row) is not null)
                .Select(row => new Scored<Item>(row, score.Meaning(row)!.Value))
                .OrderByDescending(row => row.Score),
        ];
        return new("RankBy", $"x => {score.Text}", source => source.RankBy(lambda), Naive) { IsUnbounded = true };
    }

    private static Ranking<T> Nearest(Draw<T> draw)
    {
        var (alike, example, alpha) = (new Likeness<T>(draw), draw.Items(1), Alpha(draw));
        draw.Traits.UnionWith([Refusals.GivenRows, Refusals.SeveralStatements]);
        return new(
            "Nearest",
            $"article {example[0].Article}, {alpha}, {alike.Text}",
            source => source.Nearest(source.Fetch(example)[0], alpha, alike.Similarity),
            rows => Ranked.By(rows, row => alike.Between(row, example[0]), alpha));
    }

    private static Ranking<T> ByExample(Draw<T> draw)
    {
        var (alike, examples, alpha) = (new Likeness<T>(draw), draw.Items(draw.Random.OneOf(1, 2, 2, 4)), Alpha(draw));
        var scoring = draw.Random.OneOf(Enum.GetValues<ExampleScoring>());
        draw.Traits.UnionWith([Refusals.GivenRows, Refusals.SeveralStatements]);
        double Score(Item row) => scoring == ExampleScoring.Choquet
            ? alike.Choquet(row, examples)
            : examples.Max(example => alike.Between(row, example));
        return new(
            "ByExample",
            $"articles {Prose.List(examples.Select(row => row.Article))}, {alpha}, {alike.Text}, {scoring}",
            source => source.ByExample(source.Fetch(examples), alpha, alike.Similarity, scoring: scoring),
            rows => Ranked.By(rows, Score, alpha));
    }

    private static Ranking<T> Boosted(Draw<T> draw)
    {
        var inner = draw.Random.OneOf<Func<Draw<T>, Ranking<T>>>(Fuzzy, RankBy, Nearest, ByExample, Search, Fused)(draw);
        var (logic, weight) = (draw.Random.OneOf(Enum.GetValues<Logic>()), draw.Random.OneOf(0, 0.25, 0.5, 0.75));
        var condition = draw.Fuzzy(logic, draw.Random.Next(2));
        var lambda = draw.Lambda<Degree>(condition.Body);
        draw.Traits.Add(Refusals.SeveralStatements);
        return inner with
        {
            Arguments = $"{inner.Arguments}).Boost(x => {condition.Text}, {weight}, {logic}",
            Apply = source => inner.Apply(source).Boost(lambda, weight, logic),
            Naive = rows => NaiveShaping.Boost(inner.Naive(rows), condition.Meaning, weight, rows.IndexOf),
        };
    }

    // Ranks magnify rounding, so each side scores by words, or by a column that every store gives exactly.
    private static Ranking<T> Fused(Draw<T> draw)
    {
        Term<double?>[] exact =
        [
            Term.Of(x => x.Rooms, x => (double?)x.Rooms, "x => x.Rooms"),
            Term.Of(x => x.Year, x => (double?)x.Year, "x => x.Year"),
            Term.Of(x => -x.Article, x => (double?)-x.Article, "x => -x.Article"),
        ];
        Ranking<T> Side() => draw.Random.Next(3) == 0 && Searches<T>.IsOffered(draw)
            ? Searches<T>.Next(draw)
            : By(draw, draw.Column(exact));

        var (first, other, size) = (Side(), Side(), draw.Random.Next(1, 12));
        var (weight, constant) = (draw.Random.OneOf(0, 0.25, 0.5, 0.5, 1), draw.Random.OneOf(0, 1, 60));
        draw.Traits.Add(Refusals.SeveralStatements);
        if (!typeof(T).IsAssignableTo(typeof(Item)) || typeof(T) == typeof(KeylessItem))
        {
            draw.Traits.Add(Refusals.FusedWhole);
        }

        return new(
            first.Name,
            $"{first.Arguments}).Take({size}).Fuse({other.Name}({other.Arguments}).Take({size}), {weight}, {constant}",
            source => first.Apply(source).Take(size).Fuse(other.Apply(source).Take(size), weight, constant),
            rows => NaiveShaping.Fuse(
                [.. first.Naive(rows).Take(size)], [.. other.Naive(rows).Take(size)], weight, constant, rows.IndexOf));
    }

    private static double Alpha(Draw<T> draw) => draw.Random.OneOf(0, 0, 0.25, 0.5);
}
