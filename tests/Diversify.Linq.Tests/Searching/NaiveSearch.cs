namespace Diversify.Linq.Tests.Searching;

/// <summary>A row as the definition sees it.</summary>
/// <param name="Id">Its name in answers.</param>
/// <param name="Fields">Each field's values, before any filter.</param>
/// <param name="Visible">Those that the caller may see; null if the filters before the search hide the row.</param>
/// <param name="IsResult">Whether it passes the filters after the search.</param>
public sealed record NaiveRow(int Id, string?[][] Fields, string?[][]? Visible, bool IsResult = true);

/// <summary>The definition of <c>Search</c> and its suggestions in docs/search.md, written out slowly.</summary>
public sealed class NaiveSearch
{
    private readonly IReadOnlyList<NaiveRow> _table;
    private readonly Question _question;
    private readonly NaiveText _text;
    private readonly Dictionary<string, List<(int Typed, Kind Kind, Look Look)>> _links = [];
    private readonly Dictionary<string, int> _holders = [];
    private readonly List<(NaiveRow Row, List<Found> Found)> _seen;
    private readonly int[] _levels;

    public NaiveSearch(IReadOnlyList<Article> table, Question question)
        : this([.. table.Select(question.AsNaive)], question)
    {
    }

    public NaiveSearch(IReadOnlyList<NaiveRow> table, Question question, bool isCompleting = false)
    {
        (_table, _question, _text) = (table, question, new(question, isCompleting));
        foreach (var word in table.SelectMany(row => Written(row.Fields).Select(each => each.Word.Text).Where(word => LinksOf(word).Count > 0).Distinct()))
        {
            _holders[word] = _holders.GetValueOrDefault(word) + 1;
        }

        _seen = [.. table.Where(row => row.Visible is not null).Select(row => (row, Find(row.Visible)))];
        var held = _seen.SelectMany(row => row.Found).ToLookup(found => found.Typed);
        _levels = [.. _text.Words.Select((_, typed) => held[typed].Select(found => found.Kind.Gives).DefaultIfEmpty().Max())];
        Words = [.. _text.Words.Select((word, typed) => Describe(word, typed, held[typed]))];
        _seen.ForEach(row => row.Found.RemoveAll(found => found.Kind.Quality(_levels[found.Typed]) == 0 || Words[found.Typed].Idf == 0));
        _seen.RemoveAll(row => _text.Phrases.Exists(phrase => phrase.IsExcluded == Holds(row.Row, phrase.Ends)));

        var weights = question.Weights.Where(weight => weight > 0).ToArray();
        var means = weights.Select((_, field) => table.Average(row => (double?)Length(row.Fields[field])) ?? 0).ToArray();
        var most = _seen.Select(row => WordsIn(row.Found)).DefaultIfEmpty().Max();
        var needed = question.RequiresAll ? Words.Count : Math.Max(Math.Min(1, Words.Count), question.RequiresMost ? most : 0);
        foreach (var (row, found) in _seen.Where(row => row.Row.IsResult && WordsIn(row.Found) >= needed))
        {
            (Scores[row.Id], Parts[row.Id]) =
                Score(row, found, field => weights[field] / (0.25 + (0.75 * Length(row.Visible[field]) / means[field])));
        }
    }

    public List<Typed> Words { get; }

    /// <summary>By the ids of the matching rows.</summary>
    public Dictionary<int, double> Scores { get; } = [];

    /// <summary>What each word adds to those.</summary>
    public Dictionary<int, double[]> Parts { get; } = [];

    public IEnumerable<Kind> KindsFound => _seen.SelectMany(row => row.Found).Select(found => found.Kind).Distinct();

