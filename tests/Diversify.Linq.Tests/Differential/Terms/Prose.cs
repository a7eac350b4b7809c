namespace Diversify.Linq.Tests.Differential;

/// <summary>Makes the text of queries for failure messages.</summary>
internal static class Prose
{
    /// <summary>A lambda's source text, on one line and without its parameters.</summary>
    public static string BodyOf(string lambda)
    {
        var lines = lambda[(lambda.IndexOf("=>", StringComparison.Ordinal) + 2)..].Split('\n');
        return string.Join(' ', lines.Select(line => line.Trim())).Trim().Replace(" .", ".");
    }

    public static string List<T>(IEnumerable<T> values) => $"[{string.Join(", ", values)}]";
}
