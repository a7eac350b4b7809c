using System.Reflection;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Searching;

/// <summary>Names the matching rows to SQL, by a subquery on the index, so that the database can count and sort them.</summary>
internal sealed class MatchingKeys(IndexedMatcher matcher, QueryRun run)
{
    // In microseconds. Below this, a count is quick either way, and the index spares memory.
    private const double WorthStreaming = 20_000;

    private static readonly MethodInfo SqlQueryRaw =
        typeof(RelationalDatabaseFacadeExtensions).GetMethod(nameof(RelationalDatabaseFacadeExtensions.SqlQueryRaw))!;

    private IndexView Index => matcher.Index;

    /// <summary>A test of the item that just some rows pass; null unless SQL can tell them, and sooner than streaming does.</summary>
    /// <param name="sure">Rows that pass.</param>
    /// <param name="doubtful">Rows among which are all the others that do.</param>
    /// <param name="passes">Decides those, by their cells.</param>
    public async ValueTask<Expression?> TestAsync(TokenQuery sure, TokenQuery doubtful, Func<object?[], bool> passes)
    {
        if (!matcher.Rows.Source.Identity.IsInteger || (Index.State.SplitRows > 0 && !sure.IsUnion)
            || Index.Store.CostOfAll(TokenQuery.Any(sure, doubtful), Index.Rows) > Math.Max(WorthStreaming, Index.Rows * FilteredRows.StreamCost))
        {
            return null;
        }

        var (gained, lost) = Index.Backlog.Match(sure);
        var added = gained.Cast<long>().ToHashSet();
        if (doubtful != TokenQuery.Nothing)
        {
            var rows = await FilteredRows.EstimatedAsync(matcher.Rows, matcher.Rows.Filter, Index, run).ConfigureAwait(false);
            await rows.ReadAsync(
                doubtful, "read the rows that tokens cannot decide", cells => _ = passes(cells) && added.Add((long)Index.Index.Keys.Encode(cells)))
                .ConfigureAwait(false);
        }

        var (store, key, build) = (Index.Store, matcher.Rows.Source.Identity.Values[0], Index.State.Build);
        var tokens = store.Write(sure == TokenQuery.Nothing ? TokenQuery.Token(Tokens.Absent, 0) : sure);

        // Without a union the database knows that the keys are unique, and joins them as they come.
        var isPlain = added.Count + lost.Count == 0 && sure.Share * Index.Rows >= store.FewestKeysJoinedPlainly;
        (string Sql, object[] Parameters) subquery = isPlain
            ? (store.PlainKeysSubquery, [tokens, build])
            : (store.KeysSubquery, [tokens, build, store.ListOf(lost.Cast<long>().Concat(added)), store.ListOf(added)]);
        var keys = (IQueryable)SqlQueryRaw.MakeGenericMethod(key.Type)
            .Invoke(null, [matcher.Rows.Source.Schema.Context!.Database, subquery.Sql, subquery.Parameters])!;
        return keys.Expression.Call(nameof(Queryable.Contains), key);
    }
}
