using System.Linq.Expressions;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>The baselines, which use nothing of the library. Like it, they return whole untracked entities.</summary>
public static class Plain
{
    public const double Slack = 1e-9;

    /// <summary>ORDER BY score DESC, Id LIMIT 10, with the score read back beside the row.</summary>
    public static List<Line> Top<T>(this IQueryable<T> rows, Expression<Func<T, double>> score, int skip = 0)
    {
        var pair = Expression.New(typeof(Tuple<T, double>).GetConstructors()[0], score.Parameters[0], score.Body);
        var ranked = rows.OrderByDescending(score).ThenBy(row => EF.Property<int>(row, "Id"));
        return [.. (skip == 0 ? ranked : ranked.Skip(skip))
            .Take(10)
            .Select(Expression.Lambda<Func<T, Tuple<T, double>>>(pair, score.Parameters))
            .AsEnumerable()
            .Where(row => row.Item2 > 0)
            .Select(row => Line.Of(Query.IdOf(row.Item1), row.Item2))];
    }

    /// <summary>Each key's best row, then each key's second best, and so on: scattering at any loss.</summary>
    public static List<Line> Scatter(MarketDb db, string key, (string, double, double)[] wish, int k = 10) =>
        Windowed(db, key, wish, "ORDER BY place,", k);

    /// <summary>The best rows among the first few of each key.</summary>
    public static List<Line> Cap(MarketDb db, string key, int most, (string, double, double)[] wish) =>
        Windowed(db, key, wish, $"WHERE place <= {most} ORDER BY", k: 10);

    private static List<Line> Windowed(
        MarketDb db, string key, (string Column, double Target, double Tolerance)[] wish, string choice, int k)
    {
        var least = db.Database.IsSqlite() ? "min" : "LEAST";
        var degrees = wish.Select((part, i) => $"1 - abs(\"{part.Column}\" - {{{2 * i}}}) / {{{(2 * i) + 1}}}");

        // Without MATERIALIZED, SQLite reads the whole table in the order of the key's index, which is far slower.
        var sql = $"""
            WITH matches AS MATERIALIZED (
                SELECT * FROM (
                    SELECT "Id", "{key}", {least}({string.Join(", ", degrees)}) AS "Score" FROM "Homes") AS scored
                WHERE "Score" >= 0.3 - 1e-9)
            SELECT h.*, best."Score" FROM (
                SELECT "Id", "Score" FROM (
                    SELECT "Id", "Score", ROW_NUMBER() OVER (PARTITION BY "{key}" ORDER BY "Score" DESC, "Id") AS place
                    FROM matches) AS placed
                {choice} "Score" DESC, "Id" LIMIT {k}) AS best
            JOIN "Homes" AS h ON h."Id" = best."Id" ORDER BY best."Score" DESC, h."Id"
            """;
        object[] values = [.. wish.SelectMany(part => new object[] { part.Target, part.Tolerance })];
        return [.. db.Database.SqlQueryRaw<ScoredHome>(sql, values).AsEnumerable().Select(h => Line.Of(h.Id, h.Score))];
    }

    /// <summary>Maximal marginal relevance at diversity 0.5, over candidates in rank order.</summary>
    public static List<Line> Mmr(MarketDb db, List<Candidate> rows, double years)
    {
        var closest = new double[rows.Count];
        var picks = new List<(int, double)>();
        for (var best = 0; picks.Count < Math.Min(10, rows.Count);)
        {
            var (pick, bestValue) = (rows[best], double.NegativeInfinity);
            picks.Add((pick.Id, pick.Score));
            closest[best] = double.PositiveInfinity;
            for (var i = 0; i < rows.Count; i++)
            {
                var age = Math.Max(0, 1 - (Math.Abs(rows[i].YearBuilt - pick.YearBuilt) / years));
                closest[i] = Math.Max(closest[i], (age + (rows[i].Zip == pick.Zip ? 1 : 0)) / 2);
                if (rows[i].Score - closest[i] > bestValue)
                {
                    (best, bestValue) = (i, rows[i].Score - closest[i]);
                }
            }
        }

        return Load(db, picks);
    }

    /// <summary>The Choquet score on price and area, over a stream of just those columns.</summary>
    public static List<Line> ByExample(MarketDb db, Home[] examples, double prices, double areas)
    {
        var best = new PriorityQueue<(int Id, double Score), (double, int)>();
        foreach (var row in db.Homes.Select(h => new { h.Id, h.Price, h.Area }))
        {
            double price = 0, area = 0, bestPrice = 0, bestArea = 0, bestBoth = 0;
            foreach (var example in examples)
            {
                var p = Math.Max(0, 1 - (Math.Abs(row.Price - example.Price) / prices));
                var a = Math.Max(0, 1 - (Math.Abs(row.Area - example.Area) / areas));
                (price, area) = (price + p, area + a);
                (bestPrice, bestArea) = (Math.Max(bestPrice, p), Math.Max(bestArea, a));
                bestBoth = Math.Max(bestBoth, p + a);
            }

            var first = price >= area ? bestPrice : bestArea;
            var sum = (Math.Max(price, area) * first) + (Math.Min(price, area) * (bestBoth - first));
            var score = sum / 2 / examples.Length;
            if (best.Count == 10)
            {
                best.EnqueueDequeue((row.Id, score), (score, -row.Id));
            }
            else if (score > 0)
            {
                best.Enqueue((row.Id, score), (score, -row.Id));
            }
        }

        return Load(db, [.. best.UnorderedItems.OrderByDescending(row => row.Priority).Select(row => row.Element)]);
    }

    public static IEnumerable<Line> Facet<T, TKey>(IQueryable<T> rows, string name, Expression<Func<T, TKey>> key) =>
        rows.GroupBy(key)
            .Select(group => new { group.Key, Count = group.Count() })
            .AsEnumerable()
            .Select(group => new Line($"{name}={group.Key}", group.Count));

    public static List<Line> Load(MarketDb db, List<(int Id, double Score)> picks)
    {
        var ids = picks.ConvertAll(pick => pick.Id);
        var homes = db.Homes.Where(h => ids.Contains(h.Id)).ToDictionary(h => h.Id);
        return picks.ConvertAll(pick => Line.Of(homes[pick.Id].Id, pick.Score));
    }

    private sealed class ScoredHome : Home
    {
        public double Score { get; set; }
    }
}

public sealed class Candidate
{
    public int Id { get; init; }

    public double Score { get; init; }

    public string Zip { get; init; } = "";

    public int YearBuilt { get; init; }
}
