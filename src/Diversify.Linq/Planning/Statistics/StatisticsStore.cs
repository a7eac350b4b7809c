using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Planning;

/// <summary>The memory of every table in use, each under its own database. The least recently used are forgotten.</summary>
internal static class StatisticsStore
{
    public const long MostBytes = 64 << 20;
    public const int MostTables = 4_096;

    private static readonly ConcurrentDictionary<(DatabaseKey Database, StoredTable Table), TableMemory> Tables = new();

    public static long Bytes => Tables.Values.Sum(BytesOf);

    public static TableMemory For(DbContext context, StoredTable table, Database database)
    {
        var key = (DatabaseKey.Of(context, database), table);
        if (!Tables.TryGetValue(key, out var memory))
        {
            memory = Tables.GetOrAdd(key, new TableMemory(table, database) { UsedAt = Stopwatch.GetTimestamp() });
            Trim();
        }

        memory.UsedAt = Stopwatch.GetTimestamp();
        return memory;
    }

    public static void Trim()
    {
        var (count, bytes) = (0, 0L);
        foreach (var (key, memory) in Tables.ToArray().OrderByDescending(entry => entry.Value.UsedAt))
        {
            if (++count > MostTables || (bytes += BytesOf(memory)) > MostBytes)
            {
                Tables.TryRemove(key, out _);
            }
        }
    }

    private static long BytesOf(TableMemory memory) => memory.Facts.Sample?.Bytes ?? 0;
}
