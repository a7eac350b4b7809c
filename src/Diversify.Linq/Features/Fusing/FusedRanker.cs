namespace Diversify.Linq.Fusing;

/// <summary>
/// <c>Fuse</c>: reciprocal rank fusion (Cormack, Clarke and Büttcher, 2009). Rankings of one table give only their keys,
/// so that no candidate is loaded; any others give their items.
/// </summary>
internal sealed class FusedRanker<T>(MethodCallExpression fuse, RowLayout layout, IReadOnlyList<Step> tieBreakers, Subqueries subqueries)
    : Ranker(layout)
{
    private readonly Expression[] _sides = Fusion.SidesOf(fuse);
    private readonly double[] _weights = [1 - fuse.Argument<double>(2), fuse.Argument<double>(2)];
    private readonly double _constant = fuse.Argument<int>(3);
    private readonly Dictionary<ValueList, (object?[] Cells, int[] Ranks)> _rows = [];

    public override bool IsInRankOrder => false;

    public override double Lowest => Threshold.LowestScore(0);

    private QuerySource Source => Layout.Source;

    public override async ValueTask<List<Row>> ReadAsync(QueryRun run, int count)
    {
        _rows.Clear();
        foreach (var (side, query) in _sides.Index())
        {
            foreach (var (place, cells) in (await ReadSideAsync(query, run).ConfigureAwait(false)).Index())
            {
                var identity = IdentityOf(cells);
                _rows.TryAdd(identity, (cells, new int[_sides.Length]));
                var ranks = _rows[identity].Ranks;
                ranks[side] = ranks[side] == 0 ? place + 1 : ranks[side];
            }
        }

        var rows = Source.HasKey ? await StoredAsync(run).ConfigureAwait(false) : InHand();
        rows.RemoveAll(row => row.Score == 0);
        if (Source.HasKey)
        {
            return await new TieOrder(Source, tieBreakers).BestAsync(rows, Page.All, run).ConfigureAwait(false);
        }

        rows = Layout.InHand.Source is { IsList: false } stored ? MemberOrder.Placed(rows, stored) : rows;
        Row.Sort(rows);
        return rows;
    }

    public override Expression Retrieval() => _sides[0];

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout) => row =>
    [
        .. _rows[IdentityOf(row.Cells)].Ranks.Select((rank, side) => new ScorePart(
            FormattableString.Invariant(
                $"{(side == 0 ? "This" : "The other")} ranking, {(rank == 0 ? "absent" : $"rank {rank}")}"),
            PartOf(side, rank))),
    ];

    private double PartOf(int side, int rank) => rank == 0 ? 0 : _weights[side] * (_constant + 1) / (_constant + rank);

    private double ScoreOf(object?[] cells) =>
        Math.Min(1, _rows[IdentityOf(cells)].Ranks.Select((rank, side) => PartOf(side, rank)).Sum());

    private ValueList IdentityOf(object?[] cells) =>
        Source.HasKey ? Source.Identity.OfCells(cells) : new([Layout.InHand.Source.Entities.Identify(cells[0])]);

    private async ValueTask<IEnumerable<object?[]>> ReadSideAsync(Expression side, QueryRun run)
    {
        if (Source.HasKey && !Fusion.IsList(side))
        {
            return await CombinedRanker.KeysOfAsync(side, Source, subqueries, run).ConfigureAwait(false);
        }

        var rows = (List<Scored<T>>)await subqueries.ListOtherAsync(side, run).ConfigureAwait(false);
        return rows.Select<Scored<T>, object?[]>(row => Source.HasKey
            ? [.. Source.Identity.Key.Select(part => Source.Identity.KeyOf(row.Item!, part))]
            : [row.Item]);
    }

    /// <summary>A list may name rows that the table does not have, or that its global filters hide. They are left out.</summary>
    private async ValueTask<List<Row>> StoredAsync(QueryRun run)
    {
        List<object?[]> found = [.. _rows.Values.Select(row => row.Cells)];
        if (Layout.Count > Source.Identity.Values.Count || Array.Exists(_sides, Fusion.IsList))
        {
            List<object?[][]> chunks = [.. found.Chunk(Source.Keys.Capacity)];
            found.Clear();
            foreach (var keys in chunks)
            {
                await run.ReadAsync<object?[]>(Reload(Source.RowsWith(keys), Layout), "read the candidates", found.Add)
                    .ConfigureAwait(false);
            }
        }

        var ties = new TieOrder(Source, tieBreakers);
        return [.. found.Where(cells => _rows.ContainsKey(IdentityOf(cells)))
            .Select((cells, arrival) => new Row(cells, ScoreOf(cells), ties.PositionOf(cells, arrival)))];
    }

    /// <summary>Ties follow the list that was ranked, and otherwise the order in which the rows were met.</summary>
    private List<Row> InHand()
    {
        var places = new Dictionary<ValueList, long>();
        foreach (var item in Fusion.ListUnder<T>(_sides[0]))
        {
            if (IdentityOf([item]) is var identity && _rows.ContainsKey(identity))
            {
                places.TryAdd(identity, places.Count);
            }
        }

        return [.. _rows.Select((row, met) => new Row(
            row.Value.Cells, ScoreOf(row.Value.Cells), places.GetValueOrDefault(row.Key, (long)places.Count + met)))];
    }
}
