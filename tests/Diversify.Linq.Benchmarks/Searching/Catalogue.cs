using System.Text.RegularExpressions;

namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>Generated products. Their words follow Zipf's law, and each is drawn independently.</summary>
public static partial class Catalogue
{
    private const int WordCount = 120_000;

    private static readonly string[] Sources =
    [
        "judged/products_documents.tsv", "judged/ambient_results.tsv", "judged/cranfield_documents.tsv",
        "dblp_titles.csv", "tate_artworks.csv",
    ];

    /// <summary>The commonest first: real words by their frequency in the shared data, then made-up ones.</summary>
    public static string[] Words => field ??= [.. RealWords().Concat(MadeUp(seed: 1)).Distinct().Take(WordCount)];

    /// <summary>The commonest first, from 17% of the rows down to 0.085%.</summary>
    public static string[] Brands { get; } = Names(seed: 2, count: 200);

    public static string[] Categories { get; } = Names(seed: 3, count: 30);

    public static string[] Colours { get; } =
        ["Black", "White", "Grey", "Blue", "Red", "Silver", "Green", "Brown", "Pink", "Yellow", "Orange", "Purple"];

    /// <summary>Always the same rows, so a smaller table is the start of a larger one.</summary>
    public static IEnumerable<Product> Products(int count)
    {
        var random = new Random(4);
        var (word, brand, category, colour) = (Zipf(Words), Zipf(Brands), Zipf(Categories), Zipf(Colours));
        string Text(int least, int most) =>
            string.Join(' ', Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => word(random)));

        for (var id = 1; id <= count; id++)
        {
            yield return new()
            {
                Id = id,
                Name = Text(2, 6),
                Description = Text(6, 22),
                Brand = brand(random),
                Category = category(random),
                Colour = colour(random),
                Price = Math.Round(3 * Math.Exp(3 * (random.NextDouble() + random.NextDouble())), 2),
                Rating = Math.Round(5 - (4 * random.NextDouble() * random.NextDouble()), 1),
                InStock = random.NextDouble() < 0.8,
            };
        }
    }

    [GeneratedRegex(@"\b[a-z]{2,20}\b")]
    public static partial Regex PlainWord();

    private static IEnumerable<string> RealWords() => Sources
        .SelectMany(name => File.ReadLines(DataFiles.Shared(name)))
        .SelectMany(line => PlainWord().Matches(line.ToLowerInvariant()))
        .CountBy(match => match.Value)
        .OrderByDescending(word => word.Value)
        .Select(word => word.Key);

    private static IEnumerable<string> MadeUp(int seed)
    {
        var random = new Random(seed);
        var onsets = "b c d f g h j k l m n p r s t v w z br ch cl dr fl gr pl pr sh st tr".Split(' ');
        var vowels = "a e i o u a e i o ai ea ou".Split(' ');
        var endings = ",,,n,r,l,t,m,x,nd,st,ck".Split(',');
        string Pick(string[] parts) => parts[random.Next(parts.Length)];
        while (true)
        {
            var syllables = Enumerable.Range(0, random.Next(2, 4)).Select(_ => Pick(onsets) + Pick(vowels));
            yield return string.Concat(syllables) + Pick(endings);
        }
    }

    private static string[] Names(int seed, int count) =>
        [.. MadeUp(seed).Distinct().Take(count).Select(name => char.ToUpperInvariant(name[0]) + name[1..])];

    private static Func<Random, string> Zipf(string[] values)
    {
        var total = 0.0;
        double[] upTo = [.. values.Select((_, rank) => total += 1.0 / (rank + 1))];
        return random => Array.BinarySearch(upTo, random.NextDouble() * total) is var at && at < 0
            ? values[~at]
            : values[at];
    }
}
