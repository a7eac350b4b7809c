using System.Runtime.InteropServices;

namespace Diversify.Linq.Text;

/// <summary>
/// BM25F (Robertson, Zaragoza and Taylor, 2004) over each typed word's best form, scaled into (0, 1], and then moved by
/// whether the row holds all the words, in their order, as a whole field. docs/search.md has the formula.
/// </summary>
/// <remarks>Sums go field by field and word by word, so that rows with the same counts tie exactly on every source.</remarks>
internal sealed class TextScorer
{
    private const double K1 = 1.2;
    private const double B = 0.75;
    private const double KeptIfLacking = 0.6;

    // These multiply the odds s / (1 − s), so that a score stays below 1 and no two meet there.
    private const double OddsInOrder = 1.2;
    private const double OddsOfWholeField = 2.5;

    // However often it occurs, a weaker form of a known word scores at most this share of the word itself, once in the same fields.
    private const double MostOfWeakerForm = 0.95;

    private readonly double[] _weights;
    private readonly double[] _meanLengths;
    private readonly WordOrder _order;
    private readonly int _findable;
    private readonly int _requiredPhrases;

    // For the row at hand. A long text has far more words than any row holds, so only those are visited.
    private readonly Count[] _counts;
    private readonly List<int> _held = [];
    private readonly List<WordForm> _forms = [];

    public TextScorer(TextQuery query, IEnumerable<WordForm> forms, Knowledge[] knowledge, TableSize size)
    {
        (Query, Knowledge, _counts) = (query, knowledge, new Count[knowledge.Length]);
        _weights = [.. query.Settings.Fields.Select(field => field.Weight)];
        _meanLengths = Array.ConvertAll(size.Words, words => words > 0 ? (double)words / size.Rows : 1);
        Forms = Array.ConvertAll(knowledge, _ => new List<(WordForm, double)>());
        foreach (var form in forms.Where(form => form.Sequence is not null || form.Rows > 0))
        {
            foreach (var typed in form.Links.Select(link => link.Typed).Distinct())
            {
                if (form.QualityFor(typed, knowledge[typed]) is > 0 and var quality)
                {
                    Forms[typed].Add((form, quality));
                }
            }
        }

        double[] idfs = [.. Forms.Select((_, typed) => Holders(typed, size.Rows) is > 0 and var holders ? Idf(holders, size.Rows) : 0)];
        var sum = idfs.Sum();
        Shares = Array.ConvertAll(idfs, idf => idf == 0 ? 0 : idf / sum);
        (_findable, _requiredPhrases) = (Shares.Count(share => share > 0), query.Phrases.Count(phrase => phrase.IsRequired));
        _order = new(Array.FindAll(query.Pairs, pair => Shares[pair.First] > 0 && Shares[pair.Second] > 0), knowledge);
        WordsNeeded = query.Settings.Requires == WordsRequired.All ? knowledge.Length : Math.Min(1, knowledge.Length);
    }

    public TextQuery Query { get; }

    public Knowledge[] Knowledge { get; }

    /// <summary>The forms of each typed word that count, with their qualities.</summary>
    public List<(WordForm Form, double Quality)>[] Forms { get; }

    /// <summary>How much each typed word weighs. It is 0 for one without a form, which no row can be said to lack.</summary>
    public double[] Shares { get; }

    /// <summary>How many of the typed words a row must hold.</summary>
    public int WordsNeeded { get; set; }

    /// <summary>Forms of a typed word, best first: by quality, then by how common they are.</summary>
    public static List<(WordForm Form, double Quality)> Ranked(IEnumerable<(WordForm Form, double Quality)> forms) =>
        [.. forms.OrderByDescending(link => link.Quality)
            .ThenByDescending(link => link.Form.Sequence is null ? link.Form.Rows : 0)
            .ThenBy(link => link.Form.Word, StringComparer.Ordinal)];

    /// <summary>What so many occurrences in one field add to a frequency t; never 0.</summary>
    public double Frequency(int field, double count, int length) =>
        Math.Max(double.Epsilon, _weights[field] * count / (1 - B + (B * length / _meanLengths[field])));