    /// <summary>The corrected text; null if nothing changes.</summary>
    public string? Suggestion
    {
        get
        {
            var corrections = Words.Index().Where(word => _levels[word.Index] < (word.Index == _text.Last ? 2 : 1)).ToDictionary(
                word => word.Item.Word, word => word.Item.VisibleForms.Where(form => Is(form, word.Index, kind => kind.IsCorrection))
                    .OrderByDescending(form => LinksOf(form).Where(link => link.Typed == word.Index).Max(link => link.Kind.IfUnknown))
                    .ThenByDescending(form => _holders[form]).ThenBy(form => form, StringComparer.Ordinal).FirstOrDefault());
            var replaced = _text.InOrder.FindAll(each => !each.IsQuoted && corrections.GetValueOrDefault(each.Word.Text) is not null);
            return replaced is [] ? null : Enumerable.Reverse(replaced).Aggregate(
                _question.Text, (text, each) => text[..each.Word.Place.Start] + Spelt(corrections[each.Word.Text]) + text[each.Word.Place.End..]);
        }
    }

    public List<string> Completions(int take)
    {
        var all = new NaiveSearch(_table, _question, isCompleting: true);
        return [.. all._seen.Where(row => WordsIn(row.Found) == all.Words.Count)
            .SelectMany(row => row.Found
                .Where(found => found.Typed == all._text.Last && (found.Kind == Kind.Same || found.Kind == Kind.Completion || found.Kind == Kind.MistypedCompletion))
                .Select(found => found.Form)
                .Where(form => form == all._text.Words[all._text.Last] || !all._text.Words.Contains(form))
                .Distinct())
            .CountBy(form => form)
            .OrderByDescending(form => form.Value).ThenBy(form => form.Key, StringComparer.Ordinal)
            .Select(form => _question.Text[..all._text.InOrder[^1].Word.Place.Start] + Spelt(form.Key))
            .Distinct()
            .Take(take)];
    }

    /// <summary>Rows that are a rounding apart may come in either order.</summary>
    public void AssertPage(IReadOnlyList<(int Id, double Score)> page, int skip, int take)
    {
        var scores = Scores.Values.OrderDescending().Skip(skip).Take(take).ToList();
        Assert.Distinct(page.Select(row => row.Id));
        foreach (var row in page.Where(row => !(Math.Abs(row.Score - Scores.GetValueOrDefault(row.Id)) < 1e-12)))
        {
            Assert.Fail($"{row} should score {Scores.GetValueOrDefault(row.Id)}, for {_question}: {Show(row.Id)}");
        }

        if (scores.Count != page.Count || page.Zip(scores).Any(pair => Math.Abs(pair.First.Score - pair.Second) > 1e-12))
        {
            var missing = Scores.OrderByDescending(row => row.Value).Skip(skip).FirstOrDefault(row => page.All(shown => shown.Id != row.Key));
            Assert.Fail($"{page.Count} rows of {scores.Count}, without {missing}, for {_question}: {Show(missing.Key)}");
        }
    }

    private static IEnumerable<(string Value, NaiveWord Word)> Written(string?[][] fields) =>
        fields.SelectMany(values => values).SelectMany(NaiveWords.Of, (value, word) => (value, word));

    private static int Length(string?[] values) => values.Sum(value => NaiveWords.Of(value).Count(word => word.IsPlain));

    private static int WordsIn(List<Found> found) => found.Select(each => each.Typed).Distinct().Count();

    private static bool Holds(NaiveRow row, Func<NaiveWord[], NaiveWord, IEnumerable<int>> ends) =>
        Written(row.Visible).Any(each => ends(NaiveWords.Of(each.Value), each.Word).Any());

    private static double Saturated(double t) => t / (t + 1.2);

    private string Show(int id) =>
        string.Join(" // ", _table.FirstOrDefault(row => row.Id == id)?.Fields.Select(values => string.Join(" ; ", values)) ?? []);

    private List<(int Typed, Kind Kind, Look Look)> LinksOf(string word) => _links.TryGetValue(word, out var links) ? links : _links[word] =
        [.. from look in _text.Looks from kind in look.OfWord?.Invoke(word) ?? [] from typed in look.Typed select (typed, kind, look)];

