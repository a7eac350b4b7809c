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
        var (score, holdsAll, holdsAny) = (0.0, true, false);
        for (var typed = 0; typed < _frequencies.Length; typed++)
        {
            var holds = _frequencies[typed] > 0 && Shares[typed] > 0;
            (holdsAll, holdsAny) = (holdsAll && holds, holdsAny || holds);
            score += holds ? Part(typed, _frequencies[typed]) : 0;
        }

        return (Query.Settings.RequiresAll ? holdsAll : holdsAny) ? Math.Clamp(score, Threshold.LowestScore(0), 1) : 0;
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
        Array.Clear(_frequencies);
        for (var hit = 0; hit < row.Hits.Count;)
        {
            var field = row.Hits[hit].Field;
            for (; hit < row.Hits.Count && row.Hits[hit].Field == field; hit++)
            {
                foreach (var (typed, quality) in row.Hits[hit].Form.Links)
                {
                    _tenths[typed] += quality.If(Known[typed]);
                }
            }

            for (var typed = 0; typed < _tenths.Length; typed++)
            {
                _frequencies[typed] +=
                    _tenths[typed] == 0 ? 0 : Frequency(field, _tenths[typed] / 10.0, row.Lengths[field]);
                _tenths[typed] = 0;
            }
        }
    }
}
