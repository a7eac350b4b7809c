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
    private const int LengthsTabled = 256;

    private readonly MemoryMatcher _matcher;
    private readonly TextScorer _scorer;
    private readonly List<Part>[] _parts;

    // By the index's field and a length, what one occurrence adds to a frequency.
    private readonly double[]?[] _once;

    public TextRanking(MemoryMatcher matcher, RowSet rows)
        : base(matcher.Holding(rows, matcher.Scorer.WordsNeeded), Threshold.LowestScore(0))
    {
        (_matcher, _scorer) = (matcher, matcher.Scorer);
        _parts = [.. _scorer.Forms.Select((forms, typed) => forms.ConvertAll(each => PartOf(each.Form, typed)))];
        _once = new double[rows.Snapshot.Index.Texts.Count][];
    }

    private WordRows Words => _matcher.Words;

    public override RowSet Matches() => Rows;

    public override double Score(int segment, ushort row) => _scorer.Score(_matcher.WordsOf(segment, row));

    public override void Estimate(int segment, ReadOnlySpan<ulong> bits, ReadOnlySpan<ushort> listed, double level, Span<double> bounds)
    {
        using var scratch = Scratch<Tally>.Rent(64 * bits.Length);
        using var touched = Scratch<ushort>.Rent(listed.Length);
        var (tallies, text, findable) = (scratch.Values, Words.TextOf(segment), 0);
        foreach (var row in listed)
        {
            tallies[row] = default;
        }

        for (var typed = 0; typed < _parts.Length && !listed.IsEmpty; typed++)
        {
            if (_scorer.Shares[typed] > 0)
            {
                findable++;
                EndWord(typed, tallies, touched.Span[..AddWord(typed, segment, bits, tallies, touched.Values)]);
            }
        }

        var whole = _scorer.Query.Whole?.Length ?? -1;
        var letters = Array.ConvertAll(Words.Fields, field => text.Letters[field]);
        for (var i = 0; i < listed.Length; i++)
        {
            var (row, mayBeWhole) = (listed[i], false);
            foreach (var ofField in letters)
            {
                mayBeWhole |= ofField[row] == whole;
            }

            bounds[i] = _parts.Length == 0 ? 1
                : Math.Clamp(_scorer.MostScoreFor(tallies[row].Sum, tallies[row].Words == findable, mayBeWhole) * Slack, Lowest, 1);
        }
    }

    private Part PartOf(WordForm form, int typed)
    {
        var kinds = form.Links.Where(link => link.Typed == typed && link.Kind.QualityIf(_scorer.Knowledge[typed]) > 0).Select(link => link.Kind).ToList();
        var others = kinds.Where(kind => kind != FormKind.Same).Select(kind => kind.QualityIf(_scorer.Knowledge[typed]));
        return new(form, others.DefaultIfEmpty().Max(), kinds.Max(kind => kind.Tenths) / 10.0, kinds.Contains(FormKind.Same));
    }

    /// <summary>Tallies one typed word's forms. It lists the rows that hold any, and counts them.</summary>
    private int AddWord(int typed, int segment, ReadOnlySpan<ulong> bits, Tally[] tallies, ushort[] touched)
    {
        var count = 0;
        foreach (var part in _parts[typed])
        {
            count = part.Form.Sequence is null ? AddPostings(typed, part, segment, Words.PlaceOf(part.Form.Word, segment), bits, tallies, touched, count)
                : _matcher.RowsOf(part.Form, segment) is { } holding ? AddSequence(typed, part, segment, holding, bits, tallies, touched, count)
                : count;
        }

        var initials = new Part(null!, FormKind.Initials.QualityIf(_scorer.Knowledge[typed]), Adds: 0, IsSame: false);
        foreach (var place in _matcher.InitialsOf(typed) is { } letters ? Words.PlacesStartingWith(letters, segment) : [])
        {
            count = AddPostings(typed, initials, segment, place, bits, tallies, touched, count);
        }

        return count;
    }

    private int AddPostings(int typed, Part part, int segment, int place, ReadOnlySpan<ulong> bits, Tally[] tallies, ushort[] touched, int count)
    {
        if (place < 0)
        {
            return count;
        }

        var text = Words.TextOf(segment);
        var rows = text.Postings.RowsAt(place);
        var postings = text.Postings.CountsAt(place);
        for (var i = 0; i < rows.Length;)
        {
            var (row, frequency, ifOnce) = (rows[i], 0.0, 0.0);
            if (!Bits.Has(bits, row))
            {
                i++;
                continue;
            }

            for (; i < rows.Length && rows[i] == row; i++)
            {
                var once = Once(Postings.FieldOf(postings[i]), text, row);
                (frequency, ifOnce) = (frequency + (once * Postings.CountOf(postings[i])), ifOnce + once);
            }

            if (frequency > 0)
            {
                count = Add(ref tallies[row], row, part.Quality > 0 ? _scorer.Part(typed, part.Quality, frequency, ifOnce) : 0, touched, count);
                (tallies[row].Frequency, tallies[row].HasItself) = (tallies[row].Frequency + (part.Adds * frequency), tallies[row].HasItself | part.IsSame);
            }
        }

        return count;
    }

    /// <summary>A sequence counts once, in its best field.</summary>
    private int AddSequence(int typed, Part part, int segment, ulong[] holding, ReadOnlySpan<ulong> bits, Tally[] tallies, ushort[] touched, int count)
    {
        using var listed = Bits.Rows(holding);
        foreach (var row in listed.Span)
        {
            if (Bits.Has(bits, row) && Words.Fields.Max(field => Once(field, Words.TextOf(segment), row)) is var once)
            {
                count = Add(ref tallies[row], row, _scorer.Part(typed, part.Quality, once, once), touched, count);
            }
        }

        return count;
    }

    private static int Add(ref Tally tally, ushort row, double part, ushort[] touched, int count)
    {
        if (!tally.IsHeld)
        {
            touched[count++] = row;
        }

        (tally.IsHeld, tally.Best) = (true, double.MaxNative(tally.Best, part));
        return count;
    }

    private void EndWord(int typed, Tally[] tallies, ReadOnlySpan<ushort> touched)
    {
        foreach (var row in touched)
        {
            ref var tally = ref tallies[row];
            var part = tally.HasItself ? double.MaxNative(tally.Best, _scorer.Part(typed, quality: 1, tally.Frequency, ifOnce: 0)) : tally.Best;
            tally = new() { Sum = tally.Sum + part, Words = tally.Words + 1 };
        }
    }

    private double Once(int field, PackedText text, ushort row)
    {
        var (table, length) = (_once[field] ??= new double[LengthsTabled], text.Lengths[field][row]);
        return length < table.Length && table[length] > 0 ? table[length] : Computed(field, length);
    }

    /// <summary>A field that is searched twice counts twice, and one that is not searched for nothing.</summary>
    private double Computed(int field, int length)
    {
        var once = 0.0;
        for (var searched = 0; searched < Words.Fields.Length; searched++)
        {
            once += Words.Fields[searched] == field ? _scorer.Frequency(searched, 1, length) : 0;
        }

        return length < LengthsTabled ? _once[field]![length] = once : once;
    }

    /// <param name="Form">A form of a typed word.</param>
    /// <param name="Quality">The best that it has other than as the word itself.</param>
    /// <param name="Adds">What each occurrence adds to the count of the word itself.</param>
    /// <param name="IsSame">Whether it is the word itself.</param>
    private readonly record struct Part(WordForm Form, double Quality, double Adds, bool IsSame);

    private struct Tally
    {
        public double Sum;
        public int Words;

        // For the typed word at hand.
        public bool IsHeld;
        public bool HasItself;
        public double Best;
        public double Frequency;
    }
}
