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

    public long Bytes => _settled.Bytes + _recent.Bytes;

    /// <summary>Whether a refresh came first, so that these are not the words of <see cref="Generation"/>.</summary>
    public bool IsOvertaken { get; private init; }

    /// <summary>Reads the words that changed since an <paramref name="earlier"/> generation, or else all.</summary>
    public static async ValueTask<StoredWords> ReadAsync(
        IndexState state, StoredWords? earlier, TextStore store, DirectSql sql)
    {
        Dictionary<string, Entry> recent = earlier is null ? [] : new(earlier._recent.Entries);
        var isOvertaken = false;
        await sql.ReadAsync(
            store.WordsQuery,
            reader =>
            {
                isOvertaken |= reader.IsDBNull(0);
                if (!isOvertaken)
                {
                    recent[reader.GetString(0)] = new(reader.GetString(1));
                }
            },
            earlier?.Generation ?? 0,
            state.Generations,
            state.Build).ConfigureAwait(false);
        if (isOvertaken)
        {
            return new(state.Generation, new([]), new([])) { IsOvertaken = true };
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
        public Dictionary<string, Entry> Entries => entries;

        public WordList List { get; } = new([.. entries.Keys.Where(IndexedRow.IsWord)]);

        public long Bytes { get; } = entries.Sum(entry => 170L + (2 * (entry.Key.Length + entry.Value.Length)));
    }
}
