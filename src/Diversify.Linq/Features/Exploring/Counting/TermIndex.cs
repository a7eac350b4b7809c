using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>Numbers the terms that a step meets: the named ones by position, then values as they turn up.</summary>
internal sealed class TermIndex(Lexicon lexicon, Dictionary<(Facet, string), string>? spellings = null)
{
    private readonly List<Term> _terms = [.. lexicon.NamedTerms];
    private readonly Dictionary<Facet, Dictionary<string, int>> _numbers =
        lexicon.Facets.ToDictionary(facet => facet, _ => new Dictionary<string, int>());

    // Spares a number or an enum its formatting, each time that it comes again.
    private readonly Dictionary<(Facet, object), int> _byValue = [];
    private readonly List<int> _ofGroup = [];

    public IReadOnlyList<Term> Terms => _terms;

    /// <summary>Runs a reading. If it met one value under two spellings, runs it again with them merged.</summary>
    public static async Task<TResult> ReadAsync<TResult>(
        Lexicon lexicon, RowCounter rows, Func<TermIndex, Task<TResult>> read)
    {
        var index = new TermIndex(lexicon);
        var result = await read(index).ConfigureAwait(false);
        var spellings = await FindSpellingsAsync(rows, index.Terms).ConfigureAwait(false);
        return spellings.Count == 0 ? result : await read(new(lexicon, spellings)).ConfigureAwait(false);
    }

    /// <summary>GROUP BY returns any one spelling for each group, so two groups may spell a value two ways.</summary>
    public static async Task<Dictionary<(Facet, string), string>> FindSpellingsAsync(
        RowCounter rows, IEnumerable<Term> terms)
    {
        var spellings = new Dictionary<(Facet, string), string>();
        var texts = terms.OfType<ValueTerm>().Where(term => term.Value is string);
        foreach (var facet in texts.GroupBy(term => term.Facet, term => (string)term.Value))
        {
            foreach (var (text, standsFor) in await rows.FindEqualTextsAsync(facet.Key, facet).ConfigureAwait(false))
            {
                spellings[(facet.Key, text)] = standsFor;
            }
        }

        return spellings;
    }

    /// <summary>The terms of a group whose mask is of the named terms. The list is reused.</summary>
    public List<int> TermsOf(Group group)
    {
        _ofGroup.Clear();
        _ofGroup.AddRange(group.Mask == default ? [] : group.Mask.Positions());
        foreach (var (facet, value) in group.Values)
        {
            _ofGroup.Add(NumberOf(facet, value));
        }

        return _ofGroup;
    }

    public int NumberOf(Facet facet, object value) =>
        value is not (int or long or short or byte or bool or Enum) ? NumberOfText(facet, value)
        : _byValue.TryGetValue((facet, value), out var number) ? number
        : _byValue[(facet, value)] = NumberOfText(facet, value);

    private int NumberOfText(Facet facet, object value)
    {
        if (spellings is not null && value is string spelling)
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
