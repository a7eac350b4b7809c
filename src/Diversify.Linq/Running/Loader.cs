namespace Diversify.Linq.Running;

/// <summary>What the <see cref="Loader"/> needs of a ranking, to tell whether a chosen row still stands.</summary>
internal interface IRereadable
{
    /// <summary>The cells that candidates have.</summary>
    RowLayout Layout { get; }

    /// <summary>
    /// Those of some of the source's rows that pass the ranking's filters, with a layout's cells and what
    /// <see cref="Reread"/> needs.
    /// </summary>
    Expression Reload(Expression rows, RowLayout layout);

    /// <summary>A row of <see cref="Reload"/> with its score; null if the ranking would not return it.</summary>
    Row? Reread(object?[] cells, Row winner);

    /// <summary>The winners, with their candidates' cells.</summary>
    ValueTask<List<Row>> ChooseAsync(QueryRun run);

    /// <summary>Forgets what it has read, since rows have changed.</summary>
    void StartOver();
}

/// <summary>
/// Fetches the chosen rows by key. Rows can change between choosing and loading, so each is scored again, and if one
/// differs the query starts over. After the last try, the answer is what still holds.
/// </summary>
internal sealed class Loader(IRereadable ranking, QueryRun run)
{
    private const int MostTries = 3;

    private HashSet<ValueList>? _alwaysMissing;
    private int _triesWithMissing;

    /// <summary>Whether the source gave some winner's key more than once, when the winners were last read.</summary>
    public bool KeysRepeat { get; private set; }

    private QuerySource Source => ranking.Layout.Source;

    /// <summary>The winners, with the cells of a layout from <see cref="RowLayout.ForWinners"/>.</summary>
    public ValueTask<List<Row>> LoadAsync(RowLayout layout) => layout.HoldsItems ? ranking.ChooseAsync(run) : AnswerAsync(
        async winners =>
        {
            var (rows, changed) = await ReadAsync(winners, layout, isScored: !ranking.Layout.HasIncludes)
                .ConfigureAwait(false);
            return (rows, changed ? rows : ranking.Layout.HasIncludes ? await ChangedAsync(winners).ConfigureAwait(false) : null);
        },
        reloadsLast: ranking.Layout.HasIncludes);

    /// <summary>
    /// The result of a statement over the winners' keys that does not return their scores, so that they are checked
    /// after it.
    /// </summary>
    public ValueTask<TAnswer> QueryAsync<TAnswer>(Func<List<Row>, ValueTask<TAnswer>> send) => AnswerAsync(
        async winners =>
        {
            if (!Source.Identity.IsUnique)
            {
                await ChangedAsync(winners).ConfigureAwait(false);
            }

            return (await send(winners).ConfigureAwait(false), await ChangedAsync(winners).ConfigureAwait(false));
        },
        reloadsLast: true);

    private static bool IsSame(Row now, Row then) => Equals(now.Detail, then.Detail)
        && (now.RankingScore == then.RankingScore || Math.Abs(now.RankingScore - then.RankingScore) <= 1e-12 * Math.Max(1, Math.Abs(then.RankingScore)));

    private async ValueTask<TAnswer> AnswerAsync<TAnswer>(
        Func<List<Row>, ValueTask<(TAnswer Answer, List<Row>? Changed)>> load, bool reloadsLast)
    {
        for (var tries = 1; ; tries++)
        {
            var winners = await ranking.ChooseAsync(run).ConfigureAwait(false);
            using var tracked = new TrackedSince(Source.Schema.Context);
            var (answer, changed) = await load(winners).ConfigureAwait(false);
            if (changed is null)
            {
                return answer;
            }

            NoteMissing(winners, changed, tracked);
            if (tries == MostTries && !reloadsLast && changed.Count == winners.Count)
            {
                return answer;
            }

            tracked.Forget();
            if (tries == MostTries)
            {
                return (await load(changed).ConfigureAwait(false)).Answer;
            }

            ranking.StartOver();
        }
    }

