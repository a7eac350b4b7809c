using System.Collections;
using System.Text;

namespace Diversify.Linq.Databases;

/// <summary>A Boolean query for a text index, with estimates. No token holds a quote, a backslash or a space.</summary>
internal sealed class TokenQuery
{
    // Databases parse and evaluate a chain of "or" by recursion.
    private const int LongestChain = 64;

    // In microseconds: to find a token, to step over one of its rows, and to pass that row by each other token.
    private const double TokenCost = 12;
    private const double PostingCost = 0.04;
    private const double MergeCost = 0.004;

    // The rows of all the tokens with a prefix are merged into one list before any is used.
    private const double PrefixPostingCost = 0.3;

    private readonly string? _token;
    private readonly bool _isPrefix;
    private readonly bool _needsAll;
    private readonly List<TokenQuery> _parts = [];
    private readonly TokenQuery? _without;

    private TokenQuery(string? token, bool isPrefix, double share)
    {
        (_token, _isPrefix, Tokens) = (token, isPrefix, token is null ? 0 : 1);
        (Share, Postings) = (Math.Min(share, 1), isPrefix ? share * PrefixPostingCost / PostingCost : share);
    }

    private TokenQuery(List<TokenQuery> parts, bool needsAll)
    {
        (_parts, _needsAll, Tokens) = (parts, needsAll, parts.Sum(part => part.Tokens));
        var rarest = parts.Min(part => part.Share);
        Share = needsAll
            ? parts.Aggregate(1.0, (share, part) => share * part.Share)
            : Math.Min(1, parts.Sum(part => part.Share));

        // Beside a much rarer part, most rows of a single token are skipped.
        Postings = needsAll
            ? parts.Sum(part =>
                part is { Tokens: 1, _isPrefix: false } ? Math.Min(part.Postings, 50 * rarest) : part.Postings)
            : parts.Sum(part => part.Postings) + (Share * parts.Count * MergeCost / PostingCost);
    }

    private TokenQuery(TokenQuery rows, TokenQuery without)
    {
        (_parts, _without, Tokens, Share) = ([rows], without, rows.Tokens + without.Tokens, rows.Share);
        Postings = rows.Postings + Math.Min(without.Postings, 50 * without.Tokens * rows.Share);
    }

    public static TokenQuery Nothing { get; } = new(token: null, isPrefix: false, share: 0);

    public static TokenQuery Everything { get; } = new(token: null, isPrefix: false, share: 1);

    /// <summary>About what share of the rows match, if words occur independently.</summary>
    public double Share { get; }

    public int Tokens { get; }

    /// <summary>Whether any one of its tokens makes a row match.</summary>
    public bool IsUnion => !_needsAll && _without is null && _parts.TrueForAll(part => part.IsUnion);

    /// <summary>The entries that the database steps over, for each row of the table.</summary>
    private double Postings { get; }

    public static TokenQuery Token(string token, double share) => new(token, isPrefix: false, share);

    public static TokenQuery Prefix(string start, double share) => new(start, isPrefix: true, share);

    public static TokenQuery All(params IEnumerable<TokenQuery> parts) => Join(parts, needsAll: true);

    public static TokenQuery Any(params IEnumerable<TokenQuery> parts) => Join(parts, needsAll: false);

    /// <summary>The rows that match it and not another. No database can do that for <see cref="Everything"/>.</summary>
    public TokenQuery Except(TokenQuery other) => this == Nothing || other == Nothing ? this : new(this, other);

    /// <summary>The microseconds that the index takes to answer, on a table of so many rows.</summary>
    public double CostOn(double rows) => (Tokens * TokenCost) + (Postings * rows * PostingCost);

    /// <summary>The rows that hold any one of the tokens that it asks for.</summary>
    public TokenQuery AnyToken() => _token is null && _parts.Count > 0 ? Any(_parts.Select(part => part.AnyToken())) : this;

    /// <summary>Sets the bit of each row that matches, of some that are held in memory.</summary>
    /// <param name="rows">A bit for each row.</param>
    /// <param name="mark">Does that for one token, or for all that start with it.</param>
    public void Mark(BitArray rows, Action<string, bool, BitArray> mark)
    {
        if (_token is not null)
        {
            mark(_token, _isPrefix, rows);
        }
        else if (_without is not null)
        {
            var (kept, dropped) = (new BitArray(rows.Length), new BitArray(rows.Length));
            _parts[0].Mark(kept, mark);
            _without.Mark(dropped, mark);
            rows.Or(kept.And(dropped.Not()));
        }
        else if (!_needsAll)
        {
            _parts.ForEach(part => part.Mark(rows, mark));
        }
        else
        {
            var (all, each) = (new BitArray(rows.Length, defaultValue: true), new BitArray(rows.Length));
            foreach (var part in _parts.TakeWhile(_ => all.HasAnySet()))
            {
                each.SetAll(false);
                part.Mark(each, mark);
                all.And(each);
            }

            rows.Or(all);
        }
    }

    public string Write(char quote, string prefixMark, string and, string or, string andNot)
    {
        var text = new StringBuilder();
        Append(this);
        return text.ToString();

        void Append(TokenQuery query)
        {
            if (query._token is { } token)
            {
                text.Append(quote).Append(token).Append(quote).Append(query._isPrefix ? prefixMark : "");
                return;
            }

            var parts = query._parts.Count <= LongestChain
                ? query._parts
                : [.. query._parts.Chunk(LongestChain).Select(some => Join(some, query._needsAll))];
            foreach (var (position, part) in parts.Index())
            {
                text.Append(position == 0 ? "(" : query._needsAll ? and : or);
                Append(part);
            }

            if (query._without is { } without)
            {
                text.Append(andNot);
                Append(without);
            }

            text.Append(')');
        }
    }

    private static TokenQuery Join(IEnumerable<TokenQuery> given, bool needsAll)
    {
        var (neutral, decisive) = needsAll ? (Everything, Nothing) : (Nothing, Everything);
        List<TokenQuery> parts = [.. given.Where(part => part != neutral)];
        return parts.Contains(decisive) ? decisive : parts switch
        {
            [] => neutral,
            [var only] => only,
            _ => new(parts, needsAll),
        };
    }
}
