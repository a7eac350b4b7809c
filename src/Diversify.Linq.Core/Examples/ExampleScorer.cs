using Diversify.Linq.Generated;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Examples;

/// <summary>Scores one row after another against the examples. Not thread-safe.</summary>
internal sealed class ExampleScorer<T>
{
    private readonly ExampleSet<T> _set;
    private readonly T[] _references;
    private readonly int _width;
    private readonly FeatureTable _table;
    private readonly Choquet _choquet;
    private readonly double[] _similarities;
    private readonly double[] _typicality;

    /// <param name="set">The examples.</param>
    /// <param name="currentValue">Gives the current row's value for a selector.</param>
    public ExampleScorer(ExampleSet<T> set, Func<int, object?> currentValue)
    {
        _set = set;
        _references = [.. set.Examples, .. set.CounterExamples];
        _width = set.Traits.Traits.Length;
        _table = new FeatureTable(set.Traits, _references.Length + 1, (row, selector) =>
            row == _references.Length
                ? currentValue(selector)
                : set.Traits.Selectors[selector].Read(_references[row]!));
        _choquet = new Choquet(set.Traits, set.Examples.Length);
        _similarities = new double[_references.Length * _width];
        _typicality = new double[_width];
    }

    /// <summary>Scores the current row from its values.</summary>
    public double ScoreCurrent()
    {
        _table.Forget(_references.Length);
        for (var reference = 0; reference < _references.Length; reference++)
        {
            _table.Compare(_references.Length, reference, SimilaritiesTo(reference));
        }

        return Score();
    }

    /// <summary>Scores a row in hand with generated code.</summary>
    public double Score(T item, SimilarityScorer<T> generated)
    {
        for (var reference = 0; reference < _references.Length; reference++)
        {
            generated.Compare(item, _references[reference], SimilaritiesTo(reference));
        }

        return Score();
    }

    /// <summary>Scores a row that a database streamed, with generated code.</summary>
    public double Score<TColumns>(in TColumns row, IColumnScorer<T, TColumns> generated)
    {
        for (var reference = 0; reference < _references.Length; reference++)
        {
            generated.CompareColumns(row, _references[reference], SimilaritiesTo(reference));
        }

        return Score();
    }

    /// <summary>Scores a row from its similarity on each attribute to each example, and then to each counter-example.</summary>
    public double Score(ReadOnlySpan<double> similarities)
    {
        similarities.CopyTo(_similarities);
        return Score();
    }

    /// <summary>The last scored row's similarity to an example.</summary>
    public double SimilarityTo(int example) => _set.Traits.Combine(SimilaritiesTo(example));

    /// <summary>For the last scored row, each attribute's share of the Choquet score, or its similarity to the closest example.</summary>
    public double[] Parts()
    {
        if (_set.Scoring == ExampleScoring.Closest)
        {
            return [.. SimilaritiesTo(Enumerable.Range(0, _set.Examples.Length).MaxBy(SimilarityTo))];
        }

        var parts = new double[_width];
        _choquet.Integrate(_similarities, _typicality, parts);
        return parts;
    }

    private Span<double> SimilaritiesTo(int reference) => _similarities.AsSpan(reference * _width, _width);

    private double Score()
    {
        var count = _set.Examples.Length;
        var score = _set.Scoring == ExampleScoring.Closest ? Closest(0, count) : ChoquetScore(count);
        if (count == _references.Length)
        {
            return score;
        }

        var (toExample, toCounterExample) = (1 - Closest(0, count), 1 - Closest(count, _references.Length));
        return toCounterExample <= Threshold.Slack ? 0
            : toCounterExample < toExample ? score * toCounterExample / toExample
            : score;
    }

    private double ChoquetScore(int count)
    {
        for (var attribute = 0; attribute < _width; attribute++)
        {
            var total = 0.0;
            for (var example = 0; example < count; example++)
            {
                total += _similarities[(example * _width) + attribute];
            }

            _typicality[attribute] = total / count;
        }

        return _choquet.Integrate(_similarities, _typicality);
    }

    private double Closest(int first, int end)
    {
        var closest = 0.0;
        for (var reference = first; reference < end; reference++)
        {
            closest = Math.Max(closest, SimilarityTo(reference));
        }

        return closest;
    }
}
