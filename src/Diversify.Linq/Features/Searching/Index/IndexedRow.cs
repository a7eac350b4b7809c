using System.Text;
using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>The words of one row, and the tokens by which the index finds it.</summary>
internal sealed class IndexedRow
{
    /// <summary>The only token of a row with too many for PostgreSQL. Every search reads such a row.</summary>
    public const string HugeToken = "___";

    private const int MostCharacters = 60_000;

    /// <param name="stored">Its words, each followed by a space, and a bar between fields.</param>
    public IndexedRow(string stored)
    {
        (Stored, Lengths) = (stored, new int[stored.AsSpan().Count('|') + 1]);
        var field = 0;
        foreach (var words in stored.AsSpan().Split('|'))
        {
            Lengths[field++] = stored.AsSpan(words).Count(' ');
        }
    }

    public string Stored { get; }

    public int[] Lengths { get; }

    /// <inheritdoc cref="Classify"/>
    public List<(string Word, WordClass Class)> Words => field ??= Classify();

    public bool IsHuge => Stored.Length > MostCharacters / 4
        && Words.Sum(word => word.Word.Length + word.Class.Code.Length) > MostCharacters;

    public static IndexedRow Of(IEnumerable<string?> fields)
    {
        var stored = new StringBuilder();
        Span<char> buffer = stackalloc char[WordCursor.LongestWord];
        foreach (var (position, field) in fields.Index())
        {
            stored.Append(position == 0 ? "" : "|");
            for (var cursor = new WordCursor(field, buffer); cursor.MoveNext();)
            {
                stored.Append(cursor.Current).Append(' ');
            }
        }

        return new(stored.ToString());
    }

    /// <summary>A word is its own token. This one is for the rows in which it has a class.</summary>
    public static string TokenOf(string word, WordClass kind) => $"_{kind.Code}_{word}";

    /// <summary>For the rows in which two different words have this start. Its class counts them all.</summary>
    public static string PairToken(string start) => $"__{start}";

    public static bool IsWord(string token) => token[0] != '_';

    /// <summary>Its words and pair tokens. A refresh does not keep them, which spares the garbage collector.</summary>
    public List<(string Word, WordClass Class)> Classify()
    {
        var (words, fields) = SortedWords();
        var classes = new List<(string, WordClass)>(words.Length + 2);
        Span<int> counts = stackalloc int[Lengths.Length];
        Span<int> together = stackalloc int[Lengths.Length];
        for (var next = 0; next < words.Length;)
        {
            var (start, before) = (WordList.StartOf(words[next].AsSpan()).Length, classes.Count);
            var shared = words[next].AsSpan(0, start);
            together.Clear();
            while (next < words.Length && words[next] is var word
                && WordList.StartOf(word.AsSpan()).SequenceEqual(shared))
            {
                for (counts.Clear(); next < words.Length && words[next] == word; next++)
                {
                    counts[fields[next]]++;
                    together[fields[next]]++;
                }

                classes.Add((word, WordClass.Of(counts, Lengths)));
            }

            if (classes.Count - before > 1)
            {
                classes.Add((PairToken(shared.ToString()), WordClass.Of(together, Lengths)));
            }
        }

        return classes;
    }

    /// <param name="classes">From <see cref="Classify"/>.</param>
    /// <param name="text">To work in.</param>
    public string Tokens(List<(string Word, WordClass Class)> classes, StringBuilder text)
    {
        text.Clear();
        foreach (var (word, kind) in classes)
        {
            text.Append(text.Length == 0 ? "" : " ").Append(word);
            text.Append(" _").Append(kind.Code).Append('_').Append(word);
        }

        return IsHuge ? HugeToken : text.ToString();
    }

    private (string[] Words, int[] Fields) SortedWords()
    {
        var total = Lengths.Sum();
        var (words, fields, next) = (new string[total], new int[total], 0);
        var rest = Stored.AsSpan();
        for (var field = 0; field < Lengths.Length; field++)
        {
            for (var word = 0; word < Lengths[field]; word++, next++)
            {
                var end = rest.IndexOf(' ');
                (words[next], fields[next]) = (rest[..end].TrimStart('|').ToString(), field);
                rest = rest[(end + 1)..];
            }
        }

        words.AsSpan().Sort(fields.AsSpan(), string.CompareOrdinal);
        return (words, fields);
    }
}
