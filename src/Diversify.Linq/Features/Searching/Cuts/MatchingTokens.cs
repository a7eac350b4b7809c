using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>
/// What tokens can tell of the rows that hold so many of some typed words, and obey the operators. They cannot tell whether
/// words follow each other, or whether a related row is hidden: such rows are doubtful, and only their text decides.
/// </summary>
internal sealed class MatchingTokens(IndexedMatcher matcher, List<TermScoreBounds> terms, int needed)
{
    // Up to so many words, "any m of them" is written out.
    private const int MostWordsCombined = 6;

    private readonly ILookup<bool, List<IndexedForm>> _phrases = matcher.Finder.Forms
        .Where(form => form.Sequence is Phrase { IsRequired: true } or Phrase { IsExcluded: true })
        .ToLookup(form => ((Phrase)form.Sequence!).IsExcluded, matcher.Indexed);

    /// <summary>Whether it asks for one of the words or for all, and for nothing else.</summary>
    public bool IsPlain => _phrases.Count == 0 && (needed == 1 || needed == terms.Count);

    /// <summary>Rows among which are all that match. <see cref="TokenQuery.Everything"/> if it needs no word and no phrase.</summary>
    public TokenQuery Possible => field ??= Without(
        TokenQuery.All([AtLeast(terms.ConvertAll(term => term.Present)), .. _phrases[false].Select(forms => Any(forms, form => form.Token))]),
        SurelyExcluded);

    /// <summary>Rows that match.</summary>
    public TokenQuery Sure => field ??= !IsExact ? TokenQuery.Nothing : Without(
        TokenQuery.All([AtLeast(terms.ConvertAll(term => Any(term.Forms, form => form.Sure))),
            .. _phrases[false].Select(forms => Any(forms, form => form.Sure))]),
        TokenQuery.Any(SurelyExcluded, DoubtfullyExcluded));

    /// <summary>Tokens of which each other row that matches has one.</summary>
    public TokenQuery Doubts => field ??= !IsExact ? TokenQuery.Everything
        : Any(terms.Select(term => term.Forms).Concat(_phrases.SelectMany(phrases => phrases)).SelectMany(forms => forms), form => form.Doubtful);

    public TokenQuery SurelyExcluded => field ??= Any(_phrases[true].SelectMany(forms => forms), form => form.Sure);

    public TokenQuery DoubtfullyExcluded => field ??= Any(_phrases[true].SelectMany(forms => forms), form => form.Doubtful);

    /// <summary>Rows among which are all that match and are not <see cref="Sure"/>.</summary>
    public TokenQuery Doubtful => (needed == 1 && _phrases.Count == 0 ? Doubts : TokenQuery.All(Doubts, Possible)).Except(Sure);

    private bool IsExact => needed <= 1 || needed >= terms.Count || terms.Count <= MostWordsCombined;

    private static TokenQuery Any(IEnumerable<IndexedForm> forms, Func<IndexedForm, TokenQuery> tokens) => TokenQuery.Any(forms.Select(tokens));

    private static TokenQuery Without(TokenQuery rows, TokenQuery excluded) => rows == TokenQuery.Everything ? rows : rows.Except(excluded);

    private static TokenQuery Combinations(List<TokenQuery> words, int count) => count == 0 ? TokenQuery.Everything
        : count == 1 ? TokenQuery.Any(words)
        : count == words.Count ? TokenQuery.All(words)
        : count > words.Count ? TokenQuery.Nothing
        : TokenQuery.Any(TokenQuery.All(words[0], Combinations(words[1..], count - 1)), Combinations(words[1..], count));

    /// <summary>Of many words, a row that lacks n holds all those of one of any n + 1 groups.</summary>
    private TokenQuery AtLeast(List<TokenQuery> words) => IsExact
        ? Combinations(words, needed)
        : TokenQuery.Any(words.Index().GroupBy(word => word.Index % (words.Count - needed + 1), word => word.Item).Select(TokenQuery.All));
}
