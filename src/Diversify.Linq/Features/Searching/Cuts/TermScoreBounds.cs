using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>
/// What one typed word can add to a score, class by class, and the tokens of the rows in which it adds at least so
/// much.
/// </summary>
internal sealed class TermScoreBounds
{
    // Up to this many, "any two of them" is written out.
    private const int MostPaired = 8;

    private readonly TypedWord _typed;
    private readonly double _tableRows;
    private readonly bool _takesLonger;
    private readonly List<Form> _forms = [];
    private readonly Func<string, double, IEnumerable<(double Most, TokenQuery Token)>> _classesOf;

    public TermScoreBounds(TextScorer scorer, int typed, IndexView index, double pricedRows)
    {
        (_typed, _tableRows) = (scorer.Query.Words[typed], pricedRows);
        _takesLonger = _typed.IsPrefix && (_typed.IsLast || !scorer.Known[typed]);
        _classesOf = (word, quality) => index.ClassesOf(word).Select(entry => (
            scorer.Part(typed, FrequencyIn(entry.Class, quality, scorer, index.Fields).Most),
            TokenQuery.Token(IndexedRow.TokenOf(word, entry.Class), entry.Rows / index.Rows)));
        var together = 0.0;
        foreach (var (word, quality) in scorer.Forms[typed])
        {
            var classes = index.ClassesOf(word.Word);
            var (form, highest) = (new Form(word.Word, classes.Sum(entry => entry.Rows) / index.Rows), 0.0);
            foreach (var (kind, rows) in classes)
            {
                var (least, most) = FrequencyIn(kind, quality / 10.0, scorer, index.Fields);
                if (most > 0)
                {
                    Classes.Add(new(scorer.Part(typed, least), scorer.Part(typed, most), rows / index.Rows, form, kind));
                    highest = Math.Max(highest, most);
                }
            }

            form.Quality = quality / 10.0;
            _forms.AddRange(highest > 0 ? [form] : []);
            together += highest;
        }

        Classes.Sort((left, right) => right.Most.CompareTo(left.Most));
        _forms.Sort((left, right) => right.Share.CompareTo(left.Share));
        Most = scorer.Part(typed, together);
    }

    /// <summary>From the highest bound down.</summary>
    public List<ClassBound> Classes { get; } = [];

    /// <summary>The most that it adds to any indexed row.</summary>
    public double Most { get; }

    /// <summary>Just the rows that hold a form, since they are counted by it.</summary>
    public TokenQuery Present => field ??= AnyOf(_forms, reach: 1);

    private List<List<Form>> ByStart =>
        field ??= [.. _forms.GroupBy(form => WordList.StartOf(form.Word), (_, same) => same.ToList())];

    /// <summary>The rows with several forms, except those that <see cref="Alike"/> finds.</summary>
    private TokenQuery Apart => field ??= _forms.Count <= MostPaired ? TwoOf(_forms.ConvertAll(form => form.Token))
        : ByStart.Count > 2 * MostPaired ? AnyOf(_forms[1..], reach: 1)
        : ByStart.Count == 1 ? TokenQuery.Nothing
        : TwoOf(ByStart.ConvertAll(group => AnyOf(group, reach: 1)));

    /// <summary>For each start of several forms: given a gain, the rows in which they may reach it together.</summary>
    private List<Func<double, TokenQuery>> Alike => field ??=
        _forms.Count <= MostPaired || ByStart.Count > 2 * MostPaired
            ? []
            : [.. ByStart.Where(group => group.Count > 1).Select(Together)];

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

        var byForm = Classes.TakeWhile(bound => bound.Most >= gain).GroupBy(bound => bound.Form).Select(bounds => Cheaper(
            TokenQuery.Any(
                bounds.Select(bound => TokenQuery.Token(IndexedRow.TokenOf(bounds.Key.Word, bound.Class), bound.Share))),
            bounds.Key.Token,
            reach));

        // The counts of several forms add up past the bound of any one class.
        return Cheaper(TokenQuery.Any([.. byForm, Apart, .. Alike.Select(rows => rows(gain))]), Present, reach);
    }

    public double ShareFrom(double gain) =>
        Math.Min(1, Classes.TakeWhile(bound => bound.Most >= gain).Sum(bound => bound.Share));

    private static (double Least, double Most) FrequencyIn(
        WordClass kind, double quality, TextScorer scorer, int[] fields)
    {
        var (least, most) = (0.0, 0.0);
        for (var part = 0; part < kind.FieldCount; part++)
        {
            var (count, length) = (kind.CountAt(part), kind.LengthAt(part));
            for (var field = 0; field < fields.Length; field++)
            {
                if (fields[field] == kind.FieldAt(part))
                {
                    least += scorer.Frequency(field, quality * count.Least, length.Most);
                    most += scorer.Frequency(field, quality * count.Most, length.Least);
                }
            }
        }

        return (least, most);
    }

    private static TokenQuery TwoOf(List<TokenQuery> parts)
    {
        var half = parts.Count / 2;
        return half == 0 ? TokenQuery.Nothing : TokenQuery.Any(
            TokenQuery.All(TokenQuery.Any(parts[..half]), TokenQuery.Any(parts[half..])), TwoOf(parts[..half]),
                TwoOf(parts[half..]));
    }

    private Func<double, TokenQuery> Together(List<Form> group)
    {
        var start = WordList.StartOf(group[0].Word);
        var classes = _classesOf(IndexedRow.PairToken(start), group.Max(form => form.Quality)).ToList();
        var pair = TokenQuery.Token(IndexedRow.PairToken(start), classes.Sum(kind => kind.Token.Share));
        var others = AnyOf(group[1..], reach: 1);
        return gain =>
        {
            var high = TokenQuery.Any(classes.Where(kind => kind.Most >= gain).Select(kind => kind.Token));
            var pairs = Cheaper(high, pair, reach: 1);
            return Cheaper(Cheaper(pairs, TokenQuery.All(pairs, others), reach: 1), others, reach: 1);
        };
    }

    /// <summary>A prefix query stands for the thousands of words that a short prefix may have.</summary>
    private TokenQuery AnyOf(List<Form> forms, double reach)
    {
        var each = TokenQuery.Any(forms.Select(form => form.Token));
        bool IsLonger(Form form) => form.Word.StartsWith(_typed.Text, StringComparison.Ordinal);
        if (!_takesLonger || forms.Count(IsLonger) <= MostPaired)
        {
            return each;
        }

        var longer = TokenQuery.Prefix(_typed.Text, _forms.Where(IsLonger).Sum(form => form.Share));
        return Cheaper(
            each, TokenQuery.Any([longer, .. forms.Where(form => !IsLonger(form)).Select(form => form.Token)]), reach);
    }

    private TokenQuery Cheaper(TokenQuery narrow, TokenQuery wide, double reach) =>
        TokenCuts.CostOf(narrow, _tableRows, reach) <= TokenCuts.CostOf(wide, _tableRows, reach) ? narrow : wide;

    /// <summary>A word of the table, and the share of its rows that hold it in any field.</summary>
    public sealed class Form(string word, double share)
    {
        public string Word => word;

        public double Share => share;

        public double Quality { get; set; }

        public TokenQuery Token => field ??= TokenQuery.Token(word, share);
    }

    /// <summary>
    /// A class of a form: what it adds to the score of a row with no other form, and its share of the rows.
    /// </summary>
    public readonly record struct ClassBound(double Least, double Most, double Share, Form Form, WordClass Class);
}
