namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// Greedy facility location: the best row first, then each time the row with the largest
/// (1 − λ)·score + λ·gain / (the largest gain at this step), where a gain is what the row adds to the
/// <see cref="Coverage"/>.
/// </summary>
/// <remarks>
/// Gains only fall as rows are chosen, so an old gain is a ceiling, and is measured again only while its row could
/// still lead (Minoux, 1978). About n² comparisons for the second pick, and far fewer for each later one.
/// </remarks>
internal sealed class Representative(Candidates candidates)
{
    // Dividing by a gain that is only rounding would let rounding choose.
    private const double NoGain = 1e-9;

    private readonly ChosenRows _chosen = new(candidates);
    private readonly Coverage _coverage = new(candidates);
    private readonly PriorityQueue<int, double> _queue = new();

    // Each row's last gain, and how many rows were chosen when it was measured.
    private readonly (double Gain, int Step)[] _known =
        [.. Enumerable.Repeat((double.PositiveInfinity, 0), candidates.Count)];

    public static Picks Pick(Candidates candidates, int k, double diversity) =>
        Picks.AsPicked(new Representative(candidates).Choose(k, diversity));

    private IEnumerable<int> Choose(int k, double diversity)
    {
        var covering = 0;
        while (_chosen.PickCount < k)
        {
            while (covering < _chosen.Count)
            {
                _coverage.Add(_chosen[covering++]);
            }

            _chosen.Add(_chosen.Count == 0 ? 0 : Best(diversity));
        }

        return _chosen.Picked;
    }

    private int Best(double diversity)
    {
        var largestGain = Largest(row => _known[row].Gain);
        var weight = largestGain > NoGain ? diversity / largestGain : 0;
        double ValueOf(int row) => ((1 - diversity) * candidates.Scores[row]) + (weight * _known[row].Gain);

        var highest = Largest(ValueOf);
        bool Ties(int row) => !Rounding.Beats(highest, ValueOf(row));
        return Unchosen().First(row => Ties(row) && (!Refresh(row) || Ties(row)));
    }

    /// <summary>The largest true value among the unchosen rows, for a value that rises with the gain.</summary>
    private double Largest(Func<int, double> valueOf)
    {
        _queue.Clear();
        _queue.EnqueueRange(Unchosen().Select(row => (row, -valueOf(row))));
        var leader = _queue.Dequeue();
        while (Refresh(leader))
        {
            leader = _queue.EnqueueDequeue(leader, -valueOf(leader));
        }

        return valueOf(leader);
    }

    /// <summary>Brings a row's gain up to date; false if it already was.</summary>
    private bool Refresh(int row)
    {
        if (_known[row].Step == _chosen.Count)
        {
            return false;
        }

        _known[row] = (_known[row].Gain == 0 ? 0 : _coverage.GainOf(row), _chosen.Count);
        return true;
    }

    private IEnumerable<int> Unchosen() => Enumerable.Range(0, candidates.Count).Where(row => !_chosen.Contains(row));
}
