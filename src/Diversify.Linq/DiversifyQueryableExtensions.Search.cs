using System.Diagnostics.CodeAnalysis;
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
    /// <param name="text">What was typed. Without any words, every row scores 1.</param>
    /// <param name="fields">
    /// Where to look. The default is the properties of <typeparamref name="T"/> marked <c>[Searchable]</c>.
    /// </param>
    /// <returns>The rows that match, with BM25F scores above 0 and at most 1, best first.</returns>
    [Operator(OperatorKind.Ranking)]
    public static IOrderedQueryable<Scored<T>> Search<T>(
        this IQueryable<T> source, string? text, TextSearch<T>? fields = null)
    {
        return ReadText(source, text, ref fields, TextPurpose.Search).IsEmpty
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
    /// Null if there is nothing to correct. Corrected words are spelt as the rows do, in lower case, and the rest as it was typed.
    /// </returns>
    public static Task<string?> SuggestAsync<T>(
        this IQueryable<T> source, string? text, TextSearch<T>? fields = null, CancellationToken cancellationToken = default) =>
        ReadText(source, text, ref fields, TextPurpose.Suggestion) is { Words: not [] } query
            ? AskAsync(source, query, fields, "Suggest", matcher => new Suggester(matcher).CorrectAsync(), cancellationToken)
            : Task.FromResult<string?>(null);

    /// <summary>The text with its last word completed, for a list under the search box.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The rows whose words may be offered.</param>
    /// <param name="text">What has been typed so far.</param>
    /// <param name="fields">
    /// Where to look. The default is the properties of <typeparamref name="T"/> marked <c>[Searchable]</c>.
    /// </param>
    /// <param name="take">The most completions to return.</param>
    /// <param name="cancellationToken">Stops the query.</param>
    /// <returns>
    /// Those that rows hold beside the other words, the most rows first. The last word is spelt as the rows do, in lower
    /// case, and the rest as it was typed.
    /// </returns>
    public static Task<IReadOnlyList<string>> CompleteAsync<T>(
        this IQueryable<T> source, string? text, TextSearch<T>? fields = null, int take = 10, CancellationToken cancellationToken = default)
    {
        Check.AtLeastOne(take);
        return ReadText(source, text, ref fields, TextPurpose.Completion) is { Last: not null } query
            ? AskAsync(source, query, fields, "Complete", matcher => new Suggester(matcher).CompleteAsync(take), cancellationToken)
            : Task.FromResult<IReadOnlyList<string>>([]);
    }

    /// <summary>Gives what marks the words that the same <c>Search</c> matches, and no others.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The rows that are searched. They decide which typed words are corrected.</param>
    /// <param name="text">What was typed.</param>
    /// <param name="fields">
    /// Where to look. The default is the properties of <typeparamref name="T"/> marked <c>[Searchable]</c>.
    /// </param>
    /// <param name="cancellationToken">Stops the query.</param>
    /// <returns>One for the whole page. It does not use the database again.</returns>
    public static Task<Highlighter> HighlighterAsync<T>(
        this IQueryable<T> source, string? text, TextSearch<T>? fields = null, CancellationToken cancellationToken = default)
    {
        var query = ReadText(source, text, ref fields, TextPurpose.Search);
        return query.Words is []
            ? Task.FromResult(new Highlighter(query, []))
            : AskAsync<T, Highlighter>(
                source, query, fields, "Highlight", matcher => new(new Highlighter(query, matcher.Scorer.Knowledge)), cancellationToken);
    }

    private static TextQuery ReadText<T>(IQueryable<T> source, string? text, [NotNull] ref TextSearch<T>? fields, TextPurpose purpose)
    {
        CheckUnranked(source);
        fields = DefaultTextSearch.Resolve(fields);
        return new(text, fields.Settings, purpose);
    }

    private static async Task<TResult> AskAsync<T, TResult>(
        IQueryable<T> source, TextQuery text, TextSearch<T> fields, string name, Func<TextMatcher, ValueTask<TResult>> ask, CancellationToken token)
    {
        var query = PlanProvider.Unwrap(Rank<T>(Search<T>, source, text.Text, fields))!;
        var search = (SearchRanker)((RowPlan<T>)query.Planner.Plan(query.Expression)).Ranker;
        using var run = query.Planner.StartRun(name, isAsync: true, token);
        return await ask(await search.OpenForAsync(text, run).ConfigureAwait(false)).ConfigureAwait(false);
    }
}
