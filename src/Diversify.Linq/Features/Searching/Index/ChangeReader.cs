using System.Data.Common;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Searching;

/// <summary>A row that was written since the last refresh.</summary>
/// <param name="Stored">Its key as the index stores it.</param>
/// <param name="Key">Its key's values.</param>
/// <param name="LastId">The id of its last pending row.</param>
internal sealed record Change(object Stored, object?[] Key, long LastId)
{
    /// <summary>Differs once it is written again.</summary>
    public long Marks { get; set; }

    /// <summary>What the index holds of it.</summary>
    public IndexedRow? Before { get; set; }

    /// <summary>Null if it is deleted.</summary>
    public IndexedRow? After { get; set; }

    /// <summary>The text of its indexed fields now.</summary>
    public string?[]? Fields { get; set; }

    public IEnumerable<(IndexedRow Row, int Sign)> Sides => Before?.Stored == After?.Stored ? []
        : Before is null ? [(After!, 1)]
        : After is null ? [(Before, -1)]
        : [(Before, -1), (After, 1)];
}

/// <summary>Reads pending rows. Their text comes through EF, so that converters and inheritance apply.</summary>
internal sealed class ChangeReader(TextIndex index, DbContext context, DirectSql sql, QueryRun run)
{
    /// <summary>The first pending rows after an id. A row that was written several times is one change.</summary>
    public async ValueTask<(List<long> Ids, List<Change> Changes)> ListAsync(long after, long count)
    {
        var (ids, changes) = (new List<long>(), new Dictionary<object, Change>());
        await sql.ReadAsync(
            index.Store.PendingQuery,
            reader =>
            {
                var key = index.Keys.ReadPending(reader, first: 2);
                var stored = index.Keys.Encode(key);
                ids.Add(reader.GetInt64(0));
                var marks = reader.GetInt64(1) + (changes.GetValueOrDefault(stored)?.Marks ?? 0);
                changes[stored] = new(stored, key, ids[^1]) { Marks = marks };
            },
            after,
            count).ConfigureAwait(false);
        return (ids, [.. changes.Values]);
    }

    /// <summary>A row written while it was read may be newer than its marks say, so they must match none.</summary>
    public async ValueTask SpoilRewrittenAsync(List<Change> read)
    {
        if (read.Count == 0)
        {
            return;
        }

        var (_, later) = await ListAsync(read.Min(change => change.LastId), int.MaxValue).ConfigureAwait(false);
        foreach (var (change, now) in read.Join(later, Key, Key, (change, now) => (change, now)))
        {
            change.Marks += now.LastId == change.LastId ? 0 : 1;
        }

        static object Key(Change change) => change.Stored;
    }

    /// <summary>Fills in what each row was, and what it is.</summary>
    public async ValueTask CompleteAsync(List<Change> changes)
    {
        if (changes.Count == 0)
        {
            return;
        }

        var byKey = changes.ToDictionary(change => KeyCodec.TextOf(change.Stored));
        void TakeBefore(DbDataReader reader) => byKey[reader.GetString(0)].Before = new(reader.GetString(1));
        await index.Store.ReadRowsAsync(sql, [.. byKey.Keys], TakeBefore).ConfigureAwait(false);

        var source = new QuerySource(Population.WholeTable(index.Root), context: context);
        var layout = new RowLayout(source);
        int[] fields = [.. index.Fields.Select(field => layout.Add(field.Of(source.Item)))];
        foreach (var chunk in changes.Chunk(source.Keys.Capacity))
        {
            var wanted = source.Keys.ForMany([.. chunk.Select(change => change.Key)]);
            var rows = layout.Project(source.Query.Where(source.Item, wanted), source.Item, source.Item);
            await run.ReadAsync<object?[]>(rows, "read changed rows", cells =>
            {
                if (byKey.TryGetValue(KeyCodec.TextOf(index.Keys.Encode(cells)), out var change))
                {
                    change.Fields = Array.ConvertAll(fields, cell => cells[cell]?.ToString());
                    change.After = IndexedRow.Of(change.Fields);
                }
            }).ConfigureAwait(false);
        }
    }
}
