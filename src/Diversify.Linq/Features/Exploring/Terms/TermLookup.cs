namespace Diversify.Linq.Exploring;

/// <summary>Turns the names that a caller asks for into terms, and refuses those that are unknown.</summary>
internal static class TermLookup
{
    /// <summary>Reads no rows, unless a value such as a date has to be found by its text.</summary>
    public static async Task<Term[]> ResolveAsync(ExploreStep step, string[] names)
    {
        Term[] terms = [.. names.Select(name => Parse(step.Lexicon, name))];
        if (!terms.Any(term => term is AbsentTerm && step.Lexicon.Split(term.Name).Facet is { Ranges: null }))
        {
            return terms;
        }

        var known = (await KnownAsync(step).ConfigureAwait(false)).ToDictionary(term => term.Name);
        return [.. terms.Select(term => term is AbsentTerm ? known.GetValueOrDefault(term.Name, term) : term)];
    }

    /// <summary>Throws unless each term is declared, is a member of its enum, or is held by some row of the source.</summary>
    public static async Task RefuseUnknownAsync(ExploreStep step, Term[] terms)
    {
        Term[] doubtful = [.. terms.Where(term => term is ValueTerm { Value: not (Enum or bool), Facet.Ranges: null })];
        var unknown = terms.FirstOrDefault(term => term is AbsentTerm)
            ?? await FirstUnheldAsync(step, doubtful).ConfigureAwait(false);
        if (unknown is null)
        {
            return;
        }

        var known = await KnownAsync(step).ConfigureAwait(false);
        var nearest = NearestNames.To(unknown.Name, known.Select(term => term.Name));
        var suggestion = nearest.Count == 0 ? "" : $" The nearest known terms are '{string.Join("', '", nearest)}'.";
        throw new ArgumentException(
            $"The term '{NearestNames.Shortened(unknown.Name)}' is unknown: the vocabulary does not name it, "
            + $"and no row has it.{suggestion} "
            + "To get an empty answer instead, pass allowUnknownTerms: true to Explore.",
            nameof(terms));
    }

    private static Term Parse(Lexicon lexicon, string name)
    {
        var (facet, text) = lexicon.Split(name);
        var value = facet is null ? null
            : facet.Ranges is { } ranges ? ranges.NumberOf(text)
            : ValueText.TryParse(text, facet.ValueType);
        return lexicon.Named(name) ?? (value is null ? new AbsentTerm(name) : (Term)new ValueTerm(name, facet!, value));
    }

    // The database compares, so that its collation decides.
    private static async Task<Term?> FirstUnheldAsync(ExploreStep step, Term[] terms)
    {
        var held = new HashSet<int>();
        if (terms.Length > 0)
        {
            await TermMask.ReadAsync(step, step.Context.Source, terms, (mask, _) => held.UnionWith(mask.Positions()))
                .ConfigureAwait(false);
        }

        return terms.Where((_, position) => !held.Contains(position)).FirstOrDefault();
    }

    private static async Task<IEnumerable<Term>> KnownAsync(ExploreStep step) =>
        step.Lexicon.Facets.IsEmpty
            ? step.Lexicon.NamedTerms
            : (await Census.TakeAsync(step, step.Context.Source).ConfigureAwait(false))
                .Terms.Union(step.Lexicon.NamedTerms)
                .Union(step.Lexicon.Facets.SelectMany(facet => facet.Ranges?.Numbers ?? [], step.Lexicon.TermFor));
}
