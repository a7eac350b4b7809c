using System.Globalization;
using System.Text;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Text;

/// <summary>Steps through the <see cref="Words"/> of a text. Those in ASCII cost no allocation.</summary>
internal ref struct WordCursor(string? text, Span<char> buffer)
{
    /// <summary>
    /// The size of the buffer. A longer word becomes its start and a hash, so that an index can hold it.
    /// </summary>
    public const int LongestWord = 100;

    private const int KeptOfLongWord = 64;
    private const int HashDigits = 20;

    private readonly string _text = text ?? "";
    private readonly Span<char> _buffer = buffer;
    private List<string>? _pending;
    private int _next;
    private int _end;

    public ReadOnlySpan<char> Current { get; private set; }

    public static List<string> All(string? text)
    {
        var words = new List<string>();
        for (var cursor = new WordCursor(text, stackalloc char[LongestWord]); cursor.MoveNext();)
        {
            words.Add(cursor.Current.ToString());
        }

        return words;
    }

    public static string Shortened(string word)
    {
        if (word.Length <= LongestWord)
        {
            return word;
        }

        // FNV-1a, since the result is stored.
        var hash = word.Aggregate(14695981039346656037, (sum, letter) => (sum ^ letter) * 1099511628211);
        var kept = char.IsHighSurrogate(word[KeptOfLongWord - 1]) ? KeptOfLongWord - 1 : KeptOfLongWord;
        return word[..kept] + hash.ToString($"D{HashDigits}", CultureInfo.InvariantCulture);
    }

    /// <summary>Whether a word looks like a result of <see cref="Shortened"/>, which nobody wrote.</summary>
    public static bool IsShortened(string word) => word.Length - HashDigits is KeptOfLongWord or KeptOfLongWord - 1
        && !word.AsSpan(^HashDigits).ContainsAnyExceptInRange('0', '9');

    /// <summary>The next run of characters that no ASCII separator parts; empty at the end of the text.</summary>
    public static ReadOnlySpan<char> NextRun(string text, scoped ref int end)
    {
        var start = end;
        while (start < text.Length && IsSeparator(text[start]))
        {
            start++;
        }

        for (end = start; end < text.Length && !IsSeparator(text[end]);)
        {
            end++;
        }

        return text.AsSpan(start..end);
    }

    public bool MoveNext()
    {
        while (_pending is null || _next == _pending.Count)
        {
            var run = NextRun(_text, ref _end);
            if (run.IsEmpty)
            {
                return false;
            }

            if (Ascii.ToLower(run, _buffer, out var length) == System.Buffers.OperationStatus.Done)
            {
                Current = _buffer[..length];
                return true;
            }

            (_pending, _next) = (Words.Of(run.ToString()), 0);
        }

        Current = Shortened(_pending[_next++]);
        return true;
    }

    private static bool IsSeparator(char letter) => char.IsAscii(letter) && !char.IsAsciiLetterOrDigit(letter);
}
