namespace Diversify.Linq.Exploring;

/// <summary>Numbers the terms that a step meets: the named ones by position, then values as they turn up.</summary>
internal sealed class TermIndex(Lexicon lexicon, IReadOnlyDictionary<(Facet, string), string> spellings)
{
    private readonly List<Term> _terms = [.. lexicon.NamedTerms];
    private readonly Dictionary<Facet, Dictionary<string, int>> _numbers =
        lexicon.Facets.ToDictionary(facet => facet, _ => new Dictionary<string, int>());

    // Spares a number or an enum its formatting, each time that it comes again.
    private readonly Dictionary<(Facet, object), int> _byValue = [];

    public IReadOnlyList<Term> Terms => _terms;

    /// <summary>Runs a reading. If it met one value under two spellings, runs it again with them merged.</summary>
    public static async Task<TResult> ReadAsync<TResult>(
        ExploreStep step, Expression rows, Func<TermIndex, Task<TResult>> read)
    {
        var index = new TermIndex(step.Lexicon, new Dictionary<(Facet, string), string>());
        var result = await read(index).ConfigureAwait(false);
        var spellings = await Spellings.FindAsync(step, rows, index.Terms).ConfigureAwait(false);
        return spellings.Count == 0 ? result : await read(new(step.Lexicon, spellings)).ConfigureAwait(false);
    }

    public int NumberOf(Facet facet, object value) =>
        value is not (int or long or short or byte or bool or Enum) ? NumberOfText(facet, value)
        : _byValue.TryGetValue((facet, value), out var number) ? number
        : _byValue[(facet, value)] = NumberOfText(facet, value);

    private int NumberOfText(Facet facet, object value)
    {
        if (spellings.Count > 0 && value is string spelling)
        {
            value = spellings.GetValueOrDefault((facet, spelling), spelling);
        }

        var text = ValueText.Format(value);
        if (_numbers[facet].TryGetValue(text, out var number))
        {
            return number;
        }

        if (_terms.Count == ExploreLimits.TermsFound)
        {
            throw new InvalidOperationException(
                $"The rows have more than {ExploreLimits.TermsFound} different terms, "
                + $"most of them from {_numbers.MaxBy(entry => entry.Value.Count).Key.Value}. "
                + "Group its values into ranges, or narrow the rows with Where.");
        }

        _terms.Add(lexicon.TermFor(facet, value));
        return _numbers[facet][text] = _terms.Count - 1;
    }
}
