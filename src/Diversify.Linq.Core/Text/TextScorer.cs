namespace Diversify.Linq.Text;

/// <summary>BM25F (Robertson, Zaragoza and Taylor, 2004) over each typed word's forms, scaled into (0, 1].</summary>
/// <remarks>
/// Sums go field by field and word by word, so that rows with the same counts tie exactly on every source.
/// </remarks>
internal sealed class TextScorer
{
    private const double K1 = 1.2;
    private const double B = 0.75;

    private readonly double[] _weights;
    private readonly double[] _meanLengths;
    private readonly int[] _tenths;
    private readonly double[] _frequencies;

    // The typed words that the last row holds, and those of one field. A long text has far more than any row.
    private readonly List<int> _held = [];
    private readonly List<int> _inField = [];

    public TextScorer(TextQuery query, IEnumerable<WordForm> forms, bool[] known, TableSize size)
    {
        (Query, Known, Forms) = (query, known, query.FormsOfEach(forms, known));
        _weights = [.. query.Settings.Fields.Select(field => field.Weight)];
        _meanLengths = Array.ConvertAll(size.Words, words => words > 0 ? (double)words / size.Rows : 1);
        (_tenths, _frequencies) = (new int[known.Length], new double[known.Length]);
        var idfs =
            Array.ConvertAll(Forms, each => each.Count == 0 ? 0 : Idf(each.Max(link => link.Form.Rows), size.Rows));
        var sum = idfs.Sum();
        Shares = Array.ConvertAll(idfs, idf => idf == 0 ? 0 : idf / sum);
    }

    public TextQuery Query { get; }

    public bool[] Known { get; }

    /// <summary>The forms of each typed word, with their qualities in tenths.</summary>
    public List<(WordForm Form, int Quality)>[] Forms { get; }

    /// <summary>The most that each typed word can add to a score.</summary>
    public double[] Shares { get; }

    /// <summary>What so many occurrences in one field add to a word's frequency t; never 0.</summary>
    public double Frequency(int field, double count, int length) =>
        Math.Max(double.Epsilon, _weights[field] * count / (1 - B + (B * length / _meanLengths[field])));

    /// <summary>What a typed word with this frequency adds to the score.</summary>
    public double Part(int typed, double frequency) =>
        Shares[typed] * (double.IsFinite(frequency) ? frequency / (frequency + K1) : 1);

    /// <summary>0 for a row that does not match.</summary>
    public double Score(RowWords row)
    {
        if (row.Hits.Count == 0)
        {
            return 0;
        }

        Tally(row);
        _held.Sort();
        var (score, count) = (0.0, 0);
        foreach (var typed in _held)
        {
            (score, count) = Shares[typed] > 0 ? (score + Part(typed, _frequencies[typed]), count + 1) : (score, count);
        }

        return count >= (Query.Settings.RequiresAll ? _frequencies.Length : 1) ? Math.Clamp(score, Threshold.LowestScore(0), 1) : 0;
    }

    /// <summary>Each typed word's part of a row's score.</summary>
    public double[] Parts(RowWords row)
    {
        Tally(row);
        return [.. _frequencies.Select((frequency, typed) => Part(typed, frequency))];
    }

    private static double Idf(long holders, long rows) =>
        Math.Log(1 + ((Math.Max(rows, holders) - holders + 0.5) / (holders + 0.5)));

    private void Tally(RowWords row)
    {
        foreach (var typed in _held)
        {
            _frequencies[typed] = 0;
        }

        _held.Clear();
        for (var hit = 0; hit < row.Hits.Count; _inField.Clear())
        {
            var field = row.Hits[hit].Field;
            for (; hit < row.Hits.Count && row.Hits[hit].Field == field; hit++)
            {
                foreach (var (typed, quality) in row.Hits[hit].Form.Links)
                {
                    if (_tenths[typed] == 0 && quality.If(Known[typed]) > 0)
                    {
                        _inField.Add(typed);
                    }

                    _tenths[typed] += quality.If(Known[typed]);
                }
            }

            foreach (var typed in _inField)
            {
                if (_frequencies[typed] == 0)
                {
                    _held.Add(typed);
                }

                _frequencies[typed] += Frequency(field, _tenths[typed] / 10.0, row.Lengths[field]);
                _tenths[typed] = 0;
            }
        }
    }
}
