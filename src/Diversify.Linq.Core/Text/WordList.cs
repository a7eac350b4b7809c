using System.Collections.Concurrent;

namespace Diversify.Linq.Text;

/// <summary>
/// A table's distinct words, arranged to give those that may be forms of a typed one. Each arrangement is made when
/// first needed.
/// </summary>
internal sealed class WordList(IReadOnlyCollection<string> words)
{
    private const int MostStemmers = 8;

    private readonly ConcurrentDictionary<Func<string, string>, Lazy<ILookup<string, string>>> _byStem = new();
    private readonly Lazy<ILookup<string, string>> _byStart = new(() =>
        words.Where(word => word.Length > TypedWord.ShortestPrefix).ToLookup(StartOf));

    private readonly Lazy<Dictionary<int, (string[] Words, ulong[] Letters)>> _byLength = new(() => words
        .GroupBy(word => Edits.LengthOf(word))
        .ToDictionary(
            same => same.Key, same => (same.ToArray(), same.Select(word => Edits.LettersOf(word)).ToArray())));

    /// <summary>The first letters, which a word shares with every prefix that can find it.</summary>
    public static string StartOf(string word) => word[..StartOf(word.AsSpan()).Length];

    /// <inheritdoc cref="StartOf(string)"/>
    public static ReadOnlySpan<char> StartOf(ReadOnlySpan<char> word)
    {
        var length = 0;
        for (var letters = 0; letters < TypedWord.ShortestPrefix && length < word.Length; letters++)
        {
            length += char.IsHighSurrogate(word[length]) ? 2 : 1;
        }

        return word[..length];
    }

    /// <summary>The words with this stem, other than the stem itself.</summary>
    public IEnumerable<string> WithStem(string stem, Func<string, string> stemmer)
    {
        if (!_byStem.TryGetValue(stemmer, out var stems))
        {
            if (_byStem.Count >= MostStemmers)
            {
                _byStem.Clear();
            }

            stems = _byStem.GetOrAdd(stemmer, new Lazy<ILookup<string, string>>(
                () => words.Select(word => (Word: word, Stem: TextSettings.StemOf(word, stemmer)))
                    .Where(pair => pair.Stem != pair.Word)
                    .ToLookup(pair => pair.Stem, pair => pair.Word),
                LazyThreadSafetyMode.PublicationOnly));
        }

        return stems.Value[stem];
    }

    public IEnumerable<string> StartingWith(string prefix) =>
        _byStart.Value[StartOf(prefix)].Where(word => word.StartsWith(prefix, StringComparison.Ordinal));

    /// <summary>
    /// It tests two bit masks for each word of about the same length, and counts edits for the few that pass.
    /// </summary>
    public List<string> TyposOf(TypedWord typed)
    {
        var (found, length) = (new List<string>(), Edits.LengthOf(typed.Text));
        for (var other = length - typed.MostEdits; other <= length + typed.MostEdits; other++)
        {
            var (same, letters) = _byLength.Value.GetValueOrDefault(other, ([], []));
            for (var i = 0; i < letters.Length; i++)
            {
                if (typed.MayBeTypoOf(letters[i])
                    && Edits.Between(typed.Text, same[i], typed.MostEdits) <= typed.MostEdits)
                {
                    found.Add(same[i]);
                }
            }
        }

        return found;
    }
}
