namespace Manual;

public static class Strategies
{
    public static async Task Topics(IQueryable<Scored<Home>> ranked)
    {
        // begin-snippet: strategy-topics
        var byTopic = Similarity.For<Home>().Topic(h => h.Description);

        var page = await ranked.Take(100).Diversify(k: 10, Strategy.Representative(), byTopic).ToListAsync();
        // end-snippet
    }

    public static async Task Pages(HomesDb db)
    {
        // begin-snippet: strategy-pages
        var pool = db.Homes.Fuzzy(h => h.Price.IsAbout(200_000, 50_000)).Take(200);

        var first = await pool.Diversify(k: 10, Strategy.Mmr(diversity: 0.3)).ToListAsync();
        var second = await pool.Diversify(k: 10, Strategy.Mmr(diversity: 0.3), shown: first.Select(row => row.Item)).ToListAsync();
        // end-snippet
    }
}

// begin-snippet: strategy-own
/// <summary>Takes rows in rank order, skipping any that closely resembles two already taken.</summary>
public sealed class AtMostTwoAlike : Strategy
{
    protected override IReadOnlyList<int> Choose(Candidates candidates, int k, CancellationToken cancellationToken)
    {
        var picks = new List<int>();
        for (var row = 0; row < candidates.Count && picks.Count < k; row++)
        {
            if (candidates.Shown.Concat(picks).Count(chosen => candidates.Redundancy(row, chosen) > 0.9) < 2)
            {
                picks.Add(row);
            }
        }

        return picks;
    }
}
// end-snippet
