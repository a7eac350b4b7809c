using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>A search on an index of either kind, which has a list of the table's words and their counts.</summary>
internal abstract class ListedMatcher(SearchedRows rows, WordList[] lists, QueryRun run) : TextMatcher(rows, new(rows.Query, isOpen: false))
{
    protected QueryRun Run => run;

    protected TextQuery Query => Rows.Query;

    public override ValueTask SettleKnownAsync() => LearnAsync(Knowledge.Known, _ => true);

    /// <summary>Finds the forms kind by kind, since what the rows hold of the better kinds decides whether the others count.</summary>
    protected async ValueTask FindFormsAsync(TableSize size)
    {
        AddForms(kind => kind.Gives == Knowledge.Known, new Knowledge[Query.Words.Length]);
        await LearnAsync(Knowledge.Known, DependsOnKnowledge).ConfigureAwait(false);
        AddForms(kind => kind.Gives == Knowledge.Started, Query.KnowledgeFrom(Finder.Forms));
        await LearnAsync(Knowledge.Started, typed => Query.Words[typed].MostEdits > 0).ConfigureAwait(false);
        var knowledge = Query.KnowledgeFrom(Finder.Forms);
        AddForms(kind => kind.Gives == Knowledge.Unknown, knowledge);

        // One of the words that initials start is enough to say that they have a form.
        var initials = Query.Words.Where(word => word.Longer == FormKind.Initials);
        Add(initials.SelectMany(word => lists.SelectMany(list => list.StartingWith(word.Text))
            .Where(other => other != word.Text && IsWord(other)).Take(1)));
        Scorer = new(Query, Finder.Forms, knowledge, size);
    }

    /// <summary>The ways in which the table's words can make up a sequence.</summary>
    protected List<string[][]> WaysOf(Sequence sequence)
    {
        run.CancellationToken.ThrowIfCancellationRequested();
        List<string[][]> ways = [.. sequence.WaysIn(lists, IsWord)];

        // The finder starts a sequence only at a word that it has been given.
        Add(ways.SelectMany(way => way[0]));
        return ways;
    }

    protected bool IsWord(string word) => RowsHolding(word) > 0;

    /// <summary>How many rows of the whole table hold a word in a searched field.</summary>
    protected abstract long RowsHolding(string word);

    /// <summary>Hears of each word that is a form, once it has its rows.</summary>
    protected abstract void OnForm(WordForm form);

    /// <summary>For each of some lists of forms, finds one that is held, if there is any.</summary>
    protected abstract ValueTask ProbeEachAsync(List<List<WordForm>> lists);

    /// <summary>Whether a word is known makes no difference to the score if all its forms are single words that make it known.</summary>
    private bool DependsOnKnowledge(int typed) => Query.Words[typed] is { MostEdits: > 0 } or { Longer.IsCorrection: true }
        || Query.Terms.Exists(term => term.Same.Gives != Knowledge.Known && term.Typed.Contains(typed))
        || !Finder.Forms.Exists(form => form.Sequence is null && form.Is(typed, kind => kind.Gives == Knowledge.Known));

    /// <summary>Finds out whether the rows that pass the filters hold so much of some typed words.</summary>
    private ValueTask LearnAsync(Knowledge knowledge, Func<int, bool> matters)
    {
        var (sofar, forms) = (Query.KnowledgeFrom(Finder.Forms), Finder.Forms
            .SelectMany(form => form.Links.Where(link => link.Kind.Gives == knowledge), (form, link) => (link.Typed, Form: form))
            .Distinct()
            .ToLookup(each => each.Typed, each => each.Form));
        return ProbeEachAsync([.. forms.Where(word => sofar[word.Key] < knowledge && matters(word.Key)).Select(word => word.ToList())]);
    }

    private void AddForms(Func<FormKind, bool> isOfKind, Knowledge[] knowledge)
    {
        foreach (var term in Query.Terms)
        {
            run.CancellationToken.ThrowIfCancellationRequested();
            bool IsWanted(FormKind kind) => isOfKind(kind) && Array.Exists(term.Typed, typed => kind.QualityIf(knowledge[typed]) > 0);
            Add(lists.SelectMany(list => term.CandidatesIn(list, Query.Settings.Stemmer, IsWanted)));
        }
    }

    private void Add(IEnumerable<string> words)
    {
        foreach (var word in words)
        {
            if (RowsHolding(word) is > 0 and var holders && Finder.Judge(word) is { } form)
            {
                form.Rows = holders;
                OnForm(form);
            }
        }
    }
}
