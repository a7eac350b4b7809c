using Diversify.Linq.Querying;
using Diversify.Linq.Searching;
using Diversify.Linq.Text;

namespace Diversify.Linq;

public static partial class DiversifyQueryableExtensions
{
    /// <summary>
    /// Ranks rows by how well their text matches what someone typed, forgiving plurals, unfinished words and typos.
    /// </summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">
    /// The rows to rank. Its filters also decide which typed words are known, and so not corrected.
    /// </param>
    /// <param name="text">What was typed. It is only ever words; without any, every row scores 1.</param>
    /// <param name="fields">
    /// Where to look. The default is the properties of <typeparamref name="T"/> marked <c>[Searchable]</c>.
    /// </param>
    /// <returns>The rows that match, with BM25F scores above 0 and at most 1, best first.</returns>
    [Operator(OperatorKind.Ranking)]
    public static IOrderedQueryable<Scored<T>> Search<T>(
        this IQueryable<T> source, string? text, TextSearch<T>? fields = null)
    {
        CheckUnranked(source);
        fields = DefaultTextSearch.Resolve(fields);
        return new TextQuery(text, fields.Settings).Words is []
            ? source.Fuzzy(_ => true)
            : Rank<T>(Search<T>, source, text, fields);
    }

    /// <summary>The text with its unknown words corrected, for "did you mean".</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The rows whose words may be suggested.</param>
    /// <param name="text">What was typed.</param>
    /// <param name="fields">
    /// Where to look. The default is the properties of <typeparamref name="T"/> marked <c>[Searchable]</c>.
    /// </param>
    /// <param name="cancellationToken">Stops the query.</param>
    /// <returns>
    /// Null if there is nothing to correct. Corrected words come in lower case, and the rest as it was typed.
    /// </returns>
    public static Task<string?> SuggestAsync<T>(
        this IQueryable<T> source, string? text, TextSearch<T>? fields = null, CancellationToken cancellationToken =
            default)
    {
        var query = PlanProvider.Unwrap(source.Search(text, fields))!;
        return query.Planner.Plan(query.Expression) is RowPlan<T> { Ranker: SearchRanker search }
            ? RunAsync()
            : Task.FromResult<string?>(null);

        async Task<string?> RunAsync()
        {
            using var run = query.Planner.StartRun("Suggest", isAsync: true, cancellationToken);
            return await search.SuggestAsync(run).ConfigureAwait(false);
        }
    }
}
