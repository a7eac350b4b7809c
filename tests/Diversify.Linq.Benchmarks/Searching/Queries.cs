namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>What people might type into the catalogue's search box.</summary>
public static class Queries
{
    /// <summary>The ranks of common, middling and rare words. Rank 100 is in 1.5% of the rows.</summary>
    private static readonly int[] Edges = [1, 100, 5_000, 100_000];

    /// <summary>Each of the 19 mixes of one to three common, middling and rare words, so many times.</summary>
    public static List<string> Whole(int draws)
    {
        var random = new Random(5);
        return [.. Enumerable.Range(0, draws).SelectMany(_ => Mixes()).Select(mix =>
        {
            random.Shuffle(mix);
            return string.Join(' ', mix.Select(band => WordIn(band, random, shortest: 2)));
        })];
    }

    /// <summary>Two words, at every key from the third letter of each.</summary>
    public static List<string> AsTyped()
    {
        var random = new Random(6);
        int[][] mixes = [[0, 1], [1, 0], [1, 1], [2, 1], [1, 2], [0, 0]];
        return [.. mixes.SelectMany(mix =>
        {
            var (first, second) = (WordIn(mix[0], random, shortest: 5), WordIn(mix[1], random, shortest: 5));
            return Starts(first).Concat(Starts(second).Select(start => $"{first} {start}"));
        }).Distinct()];

        static IEnumerable<string> Starts(string word) =>
            Enumerable.Range(3, word.Length - 2).Select(end => word[..end]);
    }

    /// <summary>A real misspelling, alone or beside a common or a middling word.</summary>
    public static List<string> Misspelt()
    {
        var (random, known) = (new Random(7), Catalogue.Words.ToHashSet());
        var wrong = Judged.Misspellings().FindAll(pair => known.Contains(pair.Right) && !known.Contains(pair.Wrong));
        return [.. Enumerable.Range(0, 24).Select(query => (query % 3, wrong[random.Next(wrong.Count)].Wrong) switch
        {
            (2, var word) => word,
            var (band, word) => $"{WordIn(band, random, shortest: 4)} {word}",
        })];
    }

    private static IEnumerable<int[]> Mixes() =>
        from first in Enumerable.Range(-1, 4)
        from second in Enumerable.Range(first, 3 - first)
        from third in Enumerable.Range(second, 3 - second)
        where third >= 0
        select new[] { first, second, third }.Where(band => band >= 0).ToArray();

    /// <summary>Even in the logarithm of the rank, which is how often words occur.</summary>
    private static string WordIn(int band, Random random, int shortest)
    {
        var rank = Edges[band] * Math.Pow((double)Edges[band + 1] / Edges[band], random.NextDouble());
        return Catalogue.Words.Skip((int)rank - 1).First(word => word.Length >= shortest);
    }
}
