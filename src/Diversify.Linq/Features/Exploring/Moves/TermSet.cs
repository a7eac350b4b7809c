namespace Diversify.Linq.Exploring;

/// <summary>
/// A set of terms' numbers without hashing, since it is filled and searched for every group that is read.
/// </summary>
internal sealed class TermSet
{
    private bool[] _holds = [];

    public List<int> Terms { get; } = [];

    public bool Contains(int term) => term < _holds.Length && _holds[term];

    public void Add(int term)
    {
        if (term >= _holds.Length)
        {
            Array.Resize(ref _holds, 2 * (term + 1));
        }

        if (!_holds[term])
        {
            _holds[term] = true;
            Terms.Add(term);
        }
    }

    public void Clear()
    {
        foreach (var term in Terms)
        {
            _holds[term] = false;
        }

        Terms.Clear();
    }
}
