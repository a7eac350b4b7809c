using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Diversify.Linq.Tests.Searching;

/// <summary>A word of a value. It covers the plain words from its position to its end, and was written at its place.</summary>
public sealed record NaiveWord(string Text, string Script, int Position, int End, Range Place, bool IsPlain = true)
{
    public bool IsWhole => Script is "spaced" or "katakana";

    /// <summary>The mark of punctuation, if any, by which it hangs on the word before.</summary>
    public string? Joint { get; init; }

    public string? SpeltOut { get; init; }
}

/// <summary>How text is cut into words, by regular expressions and the runtime's normalisation. It knows the scripts of the tests.</summary>
public static partial class NaiveWords
{
    private const string Letter =
        @"(?:[\p{L}\p{M}\p{Nd}-[\p{IsCJKUnifiedIdeographs}\p{IsThai}\p{IsHiragana}\p{IsKatakana}]]|\uD801[\uDC00-\uDC4F])";

    private static readonly ConcurrentDictionary<string, NaiveWord[]> Splits = new();

    public static NaiveWord[] Of(string? text) => Splits.GetOrAdd(text ?? "", Split);

    public static string[] Plain(string? text) => [.. Of(text).Where(word => word.IsPlain).Select(word => word.Text)];

    public static string Spelling(string text, NaiveWord word) =>
        word.IsWhole ? FinalSigma().Replace(text[word.Place], "ς").ToLowerInvariant() : word.Text;

    public static bool MayBeJoined(string letters) => letters.Length <= 40 && !Regex.IsMatch(letters, "^[0-9]{1,3}$");

    public static int[] Letters(string word) => [.. word.EnumerateRunes().Select(rune => rune.Value)];

    /// <summary>The optimal string alignment distance to each start of another word, from the empty one on.</summary>
    public static int[] EditsToStarts(string from, string to)
    {
        var (a, b) = (Letters(from), Letters(to));
        var table = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                table[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(table[i - 1, j], table[i, j - 1]) + 1,
                    table[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    table[i, j] = Math.Min(table[i, j], table[i - 2, j - 2] + 1);
                }
            }
        }

        return [.. Enumerable.Range(0, b.Length + 1).Select(j => table[a.Length, j])];
    }

    private static NaiveWord[] Split(string text)
    {
        var (plain, others) = (new List<NaiveWord>(), new List<NaiveWord>());
        foreach (Match run in Runs().Matches(text))
        {
            var script = run.Groups.Values.Last(group => group.Success).Name;
            var letters = script == "unspaced" ? Cluster().Matches(run.Value).ToList() : null;
            for (var first = 0; first < (letters?.Count ?? 1); first++)
            {
                var place = letters is null ? run.Index..(run.Index + run.Length)
                    : (run.Index + letters[first].Index)..(run.Index + (first + 3 < letters.Count ? letters[first + 3].Index : run.Length));
                var isTail = first > 0 && first + 3 > letters.Count;
                var position = plain.Count - (isTail ? 1 : 0);
                var word = new NaiveWord(Fold(text[place]), script, position, position + 1, place, !isTail);
                var between = word.IsWhole && plain is [.., var before] && before.Script == script ? text[before.Place.End..place.Start] : null;
                var speltOut = Fold(Umlaut().Replace(text[place].ToLowerInvariant().Normalize(NormalizationForm.FormD), "$0e").Replace("a\u030A", "aa").Replace("ø", "oe"));
                (isTail ? others : plain).Add(word with
                {
                    Joint = between is "" || (between is [var sign] && (char.IsPunctuation(sign) || char.IsSymbol(sign))) ? between : null,
                    SpeltOut = speltOut == word.Text ? null : speltOut,
                });
            }
        }

        others.AddRange(plain.Where(word => word.SpeltOut is not null).Select(word => word with { Text = word.SpeltOut, IsPlain = false }));
        foreach (var first in plain.Where(word => word.Joint is null))
        {
            List<NaiveWord> joined = [first, .. plain.Skip(first.End).TakeWhile(word => word.Joint is not null)];
            var letters = string.Concat(joined.Select(word => word.Text));
            others.AddRange(joined.Count > 1 && MayBeJoined(letters)
                ? [new(letters, first.Script, first.Position, joined[^1].End, first.Place.Start..joined[^1].Place.End, IsPlain: false)]
                : []);
        }

        return [.. plain, .. others];
    }

    private static string Fold(string word) => string.Concat(word.Normalize(NormalizationForm.FormKD).ToLowerInvariant()
            .Where(letter => letter >= 0x700 || char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark))
        .Replace('ς', 'σ').Replace(',', '.').Replace("ß", "ss").Replace("æ", "ae").Replace('ø', 'o').Replace('ł', 'l');

    [GeneratedRegex(
        $$"""(?<spaced>{{Letter}}+(?:(?:(?<=\d)[.,](?!\d{3}(?!\d))|(?<=(?<!{{Letter}}|\d[.,])0)[.,])(?=\d){{Letter}}+)*(?:\+\+|[+#](?!{{Letter}}))?)"""
        + @"|(?<ideograph>\p{IsCJKUnifiedIdeographs})|(?<emoji>[\uD83C-\uD83E][\uDC00-\uDFFF])|(?<katakana>\p{IsKatakana}+)|(?<unspaced>[\p{IsThai}\p{IsHiragana}]+)")]
    private static partial Regex Runs();

    [GeneratedRegex(@"\P{M}\p{M}*")]
    private static partial Regex Cluster();

    [GeneratedRegex("[aou]\u0308")]
    private static partial Regex Umlaut();

    [GeneratedRegex("(?<=.)Σ$")]
    private static partial Regex FinalSigma();
}
