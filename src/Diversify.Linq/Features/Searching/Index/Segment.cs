using System.Collections;
using System.Runtime.InteropServices;
using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>
/// Some changed rows, indexed in memory by the same tokens as the stored ones. Each has up to two sides: what it was,
/// which counts −1, and what it is, which counts 1. Once filled, it never changes.
/// </summary>
internal sealed class Segment
{
    private readonly List<(object Stored, int Sign)> _sides = [];
    private readonly Dictionary<string, Postings> _byWord = [];
    private readonly Dictionary<WordClass, WordClass> _classes = [];

    public Dictionary<object, Change> Changes { get; } = [];

    public long Bytes { get; private set; }

    public WordList Words => field ??= new([.. _byWord.Keys.Where(Tokens.IsWord)]);

    public WordList Spellings => field ??= new([.. _byWord.Keys.Where(Tokens.IsSpelling)]);

    /// <summary>One that has the effect of this and then another.</summary>
    public Segment Merged(Segment newer)
    {
        var merged = new Segment();
        foreach (var change in Changes.Values.Where(change => !newer.Changes.ContainsKey(change.Stored)))
        {
            merged.Add(change);
        }

        foreach (var change in newer.Changes.Values)
        {
            merged.Add(Changes.TryGetValue(change.Stored, out var older) ? change with { Before = older.Before } : change);
        }

        return merged;
    }

    public void Add(Change change)
    {
        foreach (var (row, sign) in change.Sides)
        {
            Changes[change.Stored] = change;
            var classified = row.Classify();
            foreach (var (word, kind) in classified.Concat(row.WholeValues.Select(token => (token, default(WordClass)))))
            {
                ref var postings = ref CollectionsMarshal.GetValueRefOrAddDefault(_byWord, word, out var isKnown);
                (postings ??= []).Add((_sides.Count, _classes.TryAdd(kind, kind) ? kind : _classes[kind]));
                Bytes += isKnown ? 0 : 250 + (2 * word.Length);
            }

            _sides.Add((change.Stored, sign));
            Bytes += 200 + (2L * row.Stored.Length) + (24L * classified.Count);
        }
    }

    /// <summary>How many rows each class of a word gains or loses.</summary>
    public KeyValuePair<WordClass, int>[] ClassesOf(string word) => !_byWord.TryGetValue(word, out var postings)
        ? []
        : postings.Counts ??= [.. postings.AggregateBy(posting => posting.Class, 0, (rows, posting) => rows + _sides[posting.Side].Sign)];

    /// <summary>Adds up, for each row, the signs of its sides that match.</summary>
    public void Match(TokenQuery query, Dictionary<object, int> net)
    {
        var matches = new BitArray(_sides.Count);
        query.Mark(matches, Mark);
        for (var (side, count) = (0, matches.HasAnySet() ? _sides.Count : 0); side < count; side++)
        {
            if (matches[side])
            {
                CollectionsMarshal.GetValueRefOrAddDefault(net, _sides[side].Stored, out _) += _sides[side].Sign;
            }
        }
    }

    private void Mark(string token, bool isPrefix, BitArray sides)
    {
        var (start, wanted) = Tokens.Parse(token);
        foreach (var word in isPrefix ? Words.StartingWith(start) : [start])
        {
            foreach (var (side, kind) in CollectionsMarshal.AsSpan(_byWord.GetValueOrDefault(word)))
            {
                sides[side] |= wanted is null || kind == wanted;
            }
        }
    }

    private sealed class Postings : List<(int Side, WordClass Class)>
    {
        public KeyValuePair<WordClass, int>[]? Counts { get; set; }
    }
}
