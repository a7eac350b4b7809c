using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Differential;

/// <summary>What follows a ranking. Apply gets the ranking, and the source to fetch rows from.</summary>
internal sealed record Selection<T>(
    string Name,
    string Text,
    Func<IQueryable<Scored<T>>, IQueryable<T>, IQueryable<Scored<T>>> Apply,
    Func<List<Scored<Item>>, List<Scored<Item>>> Naive)
{
    public static readonly Selection<T> None = new("ranking", "", (ranked, _) => ranked, ranked => ranked);

    public Selection<T> Then(Selection<T> next) => new(
        next.Name,
        Text + next.Text,
        (ranked, source) => next.Apply(Apply(ranked, source), source),
        ranked => next.Naive(Naive(ranked)));
}

internal static class Selections<T>
    where T : class
{
    /// <summary>To test another selecting operator, add it here.</summary>
    private static readonly Func<Draw<T>, Selection<T>>[] All =
    [
        draw => Diversify(draw, shown: []),
        draw => Diversify(draw, shown: draw.Items(2)),
        ScatteredOnKey,
        ScatteredOnLevels,
    ];

    private static readonly Selection<T> Rescaled =
        new("Rescaled", ".Rescaled()", (ranked, _) => ranked.Rescaled(), NaiveSelections.Rescaled);

    public static Selection<T> Next(Draw<T> draw, Ranking<T> ranking)
    {
        var capped = draw.Random.Next(4) == 0 ? Cap(draw) : Selection<T>.None;
        if (draw.Random.Next(3) == 0)
        {
            return capped;
        }

        draw.Traits.Add(Refusals.SeveralStatements);
        var before = draw.Random.Next(4) == 0 ? capped.Then(Pool(draw.Random.Next(3, 12))) : capped;
        return (ranking.IsUnbounded ? before.Then(Rescaled) : before).Then(draw.Random.OneOf(All)(draw));
    }

    private static Selection<T> Pool(int size) =>
        new("Take", $".Take({size})", (ranked, _) => ranked.Take(size), ranked => [.. ranked.Take(size)]);

    private static Selection<T> Cap(Draw<T> draw)
    {
        var (key, count) = (draw.Column(Columns.Keys), draw.Random.Next(1, 4));
        var lambda = draw.Lambda(key.Body);
        var call = typeof(DiversifyQueryableExtensions).GetMethod(nameof(DiversifyQueryableExtensions.AtMostPer))!
            .MakeGenericMethod(typeof(T), lambda.ReturnType);
        draw.Traits.Add(Refusals.SeveralStatements);
        return new(
            "AtMostPer",
            $".AtMostPer(x => {key.Text}, {count})",
            (ranked, _) => (IQueryable<Scored<T>>)call.Invoke(null, [ranked, lambda, count])!,
            ranked => NaiveShaping.AtMostPer(ranked, key.Meaning, count));
    }

    private static Selection<T> Diversify(Draw<T> draw, Item[] shown)
    {
        var alike = new Likeness<T>(draw, isForSelecting: true);
        var (k, diversity) = (draw.Random.Next(1, 8), draw.Random.OneOf(0, 0.25, 0.5, 1));
        var window = draw.Random.Next(1, 4);
        var (strategy, rule) = draw.Random.Next(4) switch
        {
            0 => (Strategy.Representative(diversity), NaiveSelections.Representative(alike.Redundancy)),
            1 => (Strategy.Ssd(diversity, window), NaiveSelections.Ssd(alike.Redundancy, window)),
            _ => (Strategy.Mmr(diversity), NaiveSelections.Mmr(alike.Redundancy)),
        };
        if (shown.Length > 0)
        {
            draw.Traits.UnionWith([Refusals.GivenRows, Refusals.Shown]);
        }

        return new(
            shown.Length > 0 ? "Diversify with shown" : "Diversify",
            $".Diversify({k}, {strategy}, {alike.Text}, shown: {Prose.List(shown.Select(row => row.Article))})",
            (ranked, source) =>
                ranked.Diversify(k, strategy, alike.Similarity, shown.Length > 0 ? source.Fetch(shown) : null),
            ranked =>
            {
                alike.Candidates = [.. ranked.Select(row => row.Item).Union(shown)];
                return NaiveSelections.Greedy(ranked, k, diversity, rule, shown);
            });
    }

    private static Selection<T> ScatteredOnKey(Draw<T> draw)
    {
        var (key, k, maxLoss) = (draw.Column(Columns.Keys), draw.Random.Next(1, 5), MaxLoss(draw));
        var lambda = draw.Lambda(key.Body);
        var call = typeof(Selections<T>).GetMethod(nameof(ScatteredOn))!
            .MakeGenericMethod(lambda.ReturnType)
            .CreateDelegate<Func<IQueryable<Scored<T>>, LambdaExpression, int, double, IQueryable<Scored<T>>>>();
        return new(
            "ScatteredOn a key",
            $".ScatteredOn(x => {key.Text}, {k}, {maxLoss})",
            (ranked, _) => call(ranked, lambda, k, maxLoss),
            ranked => BruteScatter.Best(ranked, key.Meaning, k, maxLoss));
    }

    public static IQueryable<Scored<T>> ScatteredOn<TKey>(
        IQueryable<Scored<T>> ranked, LambdaExpression key, int k, double maxLoss) =>
        ranked.ScatteredOn((Expression<Func<T, TKey>>)key, k, maxLoss);

    private static Selection<T> ScatteredOnLevels(Draw<T> draw)
    {
        var (outer, inner) = (draw.Column(Columns.Keys), draw.Column(Columns.Keys));
        var (k, maxLoss) = (draw.Random.Next(2, 5), MaxLoss(draw));
        Expression<Func<T, object?>>[] levels = [draw.Lambda<object?>(outer.Body), draw.Lambda<object?>(inner.Body)];
        return new(
            "ScatteredOn levels",
            $".ScatteredOn([x => {outer.Text}, x => {inner.Text}], {k}, {maxLoss})",
            (ranked, _) => ranked.ScatteredOn(levels, k, maxLoss),
            ranked => NaiveSelections.ByLevels(ranked, outer.Meaning, inner.Meaning, k, maxLoss));
    }

    private static double MaxLoss(Draw<T> draw) => draw.Random.OneOf(0, 0.25, 0.5, 1);
}
