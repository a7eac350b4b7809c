namespace Diversify.Linq.Exploring;

/// <summary>Suggestions for a mistyped term, by edit distance (Wagner and Fischer, 1974), at a cost of length² for each name.</summary>
internal static class NearestNames
{
    private const int Suggestions = 3;
    private const int LongestCompared = 80;

    public static List<string> To(string name, IEnumerable<string> known) =>
    [
        // "Blue" is near "Color=Blue".
        .. known
            .OrderBy(other =>
                Math.Min(
                    Distance(name, other),
                    1 + Distance(name, other[(other.IndexOf('=', StringComparison.Ordinal) + 1)..])))
            .ThenBy(other => other, StringComparer.Ordinal)
            .Take(Suggestions),
    ];

    public static string Shortened(string name) =>
        name.Length <= LongestCompared ? name : name[..LongestCompared] + "...";

    private static int Distance(string left, string right)
    {
        left = Shortened(left).ToUpperInvariant();
        right = Shortened(right).ToUpperInvariant();
        int[] costs = [.. Enumerable.Range(0, right.Length + 1)];
        foreach (var letter in left)
        {
            var diagonal = costs[0]++;
            for (var j = 1; j <= right.Length; j++)
            {
                var replace = diagonal + (letter == right[j - 1] ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.Min(replace, 1 + Math.Min(costs[j], costs[j - 1]));
            }
        }

        return costs[^1];
    }
}
