using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>A search on a text index, which has the table's words and their counts.</summary>
internal sealed class IndexedMatcher : TextMatcher
{
    private readonly QueryRun _run;
    private readonly RowProber _prober;
    private readonly WordList[] _lists;
    private readonly Dictionary<WordForm, List<IndexedForm>> _indexed = [];
    private (FilteredRows Rows, IndexReading Reading)? _unfiltered;
    private Task<Expression?>? _test;
    private int _mostWordsSeen;

    public IndexedMatcher(SearchedRows rows, IndexView index, QueryRun run)
        : base(rows, new(rows.Query, isOpen: false))
    {
        (Index, _run, _lists, _prober) = (index, run, index.Lists, new(rows, index, run, Look));
        SeesAll = Population.IsWhole(rows.Source) && index.Filtered == 0;
    }

    public IndexView Index { get; }

    /// <summary>Whether every word that the index counts is in a row that passes the filters.</summary>
    public bool SeesAll { get; }

    public TokenCuts Cuts => field ??= new(this);

    private TextQuery Query => Rows.Query;

    /// <summary>Finds the forms kind by kind, since what the rows hold of the better kinds decides whether the others count.</summary>
    public async ValueTask OpenAsync()
    {
        Finder.Forms.ToList().ForEach(sequence => Indexed(sequence));
        AddForms(kind => kind.Gives == Knowledge.Known, new Knowledge[Query.Words.Length]);
        await LearnAsync(Knowledge.Known, DependsOnKnowledge).ConfigureAwait(false);
        AddForms(kind => kind.Gives == Knowledge.Started, Query.KnowledgeFrom(Finder.Forms));
        await LearnAsync(Knowledge.Started, typed => Query.Words[typed].MostEdits > 0).ConfigureAwait(false);
        var knowledge = Query.KnowledgeFrom(Finder.Forms);
        AddForms(kind => kind.Gives == Knowledge.Unknown, knowledge);

        // One of the words that initials start is enough to say that they have a form.
        var initials = Query.Words.Where(word => word.Longer == FormKind.Initials);
        Add(initials.SelectMany(word => _lists.SelectMany(list => list.StartingWith(word.Text))
            .Where(other => other != word.Text && IsWord(other)).Take(1)));
        Scorer = new(Query, Finder.Forms, knowledge, Index.Backlog.Size.Of(Index.Fields));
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
            _run.CancellationToken.ThrowIfCancellationRequested();
            List<string[][]>? ways = form.Sequence?.WaysIn(_lists, IsWord).ToList();
            _indexed[form] = indexed = ways is null
                ? [IndexedForm.OfWord(form.Word, Index)] : [.. ways.SelectMany(way => IndexedForm.OfSequence(way, Index))];

            // The finder starts a sequence only at a word that it has been given.
            Add(ways?.SelectMany(way => way[0]) ?? []);
        }

        return indexed;
    }

    public override async ValueTask<IRowReader> ReaderAsync(Expression? test)
    {
        var filter = Trees.AllPresent(Rows.Filter, test);
        if (Query.Words is [])
        {
            return new FirstRowsReading(this, filter, _run);
        }

        if (test is null && _unfiltered is var (kept, reading) && (filter is not null || kept == _prober.Source))
        {
            return reading;
        }

        var rows = filter is null
            ? await _prober.SourceAsync().ConfigureAwait(false)
            : await FilteredRows.EstimatedAsync(Rows, filter, Index, _run).ConfigureAwait(false);
        reading = new IndexReading(this, rows, _run);
        _unfiltered = test is null ? (rows, reading) : _unfiltered;
        return reading;
    }

    /// <summary>A test of the item that just the matching rows pass; null unless SQL can tell them, and sooner than streaming does.</summary>
    public Task<Expression?> MatchTestAsync() => _test ??= NewTestAsync();

    public override ValueTask SettleKnownAsync() => LearnAsync(Knowledge.Known, _ => true);

    public override ValueTask<Dictionary<WordForm, long>> CountCompletionsAsync(List<WordForm> completions, int take) =>
        new CompletionCounter(this, _run).CountAsync(completions, take);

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

    private bool IsWord(string word) => Index.RowsHolding(word) > 0;

    private void Look(object?[] cells)
    {
        var words = WordsOf(cells);
        words.MarkHeld();
        _mostWordsSeen = Math.Max(_mostWordsSeen, Scorer?.WordsIn(words) ?? 0);
    }

    private async Task<Expression?> NewTestAsync()
    {
        var (keys, tokens) = (new MatchingKeys(this, _run), Cuts.Matching);
        bool Matches(object?[] cells) => Scorer.Score(WordsOf(cells)) > 0;
        if (Query.Words is not [])
        {
            return await keys.TestAsync(tokens.Sure, tokens.Doubtful, Matches).ConfigureAwait(false);
        }

        var excluded = await keys.TestAsync(tokens.SurelyExcluded, tokens.DoubtfullyExcluded, cells => !Matches(cells)).ConfigureAwait(false);
        return excluded is null ? null : Expression.Not(excluded);
    }

    /// <summary>Whether a word is known makes no difference to the score if all its forms are single words that make it known.</summary>
    private bool DependsOnKnowledge(int typed) => Query.Words[typed] is { MostEdits: > 0 } or { Longer.IsCorrection: true }
        || Query.Terms.Exists(term => term.Same.Gives != Knowledge.Known && term.Typed.Contains(typed))
        || !Finder.Forms.Exists(form => form.Sequence is null && form.Is(typed, kind => kind.Gives == Knowledge.Known));

    /// <summary>Finds out whether the rows that pass the filters hold so much of some typed words.</summary>
    private async ValueTask LearnAsync(Knowledge knowledge, Func<int, bool> matters)
    {
        var (sofar, forms) = (Query.KnowledgeFrom(Finder.Forms), Finder.Forms
            .SelectMany(form => form.Links.Where(link => link.Kind.Gives == knowledge), (form, link) => (link.Typed, Form: form))
            .Distinct()
            .ToLookup(each => each.Typed, each => each.Form));
        var open = forms.Where(word => sofar[word.Key] < knowledge && matters(word.Key)).Select(word => word.ToList()).ToList();
        await _prober.ProbeAsync(open.ConvertAll(ProbeFor)).ConfigureAwait(false);

        // No cut need look again for a sequence that is in none of those rows.
        foreach (var absent in open.Where(word => !word.Exists(form => form.IsHeld)).SelectMany(word => word).Where(form => form.Sequence is not null))
        {
            _indexed[absent] = [];
        }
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

    private void AddForms(Func<FormKind, bool> isOfKind, Knowledge[] knowledge)
    {
        foreach (var term in Query.Terms)
        {
            _run.CancellationToken.ThrowIfCancellationRequested();
            bool IsWanted(FormKind kind) => isOfKind(kind) && Array.Exists(term.Typed, typed => kind.QualityIf(knowledge[typed]) > 0);
            Add(_lists.SelectMany(list => term.CandidatesIn(list, Query.Settings.Stemmer, IsWanted)));
        }
    }

    private void Add(IEnumerable<string> words)
    {
        foreach (var word in words)
        {
            if (Index.RowsHolding(word) is > 0 and var holders && Finder.Judge(word) is { } form)
            {
                (form.Rows, form.IsHeld) = (holders, form.IsHeld || SeesAll);
                _prober.Outdate();
            }
        }
    }
}
