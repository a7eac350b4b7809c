using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>A search on a text index, which has the table's words and their counts.</summary>
internal sealed class IndexedMatcher : ListedMatcher, IReadsRows
{
    private readonly RowProber _prober;
    private readonly Dictionary<WordForm, List<IndexedForm>> _indexed = [];
    private (FilteredRows Rows, IndexReading Reading)? _unfiltered;
    private Task<Expression?>? _test;
    private int _mostWordsSeen;

    public IndexedMatcher(SearchedRows rows, IndexView index, QueryRun run)
        : base(rows, index.Lists, run)
    {
        (Index, _prober) = (index, new(rows, index, run, Look));
        SeesAll = Population.IsWhole(rows.Source) && index.Filtered == 0;
    }

    public IndexView Index { get; }

    /// <summary>Whether every word that the index counts is in a row that passes the filters.</summary>
    public bool SeesAll { get; }

    public TokenCuts Cuts => field ??= new(this);

    public async ValueTask OpenAsync()
    {
        Finder.Forms.ToList().ForEach(sequence => Indexed(sequence));
        await FindFormsAsync(Index.Backlog.Size.Of(Index.Fields)).ConfigureAwait(false);
        _prober.Outdate();
        if (Query.Settings.Requires == WordsRequired.Most)
        {
            Scorer.WordsNeeded = Math.Max(Scorer.WordsNeeded, await MostWordsAsync().ConfigureAwait(false));
        }
    }

    /// <summary>The ways in which the index finds a form.</summary>
    public List<IndexedForm> Indexed(WordForm form)
    {
        if (!_indexed.TryGetValue(form, out var indexed))
        {
            _indexed[form] = indexed = form.Sequence is null
                ? [IndexedForm.OfWord(form.Word, Index)]
                : [.. WaysOf(form.Sequence).SelectMany(way => IndexedForm.OfSequence(way, Index))];
        }

        return indexed;
    }

    public async ValueTask<IRowReader> ReaderAsync(Expression? test)
    {
        var filter = Trees.AllPresent(Rows.Filter, test);
        if (Query.Words is [])
        {
            return new FirstRowsReading(this, filter, Run);
        }

        if (test is null && _unfiltered is var (kept, reading) && (filter is not null || kept == _prober.Source))
        {
            return reading;
        }

        var rows = filter is null
            ? await _prober.SourceAsync().ConfigureAwait(false)
            : await FilteredRows.EstimatedAsync(Rows, filter, Index, Run).ConfigureAwait(false);
        reading = new IndexReading(this, rows, Run);
        _unfiltered = test is null ? (rows, reading) : _unfiltered;
        return reading;
    }

    /// <summary>A test of the item that just the matching rows pass; null unless SQL can tell them, and sooner than streaming does.</summary>
    public Task<Expression?> MatchTestAsync() => _test ??= NewTestAsync();

    public override ValueTask<Dictionary<WordForm, long>> CountCompletionsAsync(List<WordForm> completions, int take) =>
        new CompletionCounter(this, Run).CountAsync(completions, take);

    public override ValueTask ProbeAsync(List<WordForm> forms) => _prober.ProbeAsync([ProbeFor(forms)]);

    public override void CountSpellings(WordForm form)
    {
        _indexed[form.SpeltAs(form.Word)] = Indexed(form);
        foreach (var token in Index.SpellingsOf(form.Word).Where(IsWord))
        {
            var spelling = form.SpeltAs(Tokens.SpellingIn(token));
            (spelling.Rows, _indexed[spelling]) = (Index.RowsHolding(token), [IndexedForm.OfWord(token, Index)]);
        }

        base.CountSpellings(form);
        foreach (var spelling in form.Spellings)
        {
            spelling.IsHeld |= spelling.Rows > 0 && (SeesAll || form.Spellings.Count() == 1);
        }
    }

    protected override long RowsHolding(string word) => Index.RowsHolding(word);

    protected override void OnForm(WordForm form)
    {
        form.IsHeld |= SeesAll;
        _prober.Outdate();
    }

    protected override async ValueTask ProbeEachAsync(List<List<WordForm>> lists)
    {
        await _prober.ProbeAsync(lists.ConvertAll(ProbeFor)).ConfigureAwait(false);

        // No cut need look again for a sequence that is in none of those rows.
        foreach (var absent in lists.Where(word => !word.Exists(form => form.IsHeld)).SelectMany(word => word).Where(form => form.Sequence is not null))
        {
            _indexed[absent] = [];
        }
    }

    private void Look(object?[] cells)
    {
        var words = WordsOf(cells);
        words.MarkHeld();
        _mostWordsSeen = Math.Max(_mostWordsSeen, Scorer?.WordsIn(words) ?? 0);
    }

    private async Task<Expression?> NewTestAsync()
    {
        var (keys, tokens) = (new MatchingKeys(this, Run), Cuts.Matching);
        bool Matches(object?[] cells) => Scorer.Score(WordsOf(cells)) > 0;
        if (Query.Words is not [])
        {
            return await keys.TestAsync(tokens.Sure, tokens.Doubtful, Matches).ConfigureAwait(false);
        }

        var excluded = await keys.TestAsync(tokens.SurelyExcluded, tokens.DoubtfullyExcluded, cells => !Matches(cells)).ConfigureAwait(false);
        return excluded is null ? null : Expression.Not(excluded);
    }

    private Probe ProbeFor(List<WordForm> forms) =>
        new(TokenQuery.Any(forms.SelectMany(Indexed).Select(form => form.Token)), () => forms.Exists(form => form.IsHeld));

    /// <summary>Allows for more and more lacking words, until a row is seen that no unread one can beat.</summary>
    private async ValueTask<int> MostWordsAsync()
    {
        var words = Cuts.Terms.Count;
        for (var (most, lacking) = (words, 0); most > Math.Max(1, _mostWordsSeen); lacking = Math.Max(lacking + 1, lacking * 3 / 2))
        {
            var (best, least) = (most, Math.Max(2, words - lacking));
            await _prober.ProbeAsync([new(new MatchingTokens(this, Cuts.Terms, least).Possible, () => _mostWordsSeen >= best)]).ConfigureAwait(false);
            most = least - 1;
        }

        return _mostWordsSeen;
    }
}
