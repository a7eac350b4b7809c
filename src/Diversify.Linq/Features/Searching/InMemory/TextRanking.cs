using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>
/// <c>Search</c> on a memory index. Postings give each typed word's part of a score. What they cannot tell, the order of the words
/// and whether a field is the text, is taken at its best, and Core then scores the rows that could win.
/// </summary>
internal sealed class TextRanking : MemoryRanking
{
    // The parts are added in another order than Core's.
    private const double Slack = 1 + 1e-12;

    // Odds are undone less exactly than they are applied.
    private const double Margin = 1 + 1e-6;
    private const int LengthsTabled = 256;

    private readonly MemoryMatcher _matcher;
    private readonly TextScorer _scorer;
    private readonly List<Part>[] _parts;

    // The typed words that a row can hold, with the lightest first.
    private readonly int[] _findable;

    // By the index's field and a length, what one occurrence adds to a frequency; 0 until it is needed.
    private readonly double[] _once;

    public TextRanking(MemoryMatcher matcher, RowSet rows)
        : base(matcher.Holding(rows, matcher.Scorer.WordsNeeded), Threshold.LowestScore(0))
    {
        (_matcher, _scorer) = (matcher, matcher.Scorer);
        _parts = [.. _scorer.Forms.Select((forms, typed) => forms.Select(each => PartOf(each.Form, typed)).OrderBy(part => !part.IsSame).ToList())];
        _once = new double[rows.Snapshot.Index.Texts.Count * LengthsTabled];
        _findable = [.. Enumerable.Range(0, _parts.Length).Where(typed => _scorer.Shares[typed] > 0).OrderBy(typed => _scorer.Shares[typed])];
    }

    public override int? CostOfCut => _findable.Length > 1 ? 1_000 : null;

    private WordRows Words => _matcher.Words;

    /// <summary>A row must hold all the words, or one besides the lightest, which are too light together (Turtle and Flood, 1995).</summary>
    public override TestKernel? CutAt(double level)
    {
        var (least, sum) = (_scorer.LeastSumFor(level, holdsAll: false, hasWholeField: false) / Margin, 0.0);
        var light = _findable.TakeWhile(typed => (sum += _scorer.Shares[typed]) < least).Count();
        return light == 0 ? null : new HeavyWords(this, light);
    }

    public override RowSet Matches() => Rows;

    public override double Score(int segment, ushort row) => _scorer.Score(_matcher.WordsOf(segment, row));

    public override void Estimate(int segment, ReadOnlySpan<ulong> bits, ReadOnlySpan<ushort> listed, double level, Span<double> bounds)
    {
        bounds.Fill(_parts.Length == 0 ? 1 : 0);
        if (listed.IsEmpty || _parts.Length == 0)
        {
            return;
        }

        using var places = Scratch<ushort>.Rent(64 * bits.Length);
        using var words = Scratch<int>.Cleared(listed.Length);
        using Scratch<double> own = Scratch<double>.Rent(listed.Length), best = Scratch<double>.Rent(listed.Length);
        for (var i = 0; i < listed.Length; i++)
        {
            places.Values[listed[i]] = (ushort)i;
        }

        var tally = new Tally(segment, bits, listed, places.Values, own.Span, best.Span);
        foreach (var typed in _findable)
        {
            _matcher.CancellationToken.ThrowIfCancellationRequested();
            tally.Own.Clear();
            tally.Best.Clear();
            AddWord(typed, tally);
            _scorer.AddParts(typed, tally.Own, tally.Best, bounds, words.Span);
        }

        Finish(Words.TextOf(segment), listed, words.Span, level, bounds);
    }

    /// <summary>Turns sums of parts into what the rows score at most.</summary>
    private void Finish(PackedText text, ReadOnlySpan<ushort> rows, ReadOnlySpan<int> words, double level, Span<double> sums)
    {
        var least = level <= Lowest ? 0 : _scorer.LeastSumFor(level, holdsAll: true, hasWholeField: true) / Margin;
        var (letters, whole) = (Array.ConvertAll(Words.Fields, field => text.Letters[field]), _scorer.Query.Whole?.Length ?? -1);
        for (var i = 0; i < rows.Length; i++)
        {
            var mayBeWhole = false;
            foreach (var ofField in letters)
            {
                mayBeWhole |= ofField[rows[i]] == whole;
            }

            sums[i] = sums[i] < least ? double.NaN
                : Math.Clamp(_scorer.MostScoreFor(sums[i], words[i] == _findable.Length, mayBeWhole) * Slack, Lowest, 1);
        }
    }

    private Part PartOf(WordForm form, int typed)
    {
        var kinds = form.Links.Where(link => link.Typed == typed && link.Kind.QualityIf(_scorer.Knowledge[typed]) > 0).Select(link => link.Kind)
            .ToList();
        var others = kinds.Where(kind => kind != FormKind.Same).Select(kind => kind.QualityIf(_scorer.Knowledge[typed]));
        return new(form, others.DefaultIfEmpty().Max(), kinds.Max(kind => kind.Tenths) / 10.0, kinds.Contains(FormKind.Same));
    }

