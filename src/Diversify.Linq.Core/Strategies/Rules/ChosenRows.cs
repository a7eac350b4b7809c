namespace Diversify.Linq.Strategies.Rules;

/// <summary>The rows that a greedy rule has so far: the shown rows, then its picks in order.</summary>
internal sealed class ChosenRows(Candidates candidates)
{
    private readonly List<int> _rows = [.. candidates.Shown];
    private readonly bool[] _isPicked = new bool[candidates.Count];

    public int Count => _rows.Count;

    public int PickCount { get; private set; }

    public IEnumerable<int> Picked => _rows.Skip(candidates.Shown.Count);

    public int this[int position] => _rows[position];

    public bool Contains(int candidate) => _isPicked[candidate];

    public void Add(int candidate)
    {
        candidates.Cancellation.ThrowIfCancellationRequested();
        _rows.Add(candidate);
        _isPicked[candidate] = true;
        PickCount++;
    }
}
