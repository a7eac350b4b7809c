using System.Text;
using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>The words of one row, and the tokens by which the index finds it.</summary>
internal sealed class IndexedRow
{
    private const char AfterPlainWord = ' ';
    private const char AfterOtherWord = ',';
    private const char AfterWholeValue = ';';
    private const char BetweenFields = '|';

    /// <param name="stored">Field by field: its words, their spellings and its whole values, each followed by the sign of its kind.</param>
    public IndexedRow(string stored)
    {
        (Stored, Lengths) = (stored, new int[stored.AsSpan().Count(BetweenFields) + 1]);
        var field = 0;
        foreach (var words in stored.AsSpan().Split(BetweenFields))
        {
            Lengths[field++] = stored.AsSpan(words).Count(AfterPlainWord);
        }
    }

    public string Stored { get; }

    public int[] Lengths { get; }

    /// <summary>The tokens of its short values. They have no class, and are not counted.</summary>
    public IEnumerable<string> WholeValues => Entries().Where(entry => entry.Kind == AfterWholeValue).Select(entry => Stored[entry.Text]);

    public static IndexedRow Of(IEnumerable<string?> fields, SplitText text)
    {
        var (stored, letters) = (new StringBuilder(), new StringBuilder());
        foreach (var (position, field) in fields.Index())
        {
            stored.Append(BetweenFields, position == 0 ? 0 : 1);
            var words = text.Read(field).Words;
            for (var at = 0; at < words.Length; at++)
            {
                var word = words[at];
                stored.Append(text[word]).Append(word.Kind == WordKind.Plain ? AfterPlainWord : AfterOtherWord);
                if (text.SpellingOf(word) is { } spelling)
                {
                    stored.Append(Tokens.OfSpelling(text[word].ToString(), spelling)).Append(AfterOtherWord);
                }

                letters.Append(word.Kind == WordKind.Plain && letters.Length <= TextQuery.LongestWholeField ? text[word] : "");
                if (at + 1 == words.Length || words[at + 1].Value != word.Value)
                {
                    stored.Append(letters.Length <= TextQuery.LongestWholeField ? $"{Tokens.OfWholeValue(letters.ToString())}{AfterWholeValue}" : "");
                    letters.Clear();
                }
            }
        }

        return new(stored.ToString());
    }

    /// <summary>Its words, spellings and pair tokens.</summary>
    public List<(string Word, WordClass Class)> Classify()
    {
        var (words, fields) = SortedWords();
        var classes = new List<(string, WordClass)>(words.Length + 2);
        Span<int> counts = stackalloc int[Lengths.Length];
        Span<int> together = stackalloc int[Lengths.Length];
        var (start, alike) = ("", 0);
        for (var next = 0; next < words.Length;)
        {
            var word = words[next];
            for (counts.Clear(); next < words.Length && words[next] == word; next++)
            {
                counts[fields[next]]++;
            }

            classes.Add((word, WordClass.Of(counts, Lengths)));
            if (!Tokens.IsWord(word))
            {
                continue;
            }

            if (!WordList.StartOf(word.AsSpan()).SequenceEqual(start))
            {
                AddPair(together);
                (start, alike) = (WordList.StartOf(word), 0);
                together.Clear();
            }

            alike++;
            System.Numerics.Tensors.TensorPrimitives.Add(together, counts, together);
        }

        AddPair(together);
        return classes;

        void AddPair(ReadOnlySpan<int> counts) => classes.AddRange(alike > 1 ? [(Tokens.OfPair(start), WordClass.Of(counts, Lengths))] : []);
    }

    /// <summary>Replaces a text with its tokens, given what <see cref="Classify"/> gave.</summary>
    public void WriteTokens(List<(string Word, WordClass Class)> classes, StringBuilder text)
    {
        text.Clear().AppendJoin(' ', WholeValues.Distinct());
        foreach (var (word, kind) in classes)
        {
            text.Append(text.Length == 0 ? "" : " ").Append(word);
            if (!Tokens.IsSpelling(word))
            {
                text.Append(" _").Append(kind.Code).Append('_').Append(word);
            }
        }
    }

    private IEnumerable<(Range Text, char Kind, int Field)> Entries()
    {
        for (var (start, end, field) = (0, 0, 0); start < Stored.Length; start = end + 1)
        {
            end = start + Stored.AsSpan(start).IndexOfAny([AfterPlainWord, AfterOtherWord, AfterWholeValue, BetweenFields]);
            if (Stored[end] == BetweenFields)
            {
                field++;
            }
            else
            {
                yield return (start..end, Stored[end], field);
            }
        }
    }

    private (string[] Words, int[] Fields) SortedWords()
    {
        var total = Lengths.Sum() + Stored.AsSpan().Count(AfterOtherWord);
        var (words, fields, next) = (new string[total], new int[total], 0);
        foreach (var (text, _, field) in Entries().Where(entry => entry.Kind != AfterWholeValue))
        {
            (words[next], fields[next++]) = (Stored[text], field);
        }

        words.AsSpan().Sort(fields.AsSpan(), string.CompareOrdinal);
        return (words, fields);
    }
}
