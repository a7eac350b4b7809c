using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>What one typed word can add to the sum of parts, class by class, and the tokens of the rows in which it adds at least so much.</summary>
internal sealed class TermScoreBounds
{
    // With more completions than this, one prefix query stands for them all.
    private const int MostCompletionsNamed = 8;

    private readonly TextScorer _scorer;
    private readonly IndexView _index;
    private readonly double _tableRows;

    // Rows in which near forms add to the count of the word itself, past the bound of its class.
    private readonly List<(double Most, TokenQuery Token)> _withSameStart = [];
    private TokenQuery _anyWithSameStart = TokenQuery.Nothing;
    private TokenQuery _withOtherStart = TokenQuery.Nothing;
    private TokenQuery _itself = TokenQuery.Nothing;

    public TermScoreBounds(IndexedMatcher matcher, int typed, double pricedRows)
    {
        (_scorer, _index, Typed, _tableRows) = (matcher.Scorer, matcher.Index, typed, pricedRows);
        var (word, knowledge) = (_scorer.Query.Words[typed], _scorer.Knowledge[typed]);
        var forms = _scorer.Shares[typed] > 0 ? _scorer.Forms[typed] : [];
        var longerQuality = word.Longer?.QualityIf(knowledge) ?? 0;
        var longer = forms.ToLookup(link =>
            link.Form.Sequence is null && link.Quality <= longerQuality && link.Form.Word.StartsWith(word.Text, StringComparison.Ordinal));
        var isOneQuery = longer[true].Count() > MostCompletionsNamed || forms.Exists(link => link.Form.Is(typed, kind => kind == FormKind.Initials));
        if (isOneQuery)
        {
            Add(IndexedForm.OfStart(word.Text, _index), longerQuality);
        }

        foreach (var (form, quality) in isOneQuery ? longer[false] : forms)
        {
            matcher.Indexed(form).ForEach(indexed => Add(indexed, quality));
        }

        Classes.Sort((left, right) => right.Most.CompareTo(left.Most));
        Most = Classes is [var best, ..] ? best.Most : 0;
        if (forms.Exists(link => link.Quality == 1))
        {
            Most = Math.Max(Most, AddNearForms(word, forms.ConvertAll(link => link.Form)));
        }
    }

    public int Typed { get; }

    public List<IndexedForm> Forms { get; } = [];

    /// <summary>From the highest bound down.</summary>
    public List<ClassBound> Classes { get; } = [];

    /// <summary>The most that it adds to any indexed row.</summary>
    public double Most { get; }

    /// <summary>Rows among which are all that hold a form.</summary>
    public TokenQuery Present => field ??= TokenQuery.Any(Forms.Select(form => form.Token));

    /// <param name="gain">What the word must add.</param>
    /// <param name="reach">The share of these rows that the rest of the cut lets through, to be read.</param>
    public TokenQuery AtLeast(double gain, double reach)
    {
        if (gain > Most || Classes.Count == 0)
        {
            return TokenQuery.Nothing;
        }

        if (gain <= Classes[^1].Most)
        {
            return Present;
        }

        var byForm = Classes.TakeWhile(bound => bound.Most >= gain).GroupBy(bound => bound.Form)
            .Select(bounds => Cheaper(bounds.Key.In(bounds.Select(bound => bound.Class)), bounds.Key.Token, reach));
        var pairs = Cheaper(
            TokenQuery.Any(_withSameStart.Where(pair => pair.Most >= gain).Select(pair => pair.Token)), _anyWithSameStart, reach * _itself.Share);
        return Cheaper(TokenQuery.Any([.. byForm, TokenQuery.All(_itself, TokenQuery.Any(pairs, _withOtherStart))]), Present, reach);
    }

    public double ShareFrom(double gain) => Math.Min(1, Classes.TakeWhile(bound => bound.Most >= gain).Sum(bound => bound.Share));

