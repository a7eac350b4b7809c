using System.Globalization;
using System.Text;

namespace Diversify.Linq.Searching;

/// <summary>
/// How a word occurs in a row: for each field that holds it, a digit for the field, one for the count and one for the
/// field's length. That bounds its score under any weights, so "scores at least this" becomes a set of tokens.
/// </summary>
internal readonly record struct WordClass(string Code)
{
    private const string Digits = "0123456789abcdefghijklmnopqrstuvwxyz";

    // In this many fields, a word would have nearly a class for each row, so its steps are this many times as wide.
    private const int Coarse = 3;

    /// <summary>Where each step starts: 1, 2, 3, 4, 5, 6, 8, 10, 13, 17 and so on, by a third.</summary>
    private static readonly int[] Starts = [.. Enumerable.Range(0, Digits.Length)
        .Select(step => Enumerable.Range(0, step).Aggregate(1, (start, _) => start + Math.Max(1, start / 3)))];

    /// <summary>The step of each small number.</summary>
    private static readonly int[] Steps = [.. Enumerable.Range(0, 256).Select(FindStep)];

    /// <summary>Most words are in one field of a row, and share these codes.</summary>
    private static readonly string?[] OneFieldCodes = new string?[Digits.Length * Digits.Length * Digits.Length];

    public int FieldCount => Code.Length / 3;

    /// <summary>A bit for each field that holds the word.</summary>
    public int Fields
    {
        get
        {
            var bits = 0;
            for (var part = 0; part < FieldCount; part++)
            {
                bits |= 1 << FieldAt(part);
            }

            return bits;
        }
    }

    public static WordClass Of(ReadOnlySpan<int> counts, ReadOnlySpan<int> lengths)
    {
        var fields = counts.Length - counts.Count(0);
        var (width, end) = (fields >= Coarse ? Coarse : 1, 0);
        Span<char> code = stackalloc char[3 * fields];
        for (var field = 0; field < counts.Length; field++)
        {
            if (counts[field] > 0)
            {
                code[end++] = Digits[field];
                code[end++] = Digits[StepOf(counts[field]) / width];
                code[end++] = Digits[StepOf(lengths[field]) / width];
            }
        }

        return Of(code);
    }

    /// <summary>Reads a word's stored classes, such as "001:12 10a:3 ", which are in ordinal order.</summary>
    public static (WordClass Class, long Rows)[] Parse(ReadOnlySpan<char> stored)
    {
        var classes = new (WordClass, long)[stored.Count(':')];
        for (var next = 0; next < classes.Length; next++)
        {
            var (colon, end) = (stored.IndexOf(':'), stored.IndexOf(' '));
            classes[next] = (Of(stored[..colon]), long.Parse(stored[(colon + 1)..end], CultureInfo.InvariantCulture));
            stored = stored[(end + 1)..];
        }

        return classes;
    }

    /// <summary>Stored classes, after some have gained or lost a row each.</summary>
    public static string Merge(ReadOnlySpan<char> stored, List<(WordClass Class, int Change)> changes)
    {
        changes.Sort((left, right) => string.CompareOrdinal(left.Class.Code, right.Class.Code));
        var merged = new StringBuilder(stored.Length + 16);
        for (var next = 0; next < changes.Count;)
        {
            var (code, rows) = (changes[next].Class.Code, 0L);
            for (; next < changes.Count && changes[next].Class.Code == code; next++)
            {
                rows += changes[next].Change;
            }

            while (!stored.IsEmpty && stored.IndexOf(':') is var colon
                && stored[..colon].SequenceCompareTo(code) is <= 0 and var order)
            {
                var end = stored.IndexOf(' ');
                rows += order == 0 ? long.Parse(stored[(colon + 1)..end], CultureInfo.InvariantCulture) : 0;
                merged.Append(order == 0 ? [] : stored[..(end + 1)]);
                stored = stored[(end + 1)..];
            }

            if (rows > 0)
            {
                merged.Append(CultureInfo.InvariantCulture, $"{code}:{rows} ");
            }
        }

        return merged.Append(stored).ToString();
    }

    /// <summary>Adds up the rows of each class.</summary>
    public static (WordClass Class, long Rows)[] Sum(IEnumerable<(WordClass Class, long Rows)> classes) =>
        [.. classes.AggregateBy(entry => entry.Class, 0L, (rows, entry) => rows + entry.Rows).Select(sum => (sum.Key, sum.Value))];

    public bool HasFieldOfAtMost(int words)
    {
        var self = this;
        return Enumerable.Range(0, FieldCount).Any(part => self.LengthAt(part).Least <= words);
    }

    public int FieldAt(int part) => ValueAt(3 * part);

    public (int Least, int Most) CountAt(int part) => RangeAt((3 * part) + 1);

    public (int Least, int Most) LengthAt(int part) => RangeAt((3 * part) + 2);

    private static WordClass Of(ReadOnlySpan<char> code) => new(code is [var field, var count, var length]
        ? OneFieldCodes[(((ValueOf(field) * Digits.Length) + ValueOf(count)) * Digits.Length) + ValueOf(length)]
            ??= new(code)
        : new string(code));

    private static int ValueOf(char digit) => digit - (digit <= '9' ? '0' : 'a' - 10);

    private static int StepOf(int value) => value < Steps.Length ? Steps[value] : FindStep(value);

    private static int FindStep(int value) =>
        Starts.BinarySearch(value) is var found && found >= 0 ? found : ~found - 1;

    private int ValueAt(int position) => ValueOf(Code[position]);

    private (int Least, int Most) RangeAt(int position)
    {
        var width = FieldCount >= Coarse ? Coarse : 1;
        var step = ValueAt(position) * width;
        return (Starts[step], step + width < Starts.Length ? Starts[step + width] - 1 : int.MaxValue);
    }
}