    /// <summary>What still holds of the winners; null if that is all.</summary>
    private async ValueTask<List<Row>?> ChangedAsync(List<Row> winners) =>
        await ReadAsync(winners, ranking.Layout, isScored: true).ConfigureAwait(false) is (var rows, true)
            ? rows
            : null;

    private async ValueTask<(List<Row> Rows, bool Changed)> ReadAsync(
        List<Row> winners, RowLayout layout, bool isScored)
    {
        var found = new List<object?[]>(winners.Count);
        foreach (var chunk in winners.Chunk(Source.Keys.Capacity))
        {
            var query = ranking.Reload(Source.RowsWith([.. chunk.Select(row => row.Cells)]), layout);
            await run.ReadAsync<object?[]>(
                query,
                layout.HoldsAnswer ? "load the chosen rows" : "check the chosen rows",
                found.Add).ConfigureAwait(false);
        }

        var versions = found.ToLookup(Source.Identity.OfCells);
        var (rows, seen, changed) = (new List<Row>(winners.Count), new HashSet<ValueList>(), false);
        foreach (var winner in winners)
        {
            // Only after a join is a row rightly there twice. Otherwise it has moved between two statements.
            var identity = Source.Identity.OfCells(winner.Cells);
            var mayStand = seen.Add(identity) || !Source.Identity.IsUnique || Source.RepeatsRows;
            var now = mayStand ? Current(winner, versions[identity], isScored) : null;
            changed |= now is null || !IsSame(now, winner);
            if (now is not null)
            {
                // A score that a later step has replaced cannot be computed again.
                var keepsScore = IsSame(now, winner) || winner.Score != winner.RankingScore;
                rows.Add(new Row(now.Cells, now.RankingScore, winner.Position)
                {
                    Score = keepsScore ? winner.Score : now.Score,
                    Detail = now.Detail,
                    Before = now.Before,
                });
            }
        }

        KeysRepeat = found.Count != seen.Count || seen.Count != winners.Count;
        var wasInRankOrder = changed && winners.Zip(winners.Skip(1)).All(pair => pair.First.Score >= pair.Second.Score);
        return (wasInRankOrder ? [.. rows.OrderByDescending(row => row.Score)] : rows, changed);
    }

    /// <summary>
    /// A view or a table's history can hold several versions of one key. The winner is the one with its score and its
    /// cells.
    /// </summary>
    private Row? Current(Row winner, IEnumerable<object?[]> versions, bool isScored)
    {
        var candidates = versions
            .Select(cells => isScored
                ? ranking.Reread(cells, winner)
                : new Row(cells, winner.RankingScore, 0) { Detail = winner.Detail, Before = winner.Before })
            .OfType<Row>()
            .ToList();
        var count = isScored ? ranking.Layout.Count : 0;
        return candidates.Count <= 1
            ? candidates.FirstOrDefault()
            : candidates.MaxBy(
                row => (IsSame(row, winner), new ValueList(row.Cells[..count]).Equals(new(winner.Cells[..count]))));
    }

    /// <summary>A row that is chosen on every try and never found has not changed: the source cannot give it twice.</summary>
    private void NoteMissing(List<Row> winners, List<Row> standing, TrackedSince tracked)
    {
        var missing = winners.Select(row => Source.Identity.OfCells(row.Cells))
            .Except(standing.Select(row => Source.Identity.OfCells(row.Cells)))
            .ToHashSet();
        (_alwaysMissing ??= missing).IntersectWith(missing);
        _triesWithMissing += missing.Count > 0 ? 1 : 0;
        if (_triesWithMissing < MostTries || Source.Identity.IsInteger
            || (_alwaysMissing.Count == 0 && SourceChain.StartsFromSet(Source.Query)))
        {
            return;
        }

        tracked.Forget();
        var key = string.Join(
            ", ",
            Source.Identity.Key.Select(part => $"{part.Property.DeclaringType.DisplayName()}.{part.Property.Name}"));
        throw new InvalidOperationException(
            $"The chosen rows are not found again by their key, {key}. "
            + "Either it is stored in another form than EF writes, or the source "
            + "gives other rows each time. Store the key as EF does, or rank a projection of the columns, "
            + "which is read just once.");
    }
}
