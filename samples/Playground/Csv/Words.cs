using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace Playground.Csv;

/// <summary>Splits names and labels into words, to look them up.</summary>
internal static partial class Words
{
    public static FrozenSet<string> Set(string words) =>
        words.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).ToFrozenSet();

    /// <summary>The words in lower case: "orderID" and "Order_id" both give "order" and "id".</summary>
    public static string[] Of(string text) => [.. Word().Matches(text).Select(word => word.Value.ToLowerInvariant())];

    [GeneratedRegex(@"[Nn][°º]|[#№]|\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{M}]+|[\p{Lo}\p{Lm}\p{M}]+")]
    private static partial Regex Word();
}
