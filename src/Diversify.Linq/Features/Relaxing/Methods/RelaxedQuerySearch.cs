namespace Diversify.Linq.Relaxing;

/// <summary>
/// The paper's methods: for each place, run the <see cref="RelaxedQueryBuilder"/>'s next query, and take its row that most raises the
/// <see cref="Objective"/>. One statement counts, and each distinct query takes one more.
/// </summary>
internal sealed class RelaxedQuerySearch(RelaxSettings settings, bool byCardinality) : RelaxSearch(settings)
{
    public override async ValueTask<List<Pick>> ChooseAsync(NearMissReader reader, CancellationToken cancellationToken)
    {
        var counts = await reader.CountAsync().ConfigureAwait(false);
        counts.Remove(default);
        if (counts.Values.Sum() <= K)
        {
            return PicksOf(await reader.BestAsync(Wish.MostMisses, K).ConfigureAwait(false));
        }

        var fullMatches = counts.Remove(Wish.All) ? await reader.MeetingAsync(Wish.All).ConfigureAwait(false) : [];
        var picks = PicksOf(GreedyChoice.From(fullMatches, K, Objective, cancellationToken));
        var chosen = picks.Select(pick => pick.Row.Identity).ToHashSet();
        var (queries, smallestGap) = (new RelaxedQueryBuilder(counts, Wish.Count, byCardinality), 1.0);
        var results = new Dictionary<ConditionSet, List<NearMiss>>();
        while (picks.Count < K && queries.Next() is { } query)
        {
            var found = results[query] = results.GetValueOrDefault(query)
                ?? await reader.MeetingAsync(query).ConfigureAwait(false);
            List<NearMiss> rows =
                [.. picks.Select(pick => pick.Row), .. found.Where(row => !chosen.Contains(row.Identity))];
            if (rows.Count == picks.Count)
            {
                queries.MarkEmpty(query);
                continue;
            }

            var choice = new GreedyChoice(rows, picks.Count, smallestGap, Objective, Objective.Gaps(rows));
            var best = choice.AddBest(cancellationToken);
            smallestGap = choice.SmallestGap;
            picks.Add(new Pick(best, query));
            chosen.Add(best.Identity);
            queries.MarkChosen(best);
        }

        return picks;
    }

    public override Expression FirstStatement(RelaxStatements statements, RowLayout layout) => statements.Counts();
}
