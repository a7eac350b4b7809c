using System.Globalization;
using System.Text;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Text;

/// <summary>The words of a text, each with the range that it was written in.</summary>
internal static class WordPlaces
{
    public static List<(string Word, Range Place)> Of(string text)
    {
        var places = new List<(string, Range)>();
        for (var end = 0; WordCursor.NextRun(text, ref end) is { IsEmpty: false } run;)
        {
            var (start, words) = (end - run.Length, Words.Of(run.ToString()));
            if (Ascii.IsValid(run))
            {
                places.Add((WordCursor.Shortened(words[0]), start..end));
                continue;
            }

            var (origins, letter) = (OriginsOfLetters(text, start, end), 0);
            Range OriginOf(int position) =>
                origins.Count == 0 ? start..end : origins[Math.Min(position, origins.Count - 1)];
            foreach (var word in words)
            {
                places.Add(
                    (WordCursor.Shortened(word), OriginOf(letter).Start..OriginOf(letter + word.Length - 1).End));
                letter += word.Length;
            }
        }

        return places;
    }

    /// <summary>
    /// Dropping accents changes lengths, so each letter of the words is traced to the character it came from.
    /// </summary>
    private static List<Range> OriginsOfLetters(string text, int start, int end)
    {
        var origins = new List<Range>();
        while (start < end)
        {
            // A mark belongs to the letter before it, even across an invisible character.
            var (next, shown) = (start, start);
            do
            {
                var element = text.AsSpan(next, StringInfo.GetNextTextElementLength(text.AsSpan(next..end)));
                var isInvisible = IsInvisible(text, next) && element.Length == 1;
                next += element.Length;
                shown = isInvisible ? shown : next;
            }
            while (next < end && (IsMark(text, next) || IsInvisible(text, next)));

            origins.AddRange(Enumerable.Repeat(start..shown, Words.Of(text[start..next]).Sum(word => word.Length)));
            start = next;
        }

        return origins;
    }

    private static bool IsInvisible(string text, int position) =>
        CharUnicodeInfo.GetUnicodeCategory(text, position) == UnicodeCategory.Format;

    // Thai and Lao AM and the half-width voicing signs are letters that decompose into a mark first.
    private static bool IsMark(string text, int position) =>
        text[position] is '\u0E33' or '\u0EB3' or '\uFF9E' or '\uFF9F'
        || CharUnicodeInfo.GetUnicodeCategory(text, position) is UnicodeCategory.NonSpacingMark
            or UnicodeCategory.SpacingCombiningMark or UnicodeCategory.EnclosingMark;
}
