using System.Collections.Concurrent;
using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>The words of an index at one generation, with their classes. It never changes.</summary>
internal sealed class StoredWords
{
    private readonly Layer _settled;
    private readonly Layer _recent;

    private StoredWords(long generation, Layer settled, Layer recent) =>
        (Generation, _settled, _recent) = (generation, settled, recent);

    public long Generation { get; }

    public WordList[] Lists => [_settled.List, _recent.List];

    public WordList[] Spellings => [_settled.Spellings, _recent.Spellings];

    public long Bytes => _settled.Bytes + _recent.Bytes;

    /// <summary>Whether they would take too much of the process's memory, so that none was kept.</summary>
    public bool IsTooLarge { get; private init; }

    /// <summary>
    /// Reads the words that changed since an <paramref name="earlier"/> generation, or else all. Null if a refresh came first.
    /// </summary>
    public static async ValueTask<StoredWords?> ReadAsync(IndexState state, StoredWords? earlier, TextStore store, DirectSql sql)
    {
        Dictionary<string, Entry> recent = earlier is null ? [] : new(earlier._recent.Entries);
        var room = (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 3) - (earlier?.Bytes ?? 0);
        var isCurrent = await store.ReadChangedWordsAsync(sql, state.Build, earlier?.Generation ?? 0, state.Generations, (word, classes) =>
        {
            if ((room -= BytesOf(word, classes.Length)) >= 0)
            {
                recent[word] = new(classes);
            }
        }).ConfigureAwait(false);
        if (!isCurrent || room < 0)
        {
            return isCurrent ? new(state.Generation, new([]), new([])) { IsTooLarge = true } : null;
        }

        // A few new words are kept apart, so that the many need not be arranged again.
        if (earlier is not null && recent.Count < earlier._settled.Entries.Count / 4)
        {
            return new(state.Generation, earlier._settled, new(recent));
        }

        foreach (var (word, entry) in earlier?._settled.Entries ?? [])
        {
            recent.TryAdd(word, entry);
        }

        return new(state.Generation, new(recent), new([]));
    }

    public (WordClass Class, long Rows)[] ClassesOf(string word) =>
        (_recent.Entries.GetValueOrDefault(word) ?? _settled.Entries.GetValueOrDefault(word))?.Classes ?? [];

    /// <summary>Every class of the words with a start, some more than once and some that no row has any more.</summary>
    public IEnumerable<(WordClass Class, long Rows)> ClassesOfStart(string start) =>
        _settled.ClassesOfStart(start).Concat(_recent.ClassesOfStart(start));

    private static long BytesOf(string word, int classes) => 170L + (2 * (word.Length + classes));

    private sealed class Entry(string stored)
    {
        // Only the long lists of common words are worth keeping parsed.
        private const int ShortestKept = 200;

        public int Length => stored.Length;

        public (WordClass Class, long Rows)[] Classes =>
            stored.Length < ShortestKept ? WordClass.Parse(stored) : field ??= WordClass.Parse(stored);
    }

    private sealed class Layer(Dictionary<string, Entry> entries)
    {
        // Only a short start has enough words for their classes to be worth keeping.
        private const int FewestWordsKept = 200;

        private readonly ConcurrentDictionary<string, (WordClass, long)[]> _byStart = new();

        public Dictionary<string, Entry> Entries => entries;

        public WordList List { get; } = new([.. entries.Keys.Where(Tokens.IsWord)]);

        public WordList Spellings => field ??= new([.. entries.Keys.Where(Tokens.IsSpelling)]);

        public long Bytes { get; } = entries.Sum(entry => BytesOf(entry.Key, entry.Value.Length));

        public (WordClass Class, long Rows)[] ClassesOfStart(string start)
        {
            if (_byStart.TryGetValue(start, out var kept))
            {
                return kept;
            }

            List<string> words = [.. List.StartingWith(start)];
            var classes = WordClass.Sum(words.SelectMany(word => entries[word].Classes));
            return words.Count < FewestWordsKept ? classes : _byStart[start] = classes;
        }
    }
}
