using Diversify.Linq.Exploring;

namespace Diversify.Linq;

/// <summary>Rows seen through a <see cref="Vocabulary{T}"/>. Make one with <see cref="ExploreExtensions.Explore"/>.</summary>
/// <typeparam name="T">The type of the rows.</typeparam>
public sealed class Exploration<T>
{
    private readonly FormalContext _context;
    private readonly bool _allowUnknownTerms;

    internal Exploration(FormalContext context, bool allowUnknownTerms)
    {
        _context = context;
        _allowUnknownTerms = allowUnknownTerms;
    }

    /// <summary>Finds the rows that have all the terms, and every term that those rows share.</summary>
    /// <param name="terms">Term names, such as an earlier concept's <see cref="Concept{T}.Terms"/>. None asks for all rows.</param>
    /// <param name="cancellationToken">Stops the statements.</param>
    /// <exception cref="ArgumentException">A term is unknown. The message suggests the nearest known ones.</exception>
    public Task<Concept<T>> QueryAsync(IEnumerable<string> terms, CancellationToken cancellationToken = default)
    {
        string[] names = [.. Check.NoNulls(terms).Distinct()];
        return names.Length <= ExploreLimits.TermsAtOnce
            ? FindAsync(names, cancellationToken)
            : throw new ArgumentException(
                $"A query holds at most {ExploreLimits.TermsAtOnce} terms, and this one has {names.Length}. "
                + "Ask for fewer.",
                nameof(terms));
    }

    private async Task<Concept<T>> FindAsync(string[] names, CancellationToken cancellationToken)
    {
        using var step = new ExploreStep(_context, "Query", cancellationToken);
        var asked = await TermLookup.ResolveAsync(step, names).ConfigureAwait(false);
        var (count, shared) = await SharedTerms.FindAsync(step, asked).ConfigureAwait(false);
        if (count > 0)
        {
            return new(_context, shared, count);
        }

        if (!_allowUnknownTerms)
        {
            await TermLookup.RefuseUnknownAsync(step, asked).ConfigureAwait(false);
        }

        return new(_context, asked, 0);
    }
}
