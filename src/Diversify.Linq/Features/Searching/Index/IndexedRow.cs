using System.Text;
using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>The words of one row, and the tokens by which the index finds it.</summary>
internal sealed class IndexedRow
{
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

    /// <summary>The word or pair token that a token is about, and its class if it names one.</summary>
    public static (string Word, WordClass? Class) Parse(string token) =>
        token is ['_', not '_', ..] && token.IndexOf('_', 1) is var end ? (token[(end + 1)..], new WordClass(token[1..end])) : (token, null);

    /// <summary>For the rows in which two different words have this start. Its class counts them all.</summary>
    public static string PairToken(string start) => $"__{start}";

    public static bool IsWord(string token) => token[0] != '_';

    /// <summary>Its words and pair tokens.</summary>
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

    /// <summary>Replaces a text with the tokens for what <see cref="Classify"/> gave.</summary>
    public static void WriteTokens(List<(string Word, WordClass Class)> classes, StringBuilder text)
    {
        text.Clear();
        foreach (var (word, kind) in classes)
        {
            text.Append(text.Length == 0 ? "" : " ").Append(word);
            text.Append(" _").Append(kind.Code).Append('_').Append(word);
        }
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
