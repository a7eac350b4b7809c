namespace Diversify.Linq.Planning;

/// <summary>A ranking that is open on a memory index. Each member gives null where only SQL can answer.</summary>
internal sealed class MemoryRows(MemoryView view, MemoryRanking ranking, LevelRanker ranker)
{
    // To fetch the cells of more rows by key, or to have their ties ordered, takes longer than the plain statement may.
    private const int MostRowsByKey = 5_000;

    private static readonly IndexProblem TooManyTies = IndexCompiler.Unsure("the order of so many rows that tie");

    private (int Cells, CellReader?[] Readers) _layout;

    public MemoryView View => view;

    public MemoryRanking Ranking => ranking;

    /// <summary>Just the rows that the ranking returns.</summary>
    public RowSet Matches => field ??= ranking.Matches();

    /// <summary>The rows that it gave last.</summary>
    public List<Row> Last { get; private set; } = [];

    private TieOrder Ties => ranker.Ties!;

    private RowLayout Layout => ranker.Layout;

    public async ValueTask<Reading?> ReadAsync(Demand demand)
    {
        var test = demand.Test is null ? null : view.TryCompile(compiler => compiler.TestOf(demand.Test));
        var boost = demand.Boost is { } wanted ? await view.CompileAsync(compiler => compiler.NumberOf(wanted.Factor)).ConfigureAwait(false) : null;
        var (rows, count) = (ranking.Rows.Where(test ?? ConstantTest.True), boost is null ? demand.Count : demand.Boost!.Value.Count);
        var (breakers, isComplete) = Breakers();
        var floor = boost is null ? Math.Max(demand.Floor, ranking.Lowest) : Math.Max(demand.Floor, double.Epsilon);
        var slots = First(rows, [new(_ => ranking, floor, boost), .. breakers], count, keepsTies: !isComplete);
        slots = boost is null ? slots : slots.ConvertAll(Scored);
        var found = await RowsAsync(slots, boost is null ? count : Page.All, isComplete ? breakers : null).ConfigureAwait(false);

        // Rows that have gone since leave fewer than were asked for, though there are more.
        return found is null || found.Count < Math.Min(count, slots.Count)
            ? null
            : new(found, IsAll: slots.Count < count) { IsBoosted = boost is not null };
    }

    /// <inheritdoc cref="MatchSet.FirstAsync"/>
    public async ValueTask<List<Row>?> FirstAsync(IReadOnlyList<SortColumn> order, int count)
    {
        var keys = new List<Ordering>();
        foreach (var column in order)
        {
            var key = await view.CompileAsync(compiler => compiler.NumberOf(column.Value)).ConfigureAwait(false);
            keys.AddRange(OrderingBy(key, column.IsDescending) is { } ordering ? [ordering] : []);
            if (key is not { MayBeNaN: false } or ColumnKernel { IsExact: false })
            {
                break;
            }
        }

        if (keys is [])
        {
            view.Decline(IndexCompiler.Unsure($"the order of {ExpressionText.Of(order[0].Value)}"));
            return null;
        }

        var (breakers, isComplete) = Breakers();
        return await RowsAsync(
            First(Matches, keys, count, keepsTies: true).ConvertAll(Scored), Page.All, isComplete ? breakers : null).ConfigureAwait(false);
    }

    /// <summary>The best rows of several rankings with the same scores, together and in rank order.</summary>
    public async ValueTask<List<Row>?> BestOfEachAsync(IEnumerable<MemoryRanking> rankings, int count)
    {
        var (breakers, isComplete) = Breakers();
        var slots = rankings.SelectMany(each => First(each.Rows, [new(_ => each, each.Lowest), .. breakers], count, keepsTies: !isComplete));
        return await RowsAsync([.. slots.DistinctBy(slot => (slot.Segment, slot.Row))], Page.All, isComplete ? breakers : null).ConfigureAwait(false);
    }

    private static Ordering? OrderingBy(NumberKernel? key, bool isDescending) =>
        key is { MayBeNaN: false } ? new(rows => KernelRanking.Sorting(rows, key, isDescending)!, double.NegativeInfinity) : null;

    private Slot Scored(Slot slot) => slot with { Score = ranking.Score(slot.Segment, slot.Row) };

    /// <summary>The first keys of any <c>ThenBy</c> that can be sorted by here, and whether those are all.</summary>
    private (List<Ordering> Keys, bool IsComplete) Breakers()
    {
        var keys = new List<Ordering>();
        foreach (var (value, isDescending) in Ties.Breakers)
        {
            var key = view.TryCompile(compiler => compiler.NumberOf(value));
            keys.AddRange(OrderingBy(key, isDescending) is { } ordering ? [ordering] : []);
            if (key is not { MayBeNaN: false } or ColumnKernel { IsExact: false })
            {
                return (keys, false);
            }
        }

        return (keys, true);
    }

