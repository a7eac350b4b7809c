namespace Diversify.Linq.Similarities;

/// <summary>Compares numbered rows under one similarity. It is not thread-safe.</summary>
internal sealed class FeatureTable
{
    private readonly TraitColumn[] _columns;
    private readonly double[] _scratch;
    private readonly ValueReader _values;
    private readonly int _rowCount;

    // One attribute, the usual case for vectors and text, needs no combining.
    private readonly TraitColumn? _only;
    private readonly FlagRows? _flags;

    public FeatureTable(TraitSet traits, int rowCount, ValueReader values)
    {
        Traits = traits;
        _values = values;
        _rowCount = rowCount;
        _columns = new TraitColumn[traits.Traits.Length];
        _scratch = new double[_columns.Length];
        for (int i = 0, firstSelector = 0; i < _columns.Length; firstSelector += traits.Traits[i++].Selectors.Count)
        {
            _columns[i] = traits.Traits[i].NewColumn(rowCount, values, firstSelector);
        }

        _only = traits.Weights is [1] ? _columns[0] : null;
        _flags = traits.AreFlags ? new(_columns.Length, rowCount, values) : null;
    }

    public TraitSet Traits { get; }

    /// <summary>The table as a selection sees it: with each topic's words weighted over all its rows.</summary>
    public FeatureTable ForSelecting(CancellationToken cancellationToken)
    {
        if (!Traits.DependsOnCandidates)
        {
            return this;
        }

        Trait[] traits = [.. Traits.Traits];
        for (int i = 0, firstSelector = 0; i < traits.Length; firstSelector += traits[i++].Selectors.Count)
        {
            if (traits[i] is TopicTrait topic)
            {
                var texts = Enumerable.Range(0, _rowCount).Select(row => (string?)_values(row, firstSelector));
                traits[i] = topic.Among(texts, cancellationToken);
            }
        }

        return new(new TraitSet(traits, Traits.ByMinimum), _rowCount, _values);
    }

    /// <summary>The similarity used for scoring: a missing and a present value are unlike.</summary>
    public double Similarity(int a, int b) => Combined(a, b, 0, 0);

    /// <summary>The distance used for selecting: a missing value earns no credit for variety.</summary>
    public double Distance(int a, int b) => 1 - Combined(a, b, 1, 1);

    /// <summary>
    /// How far a candidate repeats a chosen row: its own missing value earns no credit, and the chosen row's repels no
    /// one.
    /// </summary>
    public double Redundancy(int candidate, int chosen) => Combined(candidate, chosen, 1, 0);

    /// <summary>Writes the scoring similarity on each attribute.</summary>
    public void Compare(int a, int b, Span<double> similarities)
    {
        for (var i = 0; i < _columns.Length; i++)
        {
            similarities[i] = _columns[i].Compare(a, b, 0, 0);
        }
    }

    /// <summary>
    /// Throws if the first rows cannot all be compared, so that the error does not depend on which pairs a selection
    /// looks at.
    /// </summary>
    public void CheckComparable(int rowCount)
    {
        for (int i = 0, firstSelector = 0; i < _columns.Length; firstSelector += Traits.Traits[i++].Selectors.Count)
        {
            Traits.Traits[i].CheckComparable(rowCount, _values, firstSelector);
        }
    }

    /// <summary>Makes a row be read again, so that one place can serve a stream of rows.</summary>
    public void Forget(int row)
    {
        _flags?.Forget(row);
        foreach (var column in _columns)
        {
            column.Forget(row);
        }
    }

    private double Combined(int a, int b, double ifOnlyAIsMissing, double ifOnlyBIsMissing) =>
        _only is { } only ? only.Compare(a, b, ifOnlyAIsMissing, ifOnlyBIsMissing)
        : _flags?.Similarity(a, b) ?? CombineAll(a, b, ifOnlyAIsMissing, ifOnlyBIsMissing);

    private double CombineAll(int a, int b, double ifOnlyAIsMissing, double ifOnlyBIsMissing)
    {
        for (var i = 0; i < _columns.Length; i++)
        {
            _scratch[i] = _columns[i].Compare(a, b, ifOnlyAIsMissing, ifOnlyBIsMissing);
        }

        return Traits.Combine(_scratch);
    }
}