    private void AddWord(int typed, in Tally tally)
    {
        foreach (var part in _parts[typed])
        {
            if (part.Form.Sequence is null)
            {
                AddPostings(typed, part, Words.PlaceOf(part.Form.Word, tally.Segment), tally);
            }
            else if (_matcher.RowsOf(part.Form, tally.Segment) is { } holding)
            {
                AddSequence(typed, part, holding, tally);
            }
        }

        var initials = new Part(null!, FormKind.Initials.QualityIf(_scorer.Knowledge[typed]), Adds: 0, IsSame: false);
        foreach (var place in _matcher.InitialsOf(typed) is { } letters ? Words.PlacesStartingWith(letters, tally.Segment) : [])
        {
            AddPostings(typed, initials, place, tally);
        }
    }

    private void AddPostings(int typed, Part part, int place, in Tally tally)
    {
        if (place < 0)
        {
            return;
        }

        var text = Words.TextOf(tally.Segment);
        using var found = text.Postings.Among(place, tally.Bits, tally.Listed);
        var rows = text.Postings.RowsAt(place);
        var postings = text.Postings.CountsAt(place);
        var (lengths, places, frequency, ifOnce) = (text.Lengths, tally.Places, 0.0, 0.0);
        if (part.IsSame)
        {
            foreach (var i in found.Span)
            {
                tally.Own[places[rows[i]]] += Postings.CountOf(postings[i]) * Once(Postings.FieldOf(postings[i]), lengths, rows[i]);
            }
        }

        foreach (var i in part.Quality > 0 ? found.Span : [])
        {
            var (at, once) = (places[rows[i]], Once(Postings.FieldOf(postings[i]), lengths, rows[i]));
            (frequency, ifOnce) = (frequency + (once * Postings.CountOf(postings[i])), ifOnce + once);
            if (frequency > 0 && (i + 1 == rows.Length || rows[i + 1] != rows[i]))
            {
                tally.Own[at] += tally.Own[at] > 0 && !part.IsSame && part.Adds > 0 ? part.Adds * frequency : 0;
                tally.Best[at] = double.MaxNative(tally.Best[at], _scorer.Part(typed, part.Quality, frequency, ifOnce) + double.Epsilon);
                (frequency, ifOnce) = (0, 0);
            }
        }
    }

    /// <summary>A sequence counts once, in its best field.</summary>
    private void AddSequence(int typed, Part part, ulong[] holding, in Tally tally)
    {
        using var listed = Bits.Rows(holding);
        foreach (var row in listed.Span)
        {
            var lengths = Words.TextOf(tally.Segment).Lengths;
            if (Bits.Has(tally.Bits, row) && Words.Fields.Max(field => Once(field, lengths, row)) is var once && tally.Places[row] is var at)
            {
                tally.Best[at] = double.MaxNative(tally.Best[at], _scorer.Part(typed, part.Quality, once, once) + double.Epsilon);
            }
        }
    }

    private double Once(int field, ushort[][] lengths, ushort row) => lengths[field][row] is var length
        && length < LengthsTabled && _once[(field * LengthsTabled) + length] is > 0 and var known ? known : Computed(field, length);

    /// <summary>A field that is searched twice counts twice, and one that is not searched for nothing.</summary>
    private double Computed(int field, int length)
    {
        var once = 0.0;
        for (var searched = 0; searched < Words.Fields.Length; searched++)
        {
            once += Words.Fields[searched] == field ? _scorer.Frequency(searched, 1, length) : 0;
        }

        return length < LengthsTabled ? _once[(field * LengthsTabled) + length] = once : once;
    }

    /// <param name="Form">A form of a typed word.</param>
    /// <param name="Quality">The best that it has other than as the word itself.</param>
    /// <param name="Adds">What each occurrence adds to the count of the word itself.</param>
    /// <param name="IsSame">Whether it is the word itself.</param>
    private readonly record struct Part(WordForm Form, double Quality, double Adds, bool IsSame);

    /// <summary>Some rows of a segment, and what they hold of one typed word.</summary>
    private readonly ref struct Tally(
        int segment, ReadOnlySpan<ulong> bits, ReadOnlySpan<ushort> listed, ushort[] places, Span<double> own, Span<double> best)
    {
        public int Segment { get; } = segment;

        public ReadOnlySpan<ulong> Bits { get; } = bits;

        public ReadOnlySpan<ushort> Listed { get; } = listed;

        /// <summary>By row, its place among those.</summary>
        public ushort[] Places { get; } = places;

        /// <summary>By that place, the frequency of the word itself.</summary>
        public Span<double> Own { get; } = own;

        /// <summary>By that place, the best part by another form. It is above 0 if there is one.</summary>
        public Span<double> Best { get; } = best;
    }

    private sealed class HeavyWords(TextRanking ranking, int light) : TestKernel
    {
        public override void Narrow(RowBlock block, Span<ulong> rows)
        {
            var segment = Array.FindIndex(ranking.Rows.Snapshot.Segments, each => each.Segment == block);
            var needsAll = light == ranking._findable.Length;
            foreach (var words in needsAll ? ranking._findable.Chunk(1) : [ranking._findable[light..]])
            {
                using var holding = Scratch<ulong>.Cleared(rows.Length);
                Array.ForEach(words, typed => ranking._matcher.AddRows(typed, segment, holding.Span));
                Bits.And(rows, holding.Span);
            }
        }
    }
}
