namespace Diversify.Linq.Relaxing;

/// <summary>Asks a database, which tests the conditions, and counts, narrows and orders the rows.</summary>
internal sealed class SqlReader(RelaxStatements statements, RowLayout layout, QueryRun run) : NearMissReader
{
    // A bet that the sample speaks against is worth making if it costs at most this share of the likely one.
    private const double LongShotShare = 0.2;

    private QuerySource Source => layout.Source;

    public override int[] BetsFor(int count) =>
        statements.LikelyMisses(count) is not (> 1 and var likely) ? base.BetsFor(count)
        : statements.PathTo(1)?.Cost < LongShotShare * statements.PathTo(likely)?.Cost ? [1, likely]
        : [likely];

    public override async ValueTask<List<NearMiss>> BestAsync(
        int mostMisses, int count, Func<List<NearMiss>, NearMiss, bool>? goOn = null)
    {
        var best = new List<NearMiss>();
        var rows = run.StreamAsync<object?[]>(
            statements.Best(mostMisses, count, layout),
            new("read the nearest misses", run.IsExplaining ? statements.PathTo(mostMisses) : null, count),
            cells => goOn?.Invoke(best, statements.RowOf(cells)) != false);
        await foreach (var cells in rows.ConfigureAwait(false))
        {
            best.Add(statements.RowOf(cells));
        }

        return best;
    }

    public override async ValueTask<List<NearMiss>> NearestAsync(int misses, NearestMisses nearest)
    {
        var keys = Source.HasKey ? new RowLayout(Source) : layout;
        await run.ReadAsync<object?[]>(
            statements.Level(misses, nearest.Allowances, keys),
            "list the rows that tie",
            cells => nearest.Offer(statements.RowOf(cells))).ConfigureAwait(false);
        if (keys.Count == layout.Count)
        {
            return nearest.Rows();
        }

        var (sampled, found) = (nearest.Rows(), new Dictionary<ValueList, NearMiss>());
        foreach (var chunk in sampled.Select(row => row.Cells).Chunk(Source.Keys.Capacity))
        {
            var query = statements.Cells(Source.RowsWith(chunk), layout);
            await run.ReadAsync<object?[]>(
                query,
                "read the nearest of them",
                cells => found[Source.Identity.OfCells(cells)] = statements.RowOf(cells)).ConfigureAwait(false);
        }

        return [.. sampled
            .Select(row => found.GetValueOrDefault(Source.Identity.OfCells(row.Cells)))
            .OfType<NearMiss>()
            .Where(row => row.Misses == misses)];
    }

    public override async ValueTask<Dictionary<ConditionSet, long>> CountAsync()
    {
        var counts = new Dictionary<ConditionSet, long>();
        await run.ReadAsync<object?[]>(
            statements.Counts(),
            "count the rows of every relaxed query",
            cells => counts[statements.RowOf(cells).Met] = (long)cells[0]!).ConfigureAwait(false);
        return counts;
    }

    public override async ValueTask<List<NearMiss>> MeetingAsync(ConditionSet kept)
    {
        var rows = (await run.ListAsync<object?[]>(statements.Meeting(kept, layout), "run a relaxed query").ConfigureAwait(false)).ConvertAll(statements.RowOf);
        // Equal rows are told apart by how many came before. A relaxed query has all of them or none.
        var identity = Source.Identity;
        foreach (var equalRows in rows.GroupBy(row => (identity.IsUnique ? default : row.Met, Source.HasKey ? identity.OfCells(row.Cells) : identity.OfItem(row.Cells[0]))))
        {
            foreach (var (number, row) in equalRows.Index())
            {
                row.Identity = (equalRows.Key, number);
            }
        }

        return rows;
    }
}
