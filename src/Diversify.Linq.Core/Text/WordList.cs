using System.Collections.Concurrent;

namespace Diversify.Linq.Text;

/// <summary>
/// A table's distinct words, arranged to give those that may be forms of a typed one. Each arrangement is made when
/// first needed.
/// </summary>
internal sealed class WordList(IReadOnlyCollection<string> words)
{
    private const int MostStemmers = 8;
    private const int LettersInStart = 3;

    private readonly ConcurrentDictionary<Func<string, string>, (ILookup<string, string> Words, WordList Stems)> _byStem = new();
    private readonly Lazy<ILookup<char, string>> _byInitial = new(() => words.ToLookup(word => word[0]));
    private readonly ConcurrentDictionary<char, string[]> _sorted = new();

    // One vectorised search finds a part of any word. Codes are apart, since most searches want no other infixes.
    private readonly Lazy<string> _joined = new(() => Joined(words));
    private readonly Lazy<string> _joinedCodes = new(() => Joined(words.Where(word => HasDigit(word))));

    private readonly Lazy<Dictionary<int, (string[] Words, ulong[] Letters)>> _byLength = new(() => words
        .GroupBy(word => Edits.LengthOf(word))
        .ToDictionary(
            same => same.Key, same => (same.ToArray(), same.Select(word => Edits.LettersOf(word)).ToArray())));

    /// <summary>The first letters, which a word shares with its completions and with most words of its stem.</summary>
    public static string StartOf(string word) => word[..StartOf(word.AsSpan()).Length];

    /// <inheritdoc cref="StartOf(string)"/>
    public static ReadOnlySpan<char> StartOf(ReadOnlySpan<char> word)
    {
        var length = 0;
        for (var letters = 0; letters < LettersInStart && length < word.Length; letters++)
        {
            length += char.IsHighSurrogate(word[length]) ? 2 : 1;
        }

        return word[..length];
    }

    /// <summary>The words with this stem, other than the stem itself.</summary>
    public IEnumerable<string> WithStem(string stem, Func<string, string> stemmer) => StemsBy(stemmer).Words[stem];

    /// <summary>Words among which are all whose stem is one edit from this one.</summary>
    public IEnumerable<string> WithStemOneFrom(string stem, Func<string, string> stemmer) =>
        Within(1, stem).Concat(StemsBy(stemmer).Stems.Within(1, stem).SelectMany(other => WithStem(other, stemmer)));

    /// <summary>In ordinal order, with the prefix itself if it is a word.</summary>
    public IEnumerable<string> StartingWith(string prefix)
    {
        var sorted = _byInitial.Value.Contains(prefix[0])
            ? _sorted.GetOrAdd(prefix[0], initial => [.. _byInitial.Value[initial].Order(StringComparer.Ordinal)])
            : [];
        var first = Array.BinarySearch(sorted, prefix, StringComparer.Ordinal);
        return sorted.Skip(first < 0 ? ~first : first).TakeWhile(word => word.StartsWith(prefix, StringComparison.Ordinal));
    }

    public IEnumerable<string> Holding(string part)
    {
        var joined = HasDigit(part) ? _joinedCodes.Value : _joined.Value;
        for (var end = 0; joined.IndexOf(part, end, StringComparison.Ordinal) is >= 0 and var at;)
        {
            yield return joined[(joined.LastIndexOf(' ', at) + 1)..(end = joined.IndexOf(' ', at))];
        }
    }

    /// <summary>It tests two bit masks for each word of about the same length, and counts edits for the few that pass.</summary>
    public List<string> Within(int edits, string typed)
    {
        var (found, length, own) = (new List<string>(), Edits.LengthOf(typed), Edits.LettersOf(typed));
        for (var other = length - edits; other <= length + edits; other++)
        {
            var (same, letters) = _byLength.Value.GetValueOrDefault(other, ([], []));
            for (var i = 0; i < letters.Length; i++)
            {
                if (Edits.MayBeWithin(own, letters[i], edits) && Edits.Between(typed, same[i], edits) <= edits)
                {
                    found.Add(same[i]);
                }
            }
        }

        return found;
    }

    /// <inheritdoc cref="Edits.IsOneFromStart"/>
    public List<string> StartingOneFrom(string typed)
    {
        var (found, length, own) = (new List<string>(), Edits.LengthOf(typed), Edits.LettersOf(typed));
        foreach (var (_, (same, letters)) in _byLength.Value.Where(longer => longer.Key >= length - 1))
        {
            for (var i = 0; i < letters.Length; i++)
            {
                if (Edits.IsOneFromStart(typed, own, same[i], letters[i]))
                {
                    found.Add(same[i]);
                }
            }
        }

        return found;
    }

    private (ILookup<string, string> Words, WordList Stems) StemsBy(Func<string, string> stemmer)
    {
        if (_byStem.Count >= MostStemmers && !_byStem.ContainsKey(stemmer))
        {
            _byStem.Clear();
        }

        return _byStem.GetOrAdd(stemmer, stem =>
        {
            var byStem = words.Select(word => (Word: word, Stem: TextSettings.StemOf(word, stem)))
                .Where(pair => pair.Stem != pair.Word)
                .ToLookup(pair => pair.Stem, pair => pair.Word);
            return (byStem, new([.. byStem.Select(same => same.Key)]));
        });
    }

    private static bool HasDigit(ReadOnlySpan<char> word) => word.ContainsAnyInRange('0', '9');

    private static string Joined(IEnumerable<string> words) => $" {string.Join(' ', words)} ";
}
