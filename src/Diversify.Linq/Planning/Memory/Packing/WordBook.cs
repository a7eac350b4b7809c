using System.Buffers;
using Diversify.Linq.Text;

namespace Diversify.Linq.Planning;

/// <summary>
/// Numbers the words of one load of a memory index, and its tokens: what stands between spaces, as it was written. No word runs
/// over a space, so a token is split only once, and a text is held as its tokens' numbers. It only grows, and what has a number
/// can be read without its lock.
/// </summary>
internal sealed class WordBook
{
    /// <summary>The token that parts a collection's values.</summary>
    public const int ValueBreak = 1;

    /// <summary>The token that ends a field.</summary>
    public const int FieldEnd = 0;

    // A word and one of its spellings, joined by this, are numbered as a word of their own.
    private const char SpellingMark = '\0';

    // An entry of a dictionary, an element of a list and the header of a string.
    private const int BytesOfEntry = 64;

    private static readonly SearchValues<char> Spaces = SearchValues.Create($" \t\r\n{SplitText.ValueBreak}");

    private readonly Lock _lock = new();
    private readonly Dictionary<string, int> _tokenNumbers = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> _wordNumbers = new(StringComparer.Ordinal);
    private readonly Dictionary<int, int[]> _spellings = [];
    private readonly Shelf<Token> _tokens = new();
    private readonly Shelf<string> _words = new();
    private readonly Shelf<int> _wordsOfTokens = new();
    private readonly SplitText _split = new();
    private (int End, WordList List)[] _lists = [];

    public WordBook()
    {
        _tokens.Add(new("", 0, 0, 0, 0));
        _tokens.Add(new(SplitText.ValueBreak, 0, 0, 0, 0));
    }

    public long Bytes { get; private set; }

    public int WordCount => _words.Count;

    public ref readonly Token this[int token] => ref _tokens.Items[token];

    public string WordAt(int word) => _words.Items[word];

    /// <summary>The numbers of its words, of every <see cref="WordKind"/>.</summary>
    public ReadOnlySpan<int> WordsOf(in Token token) => _wordsOfTokens.Items.AsSpan(token.FirstWord, token.Words);

    /// <summary>−1 if no row has had it.</summary>
    public int NumberOf(string word)
    {
        lock (_lock)
        {
            return _wordNumbers.GetValueOrDefault(word, -1);
        }
    }

    /// <summary>The other ways in which rows have written a word, each with the word that finds those rows.</summary>
    public IEnumerable<(string Spelling, string Word)> SpellingsOf(string word)
    {
        lock (_lock)
        {
            return _spellings.GetValueOrDefault(NumberOf(word), []).Select(WordAt).Select(spelt => (spelt[(word.Length + 1)..], spelt));
        }
    }

    /// <summary>Adds the numbers of a field's tokens, and its end.</summary>
    public void Encode(string? text, List<int> tokens)
    {
        lock (_lock)
        {
            var known = _tokenNumbers.GetAlternateLookup<ReadOnlySpan<char>>();
            for (var rest = text.AsSpan(); !rest.IsEmpty;)
            {
                var end = rest.IndexOfAny(Spaces) is >= 0 and var space ? space : rest.Length;
                if (end > 0)
                {
                    tokens.Add(known.TryGetValue(rest[..end], out var token) ? token : Add(rest[..end].ToString()));
                }

                if (rest[end..].StartsWith(SplitText.ValueBreak))
                {
                    tokens.Add(ValueBreak);
                }

                rest = rest[Math.Min(rest.Length, end + 1)..];
            }
        }

        tokens.Add(FieldEnd);
    }

    /// <summary>All its words. Those that come later get lists of their own, so that few are arranged again.</summary>
    public WordList[] Lists()
    {
        lock (_lock)
        {
            var (kept, end) = (_lists.Length, _words.Count);
            if (kept == 0 || _lists[^1].End < end)
            {
                int StartOf(int list) => list == 0 ? 0 : _lists[list - 1].End;
                for (; kept > 0 && StartOf(kept) - StartOf(kept - 1) <= end - StartOf(kept); kept--)
                {
                }

                _lists = [.. _lists[..kept], (end, new([.. _words.Items[StartOf(kept)..end].Where(word => !word.Contains(SpellingMark))]))];
            }

            return Array.ConvertAll(_lists, list => list.List);
        }
    }

    private int Add(string text)
    {
        var (first, letters) = (_wordsOfTokens.Count, 0);
        foreach (var word in _split.Read(text).Words)
        {
            letters += word.Kind == WordKind.Plain ? _split[word].Length : 0;
            var number = AddWord(_split[word], text);
            if (_split.SpellingOf(word) is { } spelling && AddWord($"{_split[word]}{SpellingMark}{spelling}", text) is var spelt
                && _spellings.GetValueOrDefault(number, []) is var known && !known.Contains(spelt))
            {
                _spellings[number] = [.. known, spelt];
            }
        }

        _tokens.Add(new(text, first, _wordsOfTokens.Count - first, _split.Length, letters));
        Bytes += BytesOfEntry + 24 + (2L * text.Length);
        return _tokenNumbers[text] = _tokens.Count - 1;
    }

    private int AddWord(ReadOnlySpan<char> word, string token)
    {
        if (!_wordNumbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(word, out var number))
        {
            var isToken = word.SequenceEqual(token);
            _words.Add(isToken ? token : word.ToString());
            _wordNumbers[_words.Items[number = _words.Count - 1]] = number;

            // The lists take about as much again.
            Bytes += (2 * BytesOfEntry) + ((isToken ? 2 : 4) * word.Length);
        }

        _wordsOfTokens.Add(number);
        Bytes += sizeof(int);
        return number;
    }

    /// <param name="Text">As it was written.</param>
    /// <param name="FirstWord">Where the numbers of its words start.</param>
    /// <param name="Words">How many those are.</param>
    /// <param name="Length">How many of them are plain.</param>
    /// <param name="Letters">The characters in those.</param>
    internal readonly record struct Token(string Text, int FirstWord, int Words, int Length, int Letters);

    /// <summary>A list that others may read while it grows.</summary>
    private sealed class Shelf<TItem>
    {
        private volatile TItem[] _items = new TItem[64];

        public TItem[] Items => _items;

        public int Count { get; private set; }

        public void Add(TItem item)
        {
            if (Count == _items.Length)
            {
                _items = [.. _items, .. new TItem[Count / 2]];
            }

            _items[Count++] = item;
        }
    }
}
