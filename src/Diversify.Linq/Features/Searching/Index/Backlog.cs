using System.Runtime.InteropServices;
using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>The pending rows of an index, by word. A search adds them to what is stored, so nothing lags.</summary>
internal sealed class Backlog
{
    /// <summary>With more pending rows than this, a search does without the index.</summary>
    public const int MostRows = 50_000;

    private readonly Dictionary<string, List<(Change Change, int Fields, int Sign)>> _byWord = [];

    private Backlog(IndexState state, List<Change> changes, int fields)
    {
        (State, Changes, Size) = (state, changes.ToDictionary(change => change.Stored), state.SizeFor(fields));
        foreach (var change in changes)
        {
            foreach (var (row, sign) in change.Sides)
            {
                Size.Add(row.Lengths, sign);
                foreach (var (word, kind) in row.Words)
                {
                    ref var sides = ref CollectionsMarshal.GetValueRefOrAddDefault(_byWord, word, out _);
                    (sides ??= []).Add((change, kind.Fields, sign));
                }
            }
        }

        Words = new([.. _byWord.Keys.Where(IndexedRow.IsWord)]);
    }

    public IndexState State { get; }

    public Dictionary<object, Change> Changes { get; }

    /// <summary>Of the whole table as it is now.</summary>
    public TableSize Size { get; }

    public WordList Words { get; }

    public long Bytes => 200L * _byWord.Count + (2_000L * Changes.Count);

    /// <summary>Reads only the rows that were written since an <paramref name="earlier"/> backlog.</summary>
    public static async ValueTask<Backlog> ReadAsync(
        IndexState state, Backlog? earlier, ChangeReader reader, int fields)
    {
        var known = earlier?.State.Generation == state.Generation ? earlier.Changes : [];
        var (ids, listed) = state.Pending == 0
            ? ([], [])
            : await reader.ListAsync(after: 0, int.MaxValue).ConfigureAwait(false);
        var unread = listed.FindAll(change => known.GetValueOrDefault(change.Stored)?.Marks != change.Marks);
        await reader.CompleteAsync(unread).ConfigureAwait(false);
        var changes = listed.ConvertAll(change =>
            known.GetValueOrDefault(change.Stored) is { } old && old.Marks == change.Marks ? old : change);
        await reader.SpoilRewrittenAsync(unread).ConfigureAwait(false);
        return new(state with { Pending = ids.Count, Marks = changes.Sum(change => change.Marks) }, changes, fields);
    }

    /// <summary>How many more rows hold a word in some of these fields than the index says.</summary>
    public long RowsGained(string word, int fields) =>
        _byWord.GetValueOrDefault(word)?.Sum(side => (side.Fields & fields) == 0 ? 0 : side.Sign) ?? 0;

    /// <summary>The rows that hold a word, and that the index may not find by it.</summary>
    public IEnumerable<Change> Holding(string word) =>
        _byWord.GetValueOrDefault(word)?.Where(side => side.Sign > 0).Select(side => side.Change) ?? [];
}