    private bool Is(string word, int typed, Func<Kind, bool> isOfKind) =>
        _holders.ContainsKey(word)
            && LinksOf(word).Exists(link => link.Typed == typed && link.Kind.Quality(_levels[typed]) > 0 && isOfKind(link.Kind));

    private List<Found> Find(string?[][] fields)
    {
        var (found, sequences) = (new List<Found>(), _text.Looks.FindAll(look => look.Sequence is not null));
        foreach (var (field, values) in fields.Index())
        {
            foreach (var (number, words) in values.Select(NaiveWords.Of).Index())
            {
                foreach (var word in words)
                {
                    LinksOf(word.Text).ForEach(link => found.Add(new(link.Typed, link.Kind, link.Look, word.Text, field, number, word, word.End)));
                    foreach (var look in sequences)
                    {
                        var (name, kind, ends) = look.Sequence.Value;
                        foreach (var end in ends(words, word).Take(1))
                        {
                            found.AddRange(look.Typed.Select(typed => new Found(typed, kind, look, name, field, number, word, end)));
                        }
                    }
                }
            }
        }

        return found;
    }

    private Typed Describe(string word, int typed, IEnumerable<Found> held)
    {
        var level = _levels[typed];
        int Commonest(Func<Kind, bool> isOfKind) =>
            _holders.Where(form => Is(form.Key, typed, isOfKind)).Select(form => form.Value).DefaultIfEmpty().Max();
        var (near, other) = (Commonest(kind => kind.IsNear), Commonest(kind => kind != Kind.Initials));
        var n = near > 0 ? near : Commonest(kind => kind == Kind.Initials) > 0 ? Math.Max(other, _table.Count / 2.0) : other > 0 ? other : level == 2 ? 1 : 0;
        var forms = _holders.Keys.Where(form => Is(form, typed, _ => true))
            .ToDictionary(form => form, form => LinksOf(form).Where(link => link.Typed == typed).Max(link => link.Kind.Quality(level)));
        var visible = held.Where(found => found.Look.Sequence is null).Select(found => found.Form).Distinct().Where(forms.ContainsKey)
            .OrderByDescending(form => forms[form]).ThenByDescending(form => _holders[form]).ThenBy(form => form, StringComparer.Ordinal);
        return new(word, level == 2, forms, [.. visible], n == 0 ? 0 : Math.Log(1 + ((_table.Count - n + 0.5) / (n + 0.5))))
        {
            Sequences = [.. held.Where(found => found.Look.Sequence is not null).Select(found => found.Form)],
            HasInitials = forms.Keys.Any(form => Is(form, typed, kind => kind == Kind.Initials)),
        };
    }

