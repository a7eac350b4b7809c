using System.Globalization;

namespace Diversify.Linq.Databases;

/// <summary>Measures and samples a table by looking up integer keys, which takes no scan and no special SQL.</summary>
internal class KeyRangeCatalogue : Catalogue
{
    private const int Spots = 32;

    // Where fewer of the keys are in use, most lookups would find nothing.
    private const int FewestHits = 8;

    /// <summary>How many keys one statement may list.</summary>
    protected virtual int MostKeys => 4_096;

    /// <summary>SQL for a number that changes with the schema.</summary>
    protected virtual string Version => "NULL";

    public override SampleStatement? Sampling(
        DirectSql sql, StoredTable table, TablePulse pulse, double share, string columns)
    {
        if (pulse.Rows is null)
        {
            return null;
        }

        var count = (int)Math.Clamp(share * pulse.Extent, 1, MostKeys);
        var keys = Spread(pulse.FirstKey, pulse.Extent, count);
        return new(
            $"SELECT {columns} FROM {Unlocked(sql, table)} WHERE {Key(sql, table)} IN ({keys})", count / pulse.Extent);
    }

    protected virtual string? Key(DirectSql sql, StoredTable table) =>
        table.IntegerKey is { } key ? sql.Name(key) : null;

    protected override async ValueTask<TablePulse?> ReadPulseAsync(DirectSql sql, StoredTable table)
    {
        if (Key(sql, table) is not { } key)
        {
            return null;
        }

        var name = Unlocked(sql, table);
        var ends =
            await sql.ListAsync($"SELECT (SELECT MIN({key}) FROM {name}), (SELECT MAX({key}) FROM {name}), {Version}")
            .ConfigureAwait(false);
        var version = ends[0][2] is { } number ? (long?)Number(number) : null;
        if (ends[0][0] is null)
        {
            return new(0, 0, version) { Rows = 0 };
        }

        var first = Convert.ToInt64(ends[0][0], CultureInfo.InvariantCulture);
        var extent = Number(ends[0][1]) - first + 1;
        if (extent <= Spots)
        {
            return new(extent, Spots, version) { FirstKey = first, Rows = extent };
        }

        var found = await sql.ListAsync($"SELECT COUNT(*) FROM {name} WHERE {key} IN ({Spread(first, extent, Spots)})")
            .ConfigureAwait(false);
        var hits = Number(found[0][0]);
        return new(extent, Math.Max(hits, FewestHits / 2), version)
        {
            FirstKey = first,
            Rows = hits < FewestHits ? null : extent * hits / Spots,
        };
    }

    /// <summary>One key at random from each of so many equal parts of the range, the same each time.</summary>
    private static string Spread(long first, double extent, int count)
    {
        var random = new Random(count);
        return string.Join(',', Enumerable.Range(0, count)
            .Select(part => unchecked(first + (long)((part + random.NextDouble()) * extent / count)))
            .Select(key => key.ToString(CultureInfo.InvariantCulture)));
    }
}
