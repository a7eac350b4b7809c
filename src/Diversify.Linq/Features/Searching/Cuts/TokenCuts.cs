using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>
/// For any level, tokens that every indexed row with that score has. The rarest word's gain is split into bands, and
/// each band leaves the other words a need of their own. Where that would grow too large, a row must hold one of the
/// words that the rest cannot make up for: MaxScore, of Turtle and Flood (1995).
/// </summary>
internal sealed class TokenCuts
{
    /// <summary>The microseconds to read a row by its key and score it.</summary>
    public const double RowCost = 6;

    private const double Slack = 1e-9;
    private const int MostBranches = 32;
    private const int Bands = 4;

    // Below this cost, a finer cut cannot repay the time to write it.
    private const double CheapEnough = 400;

    private readonly Dictionary<double, TokenQuery> _known = [];
    private readonly double[] _mostFrom;
    private readonly double _tableRows;

    /// <param name="scorer">The search.</param>
    /// <param name="index">Its index.</param>
    /// <param name="pricedRows">
    /// The size of table to price cuts for, if not its own. More rows repay finer cuts.
    /// </param>
    public TokenCuts(TextScorer scorer, IndexView index, double? pricedRows = null)
    {
        (_tableRows, RequiresAll) = (pricedRows ?? index.Rows, scorer.Query.Settings.RequiresAll);
        Terms = [.. Enumerable.Range(0, scorer.Forms.Length)
            .Select(typed => new TermScoreBounds(scorer, typed, index, _tableRows))
            .Where(term => RequiresAll || term.Classes.Count > 0)
            .OrderByDescending(term => term.Most)];
        _mostFrom = new double[Terms.Count + 1];
        for (var word = Terms.Count - 1; word >= 0; word--)
        {
            _mostFrom[word] = _mostFrom[word + 1] + Terms[word].Most;
        }
    }

    public List<TermScoreBounds> Terms { get; }

    public bool RequiresAll { get; }

    /// <summary>The rows that hold the forms which a match needs, in any field of the index.</summary>
    public TokenQuery Matching => RequiresAll
        ? TokenQuery.All(Terms.Select(term => term.Present))
        : TokenQuery.Any(Terms.Select(term => term.Present));

    public static double CostOf(TokenQuery cut, double tableRows, double reach = 1) =>
        cut.CostOn(tableRows) + (cut.Share * tableRows * reach * RowCost);

    public TokenQuery At(double level)
    {
        if (!_known.TryGetValue(level, out var cut))
        {
            foreach (var way in WaysTo(level))
            {
                cut = cut is null || CostOf(way, _tableRows) < CostOf(cut, _tableRows) ? way : cut;
                if (CostOf(cut, _tableRows) <= CheapEnough)
                {
                    break;
                }
            }

            _known[level] = cut!;
        }

        return cut!;
    }

    /// <summary>Cuts that each hold every indexed row with this score: by one band, by several, and by none.</summary>
    public IEnumerable<TokenQuery> WaysTo(double level)
    {
        yield return level <= Slack ? Matching : Complete(From(0, level - Slack, MostBranches, bands: 1, reach: 1));
        if (level > Slack && Terms.Count > 1)
        {
            yield return Complete(From(0, level - Slack, MostBranches, Bands, reach: 1));
            yield return Complete(From(0, level - Slack, branches: 1, bands: 1, reach: 1));
        }
    }

    private TokenQuery Complete(TokenQuery cut) =>
        RequiresAll && Terms.Count > 1 ? TokenQuery.All(cut, Matching) : cut;

    /// <summary>
    /// The rows to which the words from <paramref name="first"/> on add at least <paramref name="need"/>, which is
    /// above 0.
    /// </summary>
    private TokenQuery From(int first, double need, int branches, int bands, double reach)
    {
        if (need > _mostFrom[first])
        {
            return TokenQuery.Nothing;
        }

        if (branches <= 1 || first == Terms.Count - 1)
        {
            return TokenQuery.Any(Enumerable.Range(first, Terms.Count - first)
                .TakeWhile(word => _mostFrom[word] >= need)
                .Select(word => Terms[word].AtLeast(need - _mostFrom[first] + Terms[word].Most, reach)));
        }

        var term = Terms[first];
        var low = Math.Max(need - _mostFrom[first + 1], term.Classes is [.., var last] ? last.Most : 0);
        var high = Math.Min(need, term.Most);
        var share = branches / (bands + 1);
        List<TokenQuery> ways = [term.AtLeast(need, reach), From(first + 1, need, share, bands, reach)];
        for (var band = 0; band < bands && low < need; band++)
        {
            var from = low + ((high - low) * band / bands);
            var to = band == bands - 1 ? high : low + ((high - low) * (band + 1) / bands);
            var rest =
                From(first + 1, Math.Max(need - to, double.Epsilon), share, bands, reach * term.ShareFrom(from));
            var (alone, own) = (term.AtLeast(from, reach), term.AtLeast(from, reach * rest.Share));
            var both = TokenQuery.All(own, rest);
            if (CostOf(alone, _tableRows, reach) <= CostOf(both, _tableRows, reach))
            {
                // This holds the higher bands as well.
                ways[0] = alone;
                break;
            }

            ways.Add(both);
        }

        return TokenQuery.Any(ways);
    }
}
