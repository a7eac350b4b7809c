using Diversify.Linq.Text;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Searching;

/// <summary>A row that was written after the index took it in.</summary>
/// <param name="Stored">Its key as the index stores it.</param>
/// <param name="Before">What is held of it; null if it is new.</param>
/// <param name="After">What it is now; null if it is deleted.</param>
internal sealed record Change(object Stored, IndexedRow? Before, IndexedRow? After)
{
    public IEnumerable<(IndexedRow Row, int Sign)> Sides => Before?.Stored == After?.Stored ? []
        : Before is null ? [(After!, 1)]
        : After is null ? [(Before, -1)]
        : [(Before, -1), (After, 1)];
}

/// <summary>Reads the rows that a log names. Their text comes through EF, so that converters and inheritance apply.</summary>
internal sealed class ChangeReader(TextIndex index, TextStore store, DbContext context, QueryRun run)
{
    // Its write is then short enough for SQLite's other writers to wait out.
    private const int BytesInBatch = 3 << 20;

    private readonly SplitText _text = new();

    private DirectSql Sql => run.SqlOf(context);

    public ValueTask<List<LogEntry>> ListAsync(LogPosition position, LogHead head, int limit) =>
        store.Log.ReadAsync(Sql, position, head, limit, index.Keys.ReadLogged);

    /// <summary>The rows that some listed entries stand for by a related row; null if they are more than a limit.</summary>
    public async ValueTask<List<LogEntry>?> OwnersAsync(List<LogEntry> entries, LogPosition position, LogHead head, int limit)
    {
        var owners = entries.Exists(entry => entry.IsOfRelatedRow)
            ? await store.Log.OwnersAsync(Sql, position, head, entries[^1].Id, limit + 1, index.Keys.ReadLogged).ConfigureAwait(false)
            : [];
        return owners.Count > limit ? null : owners;
    }

    /// <summary>One measured entry for each row that the entries stand for; null if a backlog cannot hold those.</summary>
    public async ValueTask<List<LogEntry>?> RowsOfAsync(List<LogEntry> entries, LogPosition position, IndexState state)
    {
        if (entries.Count > Backlog.MostRows
            || await OwnersAsync(entries, position, state.Head, Backlog.MostRows).ConfigureAwait(false) is not { } owners)
        {
            return null;
        }

        var distinct = entries.Where(entry => entry.Key is [_, ..]).Concat(owners).DistinctBy(entry => index.Keys.Encode(entry.Key!));
        var rows = await MeasureAsync([.. distinct], state).ConfigureAwait(false);
        return rows.Count > Backlog.MostRows || rows.Sum(row => row.Bytes) > Backlog.MostTextBytes ? null : rows;
    }

    /// <summary>The entries, each with the bytes of its row as it is stored added to those that it has now.</summary>
    public async ValueTask<List<LogEntry>> MeasureAsync(List<LogEntry> entries, IndexState state)
    {
        var keys = state.Rows == 0 ? [] : entries.ConvertAll(entry => entry.IsOfRelatedRow ? null : KeyCodec.TextOf(index.Keys.Encode(entry.Key!)));
        if (keys.Count == 0)
        {
            return entries;
        }

        var sizes = (await store.MeasureRowsAsync(Sql, state.Build, [.. keys.OfType<string>().Distinct()]).ConfigureAwait(false)).ToDictionary();
        return [.. entries.Zip(keys, (entry, key) => entry with { Bytes = entry.Bytes + sizes.GetValueOrDefault(key ?? "") })];
    }

    /// <summary>Runs of measured entries that are read together, however long their rows are.</summary>
    public static IEnumerable<List<LogEntry>> Batches(List<LogEntry> entries)
    {
        for (var (start, end) = (0, 0); start < entries.Count; start = end)
        {
            for (var bytes = entries[end++].Bytes; end < entries.Count && bytes + entries[end].Bytes <= BytesInBatch;)
            {
                bytes += entries[end++].Bytes;
            }

            yield return entries[start..end];
        }
    }

    /// <summary>What each row was in the index, or in a backlog that has it, and what it is.</summary>
    public async ValueTask<List<Change>> ReadAsync(List<LogEntry> batch, IndexState state, Backlog? backlog = null)
    {
        var (keys, changes) = (new List<object?[]>(), new Dictionary<string, Change>());
        var unknown = new List<string>();
        foreach (var entry in batch.Where(entry => !entry.IsOfRelatedRow))
        {
            var stored = index.Keys.Encode(entry.Key!);
            var (text, earlier) = (KeyCodec.TextOf(stored), backlog?.Find(stored));
            if (changes.TryAdd(text, new(stored, earlier?.After, After: null)))
            {
                keys.Add(entry.Key!);
                unknown.AddRange(earlier is null ? [text] : []);
            }
        }

        foreach (var (key, words) in await store.ReadRowsAsync(Sql, state.Build, [.. unknown]).ConfigureAwait(false))
        {
            changes[key] = changes[key] with { Before = new(words) };
        }

        var source = new QuerySource(SourceChain.WholeTable(index.Root), context: context);
        var layout = new RowLayout(source);
        int[] fields = [.. index.Fields.Select(field => layout.Add(field.Of(source.Item, context)))];
        foreach (var chunk in keys.Chunk(source.Keys.Capacity))
        {
            var rows = layout.Project(source.Query.Where(source.Item, source.Keys.ForMany([.. chunk])), source.Item, source.Item);
            await run.ReadAsync<object?[]>(rows, "read changed rows", cells =>
            {
                if (KeyCodec.TextOf(index.Keys.Encode(cells)) is var key && changes.TryGetValue(key, out var change))
                {
                    changes[key] = change with { After = IndexedRow.Of(fields.Select(cell => MappedPath.TextOf(cells[cell])), _text) };
                }
            }).ConfigureAwait(false);
        }

        return [.. changes.Values];
    }
}