    private (double Score, double[] Parts) Score(NaiveRow row, List<Found> found, Func<int, double> once)
    {
        double Part(int typed)
        {
            var own = found.FindAll(each => each.Typed == typed);
            var itself = own.Where(each => each.Look.Sequence is null && (each.First.IsPlain || each.Kind == Kind.Same))
                .GroupBy(each => (each.Field, each.Value, each.First))
                .Sum(word => word.Max(each => each.Kind.Adds) * once(word.Key.Field));
            return own.GroupBy(each => (each.Form, each.Kind, each.Look)).Select(form =>
            {
                var isSequence = form.Key.Look.Sequence is not null;
                var t = isSequence ? form.Max(each => once(each.Field)) : form.Sum(each => once(each.Field));
                var ifOnce = isSequence ? t : form.Select(each => each.Field).Distinct().Sum(once);
                return form.Key.Kind == Kind.Same
                    ? Saturated(itself)
                    : Math.Min(form.Key.Kind.Quality(_levels[typed]) * Saturated(t), _levels[typed] == 2 ? 0.95 * Saturated(ifOnce) : 1);
            }).DefaultIfEmpty().Max();
        }

        double InOrder(int first, int second, int gap) => (
            from a in found
            from b in found
            where (a.Typed, b.Typed, a.Field, a.Value) == (first, second, b.Field, b.Value)
            select first != second && (a.First, a.Form, a.Kind) == (b.First, b.Form, b.Kind) && a.Look.Typed.Length > 1 && b.Look.Typed.Length > 1 ? 1
                : a.End > b.First.Position ? 0
                : b.First.Position - a.End <= gap ? 1 : 0.5).DefaultIfEmpty().Max();

        var parts = Words.Select((word, typed) => word.Idf == 0 ? 0 : word.Idf / Words.Sum(each => each.Idf) * Part(typed)).ToArray();
        var scored = _text.Numbers.Index().Where(word => word.Item >= 0).ToList();
        var pairs = scored.Zip(scored.Skip(1), (a, b) => (First: a.Item, Second: b.Item, Gap: b.Index - a.Index - 1, IsOneWord:
                (_text.InOrder[a.Index].Word, _text.InOrder[b.Index].Word) is ({ Script: "ideograph" } left, { Script: "ideograph" } right) && left.Place.End.Equals(right.Place.Start)))
            .Distinct().Where(pair => Words[pair.First].Idf > 0 && Words[pair.Second].Idf > 0)
            .Select(pair => (pair.IsOneWord, Order: InOrder(pair.First, pair.Second, pair.Gap))).ToList();
        var holdsAll = WordsIn(found) == Words.Count(word => word.Idf > 0) && !pairs.Exists(pair => pair is { IsOneWord: true, Order: < 1 });
        var isWhole = holdsAll && _text.Whole.Length <= 64 && row.Visible.Index().Any(field => found.Exists(each => each.Field == field.Index)
            && field.Item.Select(NaiveWords.Plain).Where(words => words.Length > 0).ToList() is [var only] && string.Concat(only) == _text.Whole);
        var sum = parts.Sum() * (holdsAll ? 1 : 0.6);
        var odds = sum / (1 - sum) * (1 + (0.2 * (pairs is [] ? 1 : pairs.Average(pair => pair.Order)))) * (isWhole ? 2.5 : 1);
        var score = Words is [] ? 1 : odds / (1 + odds);
        return (score, Array.ConvertAll(parts, part => part / parts.Sum() * score));
    }

    /// <summary>Its commonest spelling in the whole table, of those that the caller may see. The plain one has the rows that the others leave.</summary>
    private string Spelt(string word)
    {
        IEnumerable<string> SpellingsIn(string?[][]? fields) =>
            Written(fields ?? []).Where(each => each.Word.Text == word).Select(each => NaiveWords.Spelling(each.Value, each.Word)).Distinct();
        var rows = _table.Select(row => SpellingsIn(row.Fields).ToList()).Where(spellings => spellings.Count > 0).ToList();
        var counts = rows.SelectMany(spellings => spellings).Where(spelling => spelling != word).CountBy(spelling => spelling).ToDictionary();
        counts[word] = Math.Max(0, rows.Count - counts.Values.Sum());
        return _table.SelectMany(row => SpellingsIn(row.Visible)).Distinct()
            .OrderByDescending(spelling => counts[spelling]).ThenBy(spelling => spelling, StringComparer.Ordinal).First();
    }

    /// <param name="Word">What was typed.</param>
    /// <param name="IsKnown">Whether it is known.</param>
    /// <param name="Forms">The single words of the whole table that are its forms, with their qualities.</param>
    /// <param name="VisibleForms">Those in the rows that pass the filter before the search, best first.</param>
    /// <param name="Idf">0 without a form.</param>
    public sealed record Typed(string Word, bool IsKnown, Dictionary<string, double> Forms, List<string> VisibleForms, double Idf)
    {
        /// <summary>The sequences that those rows hold.</summary>
        public HashSet<string> Sequences { get; init; } = [];

        public bool HasInitials { get; init; }
    }

    private sealed record Found(int Typed, Kind Kind, Look Look, string Form, int Field, int Value, NaiveWord First, int End);
}