    /// <summary>The first rows by one key, of which those that tie with the last are chosen by the next. Each has its first key.</summary>
    private List<Slot> First(RowSet rows, List<Ordering> keys, int count, bool keepsTies)
    {
        var best = new BestSlots(keys[0].Of(rows), count, keys[0].Floor, view.Run.CancellationToken)
        {
            KeepsTies = keepsTies || keys.Count > 1,
            Factor = keys[0].Factor,
        }.Among(rows);
        if (best.Count <= count || keys.Count == 1)
        {
            return best;
        }

        var level = best.Min(slot => slot.Score);
        var (sure, tied) = (best.FindAll(slot => slot.Score > level), RowSet.Of(view.Snapshot, best.Where(slot => slot.Score == level)));
        return [.. sure, .. First(tied, keys[1..], count - sure.Count, keepsTies).Select(slot => slot with { Score = level })];
    }

    /// <summary>The best so many of some slots, with their cells. The database orders the ties that no key here can.</summary>
    private async ValueTask<List<Row>?> RowsAsync(List<Slot> slots, int count, List<Ordering>? breakers)
    {
        var isOrdered = breakers is not null
            && (view.Snapshot.Packing.HasIntegerKey || slots.TrueForAll(slot => slot.Position != Segment.UnknownPosition));
        if (!isOrdered && slots.Count > MostRowsByKey && slots.Count > 2L * count)
        {
            view.Decline(TooManyTies);
            return null;
        }

        if (await CellsAsync(slots).ConfigureAwait(false) is not { } cells)
        {
            return null;
        }

        var positions = slots.ConvertAll(slot => slot.Position);
        if (isOrdered && breakers is [_, ..])
        {
            var places = breakers.Select(key => key.Of(ranking.Rows))
                .Aggregate(slots.Index().OrderBy(_ => 0), (sorted, key) => sorted.ThenByDescending(each => key.Score(each.Item.Segment, each.Item.Row)));
            foreach (var (place, each) in places.ThenBy(each => each.Item.Position).Index())
            {
                positions[each.Index] = place;
            }
        }

        List<Row> rows = [.. slots.Select((slot, i) => cells[i] is { } own ? new Row(own, slot.Score, positions[i]) : null).OfType<Row>()];
        Row.Sort(rows);
        return Last = isOrdered ? rows[..Math.Min(count, rows.Count)] : await Ties.BestAsync(rows, count, view.Run).ConfigureAwait(false);
    }

    /// <summary>What the index lacks is read by key. A row that has gone has none.</summary>
    private async ValueTask<object?[]?[]?> CellsAsync(List<Slot> slots)
    {
        var readers = _layout.Cells == Layout.Count ? _layout.Readers : new CellReader?[Layout.Count];
        for (var cell = 0; cell < readers.Length && _layout.Cells != Layout.Count; cell++)
        {
            readers[cell] = Layout.IsPassing(cell) && ranker.ScoresWithoutCells ? (_, _, cells) => cells.Clear()
                : await view.CompileAsync(compiler => compiler.CellOf(Layout[cell])).ConfigureAwait(false);
        }

        (_layout, var keyCount) = ((Layout.Count, readers), view.Source.Identity.Values.Count);
        var isWhole = !readers.Contains(null);
        if (readers.Take(keyCount).Contains(null) || (!isWhole && slots.Count > MostRowsByKey))
        {
            return null;
        }

        var rows = new object?[]?[slots.Count];
        foreach (var same in Enumerable.Range(0, slots.Count).GroupBy(i => slots[i].Segment))
        {
            int[] places = [.. same];
            var (listed, values) = (Array.ConvertAll(places, i => slots[i].Row), new object?[places.Length]);
            for (var cell = 0; cell < (isWhole ? readers.Length : keyCount); cell++)
            {
                readers[cell]!(view.Rows.SegmentAt(same.Key), listed, values);
                for (var i = 0; i < places.Length; i++)
                {
                    (rows[places[i]] ??= new object?[readers.Length])[cell] = values[i];
                }
            }
        }

        return isWhole ? rows : await FetchedAsync(rows!).ConfigureAwait(false);
    }

    private async ValueTask<object?[]?[]> FetchedAsync(object?[][] keys)
    {
        var (source, found) = (view.Source, new Dictionary<ValueList, object?[]>());
        foreach (var chunk in keys.Chunk(source.Keys.Capacity))
        {
            await view.Run.ReadAsync<object?[]>(
                Layout.Project(source.RowsWith(chunk), source.Item, source.Item),
                "read what the memory index lacks",
                cells => found[source.Identity.OfCells(cells)] = cells).ConfigureAwait(false);
        }

        return Array.ConvertAll(keys, key => found.GetValueOrDefault(source.Identity.OfCells(key)));
    }

    private sealed record Ordering(Func<RowSet, MemoryRanking> Of, double Floor, NumberKernel? Factor = null);
}