    /// <summary>What a typed word adds to the sum of parts by one form.</summary>
    /// <param name="typed">The word.</param>
    /// <param name="quality">The form's.</param>
    /// <param name="frequency">Its t.</param>
    /// <param name="ifOnce">Its t if each field that holds it held it once.</param>
    public double Part(int typed, double quality, double frequency, double ifOnce) => Shares[typed]
        * Math.Min(quality * Saturated(frequency), quality < 1 && Knowledge[typed] == Text.Knowledge.Known ? MostOfWeakerForm * Saturated(ifOnce) : 1);

    /// <summary>For many rows, adds a typed word's part to their sums, and counts it for those that hold it.</summary>
    /// <param name="typed">The word.</param>
    /// <param name="frequencies">The t of the word itself.</param>
    /// <param name="others">The best part by another form.</param>
    /// <param name="sums">The sums of parts.</param>
    /// <param name="words">The counts.</param>
    public void AddParts(int typed, ReadOnlySpan<double> frequencies, ReadOnlySpan<double> others, Span<double> sums, Span<int> words)
    {
        var share = Shares[typed];
        for (var row = 0; row < frequencies.Length; row++)
        {
            sums[row] += double.MaxNative(others[row], share * Saturated(frequencies[row]));
            words[row] += frequencies[row] + others[row] > 0 ? 1 : 0;
        }
    }

    /// <summary>The least sum of parts with which a row can reach a score.</summary>
    public double LeastSumFor(double score, bool holdsAll, bool hasWholeField) => holdsAll
        ? WithOdds(score, 1 / Odds(order: 1, hasWholeField))
        : WithOdds(score, 1 / Odds(_order.MostIfLacking, hasWholeField: false)) / KeptIfLacking;

    /// <summary>The most that a row with this sum of parts can score.</summary>
    public double MostScoreFor(double sum, bool holdsAll, bool hasWholeField) => holdsAll
        ? WithOdds(sum, Odds(order: 1, hasWholeField))
        : WithOdds(sum * KeptIfLacking, Odds(_order.MostIfLacking, hasWholeField: false));

    /// <summary>The least score of a row with this sum of parts, unless it parts ideographs.</summary>
    public double LeastScoreFor(double sum, bool holdsAll) => holdsAll
        ? WithOdds(sum, Odds(_order.Least, hasWholeField: false))
        : sum * KeptIfLacking;

    /// <summary>0 for a row that does not match.</summary>
    public double Score(RowWords row)
    {
        if (WordsIn(row) is not { } words || words < WordsNeeded)
        {
            return 0;
        }

        var sum = 0.0;
        foreach (var typed in _held)
        {
            sum += _counts[typed].Part;
        }

        var (order, partsIdeographs) = _order.Of(row.Hits);
        var holdsAll = words == _findable && !partsIdeographs;
        var score = WithOdds(holdsAll ? sum : sum * KeptIfLacking, Odds(order, holdsAll && row.HasWholeField));
        return _counts.Length == 0 ? 1 : Math.Clamp(score, Threshold.LowestScore(0), 1);
    }

    /// <summary>Each typed word's part of a row's score.</summary>
    public double[] Parts(RowWords row)
    {
        var (score, sum) = (Score(row), _held.Sum(typed => _counts[typed].Part));
        return Array.ConvertAll(_counts, count => count.Part == 0 ? 0 : count.Part / sum * score);
    }

    /// <summary>How many of the typed words a row holds; null if it lacks a quoted phrase or holds an excluded one.</summary>
    public int? WordsIn(RowWords row)
    {
        _held.ForEach(typed => _counts[typed] = default);
        _held.Clear();
        _forms.Clear();
        var hits = CollectionsMarshal.AsSpan(row.Hits);
        for (var (first, end) = (0, 0); first < hits.Length; first = end)
        {
            for (; end < hits.Length && hits[end].Field == hits[first].Field; end++)
            {
                Tally(hits[end]);
            }

            EndField(hits[first].Field, row.Lengths[hits[first].Field]);
        }

        var (phrases, isExcluded) = (0, false);
        foreach (var form in _forms)
        {
            TakeBest(form);
            phrases += form.Sequence is Phrase { IsRequired: true } ? 1 : 0;
            isExcluded |= form.Sequence is Phrase { IsExcluded: true };
            form.Tally = default;
        }

        _held.Sort();
        return isExcluded || phrases < _requiredPhrases ? null : _held.Count;
    }

