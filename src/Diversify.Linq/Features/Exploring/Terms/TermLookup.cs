using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>Turns the names that a caller asks for into terms, and refuses those that are unknown.</summary>
internal static class TermLookup
{
    /// <summary>Reads no rows, unless a value such as a date has to be found by its text.</summary>
    public static async Task<Term[]> ResolveAsync(ExploreStep step, string[] names)
    {
        Term[] terms = [.. names.Select(name => Parse(step, name))];
        if (!terms.Any(term => term is AbsentTerm && step.Lexicon.Split(term.Name).Facet is { Ranges: null, IsFlat: true }))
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

    private static Term Parse(ExploreStep step, string name)
    {
        var (facet, text) = step.Lexicon.Split(name);
        var value = facet is not { IsFlat: true } ? null
            : facet.Ranges is { } ranges ? ranges.NumberOf(text)
            : IsToldByText(facet.ValueType.NonNullable()) ? new ValueText(facet, step.Rows.Writer.Schema).Parse(text)
            : null;
        var isValue = value is Enum ? Enum.IsDefined(value.GetType(), value) : value is not null;
        return step.Lexicon.Named(name) ?? (isValue ? new ValueTerm(name, facet!, value!) : (Term)new AbsentTerm(name));
    }

    // Any other value may be stored in a form that its text does not show, so it is taken from the rows.
    private static bool IsToldByText(Type type) => type.IsEnum || type == typeof(Guid)
        || Type.GetTypeCode(type) is TypeCode.String or TypeCode.Boolean or TypeCode.Int32 or TypeCode.Int64;

    // The database compares, so that its collation decides.
    private static async Task<Term?> FirstUnheldAsync(ExploreStep step, Term[] terms)
    {
        var held = new HashSet<int>();
        if (terms.Length > 0)
        {
            var byTerms = new Grouping { Mask = step.Context.MaskOf(terms) };
            await step.Rows.GroupAsync(byTerms, group => held.UnionWith(group.Mask.Positions())).ConfigureAwait(false);
        }

        return terms.Where((_, position) => !held.Contains(position)).FirstOrDefault();
    }

    private static async Task<IEnumerable<Term>> KnownAsync(ExploreStep step) =>
        step.Lexicon.Facets.IsEmpty
            ? step.Lexicon.NamedTerms
            : (await TermCounts.OfAsync(step, step.Rows).ConfigureAwait(false)).Held
                .Select(count => count.Term)
                .Union(step.Lexicon.NamedTerms)
                .Union(step.Lexicon.Facets.SelectMany(facet => facet.Ranges?.Numbers ?? [], step.Lexicon.TermFor));
}
