using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>
/// For any level, tokens that every indexed row with that score has. A row that holds all the words needs a lower sum of
/// parts than one that does not, and one with a whole field a lower one still, so each kind has a cut of its own. In each,
/// the rarest word's gain is split into bands, and a band leaves the other words a need of their own. Where that would grow
/// too large, a row must hold one of the words that the rest cannot make up for: MaxScore, of Turtle and Flood (1995).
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
    private const double DearLookup = 10_000;

    private readonly Dictionary<double, TokenQuery> _known = [];
    private readonly IndexedMatcher _matcher;
    private readonly double[] _mostFrom;
    private readonly double _tableRows;

    /// <param name="matcher">The search.</param>
    /// <param name="pricedRows">The size of table to price cuts for, if not its own. More rows repay finer cuts.</param>
    public TokenCuts(IndexedMatcher matcher, double? pricedRows = null)
    {
        (_matcher, _tableRows) = (matcher, pricedRows ?? matcher.Index.Rows);
        Terms = [.. Enumerable.Range(0, Scorer.Forms.Length)
            .Where(typed => Scorer.Shares[typed] > 0)
            .Select(typed => new TermScoreBounds(matcher, typed, _tableRows))
            .OrderByDescending(term => term.Most)];
        _mostFrom = new double[Terms.Count + 1];
        for (var word = Terms.Count - 1; word >= 0; word--)
        {
            _mostFrom[word] = _mostFrom[word + 1] + Terms[word].Most;
        }
    }

    /// <summary>For the typed words that have a form.</summary>
    public List<TermScoreBounds> Terms { get; }

    public TextScorer Scorer => _matcher.Scorer;

    public bool RequiresAll => Scorer.WordsNeeded >= Terms.Count;

    public MatchingTokens Matching => field ??= new(_matcher, Terms, Scorer.WordsNeeded);

    /// <summary>The index does not count these rows. They are at most those that hold each word in a field of about that length.</summary>
    private TokenQuery WholeField => field ??= Scorer.Query.Whole is not { } letters ? TokenQuery.Nothing : TokenQuery.Token(
        Tokens.OfWholeValue(letters),
        Terms.Min(term => term.Classes.Where(bound => bound.Class.Class.HasFieldOfAtMost(Terms.Count)).Sum(bound => bound.Share)));

    public static double CostOf(TokenQuery cut, double tableRows, double reach = 1) =>
        cut.CostOn(tableRows) + (cut.Share * tableRows * reach * RowCost);

    public static TokenQuery Cheaper(TokenQuery narrow, TokenQuery wide, double tableRows, double reach = 1) =>
        CostOf(narrow, tableRows, reach) <= CostOf(wide, tableRows, reach) ? narrow : wide;

    public TokenQuery At(double level)
    {
        if (!_known.TryGetValue(level, out var cut))
        {
            _known[level] = cut = Join(level, Cheapest);
        }

        return cut;
    }

    /// <summary>The cut that takes, for each kind of row, one of some ways that each hold all those rows: by one band, by several, and by none.</summary>
    public TokenQuery Join(double level, Func<IEnumerable<TokenQuery>, TokenQuery> choose)
    {
        if (level <= Slack || Scorer.WordsNeeded > Terms.Count || Terms is [])
        {
            return Matching.Possible;
        }

        double Need(bool holdsAll, bool hasWholeField) => Scorer.LeastSumFor(Math.Min(level, 1), holdsAll, hasWholeField) - Slack;
        var lacking = Need(holdsAll: false, hasWholeField: false);
        var cut = RequiresAll || lacking > _mostFrom[0] - Terms[^1].Most ? TokenQuery.Nothing
            : Terms.Count == 2 ? TokenQuery.Any(Terms.Select(term => term.AtLeast(lacking, reach: 1)))
            : choose(Ways((branches, bands) => WithAny(0, lacking, branches, bands, reach: 1)));

        // If that has every row with some word, it has those with all of them.
        cut = cut != TokenQuery.Nothing && Terms.Exists(term => term.Classes is [.., var lowest] && lowest.Most >= lacking) ? cut : TokenQuery.Any(
            cut,
            choose(Ways((branches, bands) => WithAll(0, Need(holdsAll: true, hasWholeField: false), branches, bands, reach: 1))),
            Narrowed(WholeField, reach => WithAll(0, Need(holdsAll: true, hasWholeField: true), branches: 1, bands: 1, reach), reach: 1));
        return Matching.IsPlain ? cut : Cheaper(TokenQuery.All(cut, Matching.Possible), Matching.Possible, _tableRows);
    }

    private IEnumerable<TokenQuery> Ways(Func<int, int, TokenQuery> way)
    {
        yield return way(MostBranches, 1);
        if (Terms.Count > 1)
        {
            yield return way(MostBranches, Bands);
            yield return way(1, 1);
        }
    }

    private TokenQuery Cheapest(IEnumerable<TokenQuery> ways)
    {
        TokenQuery? best = null;
        foreach (var way in ways.TakeWhile(_ => best is null || CostOf(best, _tableRows) > CheapEnough))
        {
            best = best is null ? way : Cheaper(best, way, _tableRows);
        }

        return best!;
    }

    /// <summary>Some rows, with a further test if that spares more than it costs.</summary>
    private TokenQuery Narrowed(TokenQuery rows, Func<double, TokenQuery> test, double reach) =>
        rows == TokenQuery.Nothing || rows.Share * _tableRows * reach < 1
            ? rows
            : Cheaper(TokenQuery.All(rows, test(reach * rows.Share)), rows, _tableRows, reach);

    /// <summary>The rows that hold every word from <paramref name="first"/> on, and to which those add at least <paramref name="need"/>.</summary>
    private TokenQuery WithAll(int first, double need, int branches, int bands, double reach)
    {
        if (need > _mostFrom[first])
        {
            return TokenQuery.Nothing;
        }

        var term = Terms[first];
        if (branches <= 1 || need <= 0 || first == Terms.Count - 1)
        {
            var each = Terms[first..].Select(word => (Word: word, Rows: Alone(word, reach)))
                .OrderBy(word => CostOf(word.Rows, _tableRows, reach)).ToList();
            return each.Skip(1).Aggregate(each[0].Rows, (rows, next) => Narrowed(rows, share => Alone(next.Word, share), reach));
        }

        var low = Math.Max(need - _mostFrom[first + 1], term.Classes is [.., var last] ? last.Most : 0);
        var edges = Enumerable.Range(0, bands + 1).Select(band => low + ((term.Most - low) * band / (bands + 1))).Append(term.Most).ToList();
        var ways = new List<TokenQuery>();
        foreach (var (from, to) in edges.Zip(edges.Skip(1)))
        {
            var rest = WithAll(first + 1, need - to, branches / (bands + 1), bands, reach * term.ShareFrom(from));
            var (alone, both) = (term.AtLeast(from, reach), TokenQuery.All(term.AtLeast(from, reach * rest.Share), rest));
            var way = Cheaper(alone, both, _tableRows, reach);

            // A short prefix can cost more to look up than the rows that it would spare.
            ways.Add(way.CostOn(_tableRows) < DearLookup
                ? way
                : Cheaper(way, WithAll(first + 1, need - to, branches / (bands + 1), bands, reach), _tableRows, reach));
            if (ways[^1] == alone || need <= to)
            {
                // This holds the higher bands as well.
                break;
            }
        }

        return TokenQuery.Any(ways);

        TokenQuery Alone(TermScoreBounds word, double share) => word.AtLeast(need - _mostFrom[first] + word.Most, share);
    }

    /// <summary>The rows to which the words from <paramref name="first"/> on add at least <paramref name="need"/>, which is above 0.</summary>
    private TokenQuery WithAny(int first, double need, int branches, int bands, double reach)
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
        List<TokenQuery> ways = [term.AtLeast(need, reach), WithAny(first + 1, need, share, bands, reach)];
        for (var band = 0; band < bands && low < need; band++)
        {
            var from = low + ((high - low) * band / bands);
            var to = band == bands - 1 ? high : low + ((high - low) * (band + 1) / bands);
            var rest = WithAny(first + 1, Math.Max(need - to, double.Epsilon), share, bands, reach * term.ShareFrom(from));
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
