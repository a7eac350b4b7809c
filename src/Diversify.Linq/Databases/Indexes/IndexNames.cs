using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Diversify.Linq.Databases;

/// <summary>How the objects of an index are named: a prefix, a stem and a part, as in <c>_diversify_Notes_1a2b3c4d_log</c>.</summary>
internal static partial class IndexNames
{
    public const string TablePrefix = "_diversify_";

    /// <summary>For triggers and their functions. A release of format 1 drops those that have the tables' prefix.</summary>
    public const string HookPrefix = "_diversify2_";

    // PostgreSQL cuts names at 63 bytes.
    private const int LongestLabel = 33;
    private const int LongestLabelOfFormatOne = 36;

    public static string Stem(string label, string fingerprint) => $"{Shortened(label, LongestLabel)}_{fingerprint}";

    public static string StemOfFormatOne(string label) => Shortened(label, LongestLabelOfFormatOne);

    public static string Hash(string text, int bytes) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, bytes);

    /// <summary>Null unless it is the name of a table, trigger or function of an index.</summary>
    public static string? StemOf(string name) => ObjectName().Match(name) is { Success: true } match ? match.Groups[1].Value : null;

    public static bool HasFingerprint(string stem) => Fingerprinted().IsMatch(stem);

    /// <summary>Whether a stem is that of some declaration with this label, in any format.</summary>
    public static bool HasLabel(string stem, string label) =>
        stem == StemOfFormatOne(label) || (HasFingerprint(stem) && stem == Stem(label, stem[^8..]));

    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public static string Quote(string name, string? schema) => schema is null ? Quote(name) : $"{Quote(schema)}.{Quote(name)}";

    private static string Shortened(string label, int longest) => Encoding.UTF8.GetByteCount(label) <= longest
        ? label
        : $"{string.Concat(label.Where(char.IsAsciiLetterOrDigit).Take(longest - 17))}_{Hash(label, 8)}";

    [GeneratedRegex(
        @"^_diversify2?_(.+)_(?:state|log|guard|pending|rows|words|tokens|(?:changes|emptied|watch|insert|update|delete|replace)[0-9]*)\z",
        RegexOptions.Singleline)]
    private static partial Regex ObjectName();

    [GeneratedRegex(@"_[0-9a-f]{8}\z")]
    private static partial Regex Fingerprinted();
}
