using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Planning;

/// <summary>The memory of every table in use, each under its own database.</summary>
internal static class StatisticsStore
{
    public const long MostBytes = 64 << 20;

    public static LruCache<(DatabaseKey, StoredTable), TableMemory> Tables { get; } =
        new(mostCount: 4_096, MostBytes, memory => memory.Facts.Sample?.Bytes ?? 0);

    public static TableMemory For(DbContext context, StoredTable table, Database database) =>
        Tables.GetOrAdd((DatabaseKey.Of(context, database), table), () => new(table, database));
}