    private void Add(IndexedForm form, double quality)
    {
        var (before, rows) = (Classes.Count, (double)form.Classes.Sum(entry => entry.Rows));
        foreach (var entry in form.Classes)
        {
            if (FrequencyIn(entry.Class) is { Most.Frequency: > 0 } t)
            {
                var least = form.IsSequence ? 0 : _scorer.Part(Typed, quality, t.Least.Frequency, t.Least.IfOnce);
                Classes.Add(new(least, _scorer.Part(Typed, quality, t.Most.Frequency, t.Most.IfOnce), form.Share * entry.Rows / rows, form, entry));
            }
        }

        Forms.AddRange(Classes.Count > before ? [form] : []);
    }

    /// <summary>Returns the most that the word itself can reach with them.</summary>
    private double AddNearForms(Term word, List<WordForm> forms)
    {
        var start = WordList.StartOf(word.Text);
        var near = forms.Where(form => form.Sequence is null && form.Word != word.Text && form.Is(Typed, kind => kind.Tenths > 0))
            .ToLookup(form => WordList.StartOf(form.Word.AsSpan()).SequenceEqual(start));
        var (itself, pair) = (IndexedForm.OfWord(word.Text, _index), IndexedForm.OfWord(Tokens.OfPair(start), _index));
        List<IndexedForm> others = [.. near[false].Select(form => IndexedForm.OfWord(form.Word, _index))];
        (_itself, _withOtherStart) = (itself.Token, TokenQuery.Any(others.Select(form => form.Token)));
        var together = Highest(itself);
        if (near.Contains(true) && pair.Classes.Length > 0)
        {
            _withSameStart.AddRange(pair.Classes.Select(entry =>
                (_scorer.Part(Typed, 1, FrequencyIn(entry.Class).Most.Frequency, 0), pair.In([entry]))));
            var named = near[true].Count() <= MostCompletionsNamed
                ? TokenQuery.Any(near[true].Select(form => TokenQuery.Token(form.Word, form.Rows / _index.Rows)))
                : pair.Token;
            (_anyWithSameStart, together) = (Cheaper(named, pair.Token, _itself.Share), Math.Max(together, Highest(pair)));
        }

        return _scorer.Part(Typed, 1, together + others.Sum(Highest), 0);

        double Highest(IndexedForm form) => form.Classes.Aggregate(0.0, (most, entry) => Math.Max(most, FrequencyIn(entry.Class).Most.Frequency));
    }

    private ((double Frequency, double IfOnce) Least, (double Frequency, double IfOnce) Most) FrequencyIn(WordClass kind)
    {
        ((double Frequency, double IfOnce) Least, (double Frequency, double IfOnce) Most) t = default;
        for (var part = 0; part < kind.FieldCount; part++)
        {
            var (place, count, length) = (kind.FieldAt(part), kind.CountAt(part), kind.LengthAt(part));

            // Without its hidden values, a collection is shorter than the index has it.
            var shortest = _index.Index.Fields[place] is { IsFiltered: true, IsCollection: true } ? 1 : length.Least;
            for (var field = 0; field < _index.Fields.Length; field++)
            {
                if (_index.Fields[field] == place)
                {
                    t.Least = (t.Least.Frequency + _scorer.Frequency(field, count.Least, length.Most),
                        t.Least.IfOnce + _scorer.Frequency(field, 1, length.Most));
                    t.Most = (t.Most.Frequency + _scorer.Frequency(field, count.Most, shortest), t.Most.IfOnce + _scorer.Frequency(field, 1, shortest));
                }
            }
        }

        return t;
    }

    private TokenQuery Cheaper(TokenQuery narrow, TokenQuery wide, double reach) => TokenCuts.Cheaper(narrow, wide, _tableRows, reach);

    /// <summary>A class of a form: what it adds for a row with no other form, and its share of the rows.</summary>
    public readonly record struct ClassBound(double Least, double Most, double Share, IndexedForm Form, (WordClass Class, long Rows) Class);
}