    private static double Saturated(double frequency) => double.IsFinite(frequency) ? frequency / (frequency + K1) : 1;

    private static double Odds(double order, bool hasWholeField) => (1 + ((OddsInOrder - 1) * order)) * (hasWholeField ? OddsOfWholeField : 1);

    private static double WithOdds(double score, double factor) => score * factor / ((score * factor) + 1 - score);

    private static double Idf(double holders, long rows) => Math.Log(1 + ((Math.Max(rows, holders) - holders + 0.5) / (holders + 0.5)));

    /// <summary>The rows that hold a typed word's commonest form. An index cannot count those of a sequence, or of initials.</summary>
    private double Holders(int typed, long rows)
    {
        var (near, other, initials) = (0L, 0L, false);
        foreach (var (form, _) in Forms[typed].Where(link => link.Form.Sequence is null))
        {
            foreach (var (_, kind) in form.Links.Where(link => link.Typed == typed && link.Kind.QualityIf(Knowledge[typed]) > 0))
            {
                near = kind.IsNear ? Math.Max(near, form.Rows) : near;
                other = kind != FormKind.Initials ? Math.Max(other, form.Rows) : other;
                initials |= kind == FormKind.Initials;
            }
        }

        return near > 0 ? near : initials ? Math.Max(other, rows / 2.0) : other > 0 ? other : Knowledge[typed] == Text.Knowledge.Known ? 1 : 0;
    }

    private void Tally(in Hit hit)
    {
        if (hit.Form.Tally == default)
        {
            _forms.Add(hit.Form);
        }

        hit.Form.Tally.InField++;
        foreach (var (typed, kind) in hit.Form.Links)
        {
            if (Shares[typed] > 0 && kind.QualityIf(Knowledge[typed]) > 0)
            {
                ref var count = ref _counts[typed];
                if (!count.IsHeld)
                {
                    _held.Add(typed);
                }

                count.IsHeld = true;
                count.TenthsOfHit = Math.Max(count.TenthsOfHit, hit.IsPlain || kind == FormKind.Same ? kind.Tenths : 0);
            }
        }

        // A word that is a form in several ways adds once.
        foreach (var link in hit.Form.Links)
        {
            ref var count = ref _counts[link.Typed];
            (count.TenthsInField, count.TenthsOfHit) = (count.TenthsInField + count.TenthsOfHit, 0);
        }
    }

    private void EndField(int field, int length)
    {
        var once = Frequency(field, 1, length);
        foreach (var form in _forms)
        {
            // A sequence counts once, in its best field, so that any one of its words bounds it.
            var (count, frequency, ifOnce) = form.Tally;
            form.Tally = count == 0 ? form.Tally
                : form.Sequence is null ? (0, frequency + Frequency(field, count, length), ifOnce + once)
                : (0, Math.Max(frequency, once), Math.Max(ifOnce, once));
        }

        foreach (var typed in _held)
        {
            ref var count = ref _counts[typed];
            count.Frequency += count.TenthsInField == 0 ? 0 : Frequency(field, count.TenthsInField / 10.0, length);
            count.TenthsInField = 0;
        }
    }

    private void TakeBest(WordForm form)
    {
        foreach (var (typed, kind) in form.Links)
        {
            ref var count = ref _counts[typed];
            var frequency = kind == FormKind.Same ? count.Frequency : form.Tally.Frequency;
            count.Part = Math.Max(count.Part, Part(typed, kind.QualityIf(Knowledge[typed]), frequency, form.Tally.IfOnce));
        }
    }

    private struct Count
    {
        public bool IsHeld;
        public int TenthsOfHit;
        public int TenthsInField;

        /// <summary>Of the word itself, with what its near forms add.</summary>
        public double Frequency;
        public double Part;
    }
}
