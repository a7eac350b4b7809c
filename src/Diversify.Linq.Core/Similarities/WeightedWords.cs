namespace Diversify.Linq.Similarities;

/// <summary>A text as a sparse vector: each word's count times its weight, in the order of the words' ids.</summary>
internal sealed class WeightedWords
{
    private readonly (int Id, double Value)[] _terms;
    private readonly double _squaredLength;

    // One bit for each word. Texts with no bit in common share no word.
    private readonly ulong _signature;

    // Only for a text with no weighted word. It has no direction, but must still repeat itself and its copies.
    private readonly string? _wording;

    public WeightedWords(List<string> words, Dictionary<string, (int Id, double Weight)> weights)
    {
        _terms = [.. words
            .Where(weights.ContainsKey)
            .CountBy(word => weights[word])
            .Select(term => (term.Key.Id, term.Value * term.Key.Weight))];
        Array.Sort(_terms);
        foreach (var (id, value) in _terms)
        {
            _signature |= 1UL << id;
            _squaredLength += value * value;
        }

        _wording = _terms.Length == 0 ? string.Join(' ', words.Order(StringComparer.Ordinal)) : null;
    }

    /// <summary>From 0 to 1, and exactly 1 for texts of the same words.</summary>
    public double Cosine(WeightedWords other)
    {
        if ((_signature & other._signature) == 0)
        {
            return _wording is not null && _wording == other._wording ? 1 : 0;
        }

        var (theirs, next, dot) = (other._terms, 0, 0.0);
        foreach (var (id, value) in _terms)
        {
            while (next < theirs.Length && theirs[next].Id < id)
            {
                next++;
            }

            if (next < theirs.Length && theirs[next].Id == id)
            {
                dot += value * theirs[next].Value;
            }
        }

        return Math.Min(1, dot / Math.Sqrt(_squaredLength * other._squaredLength));
    }
}
