namespace Diversify.Linq;

/// <summary>Guided narrowing and widening of a query.</summary>
public static class ExploreExtensions
{
    /// <summary>Looks at the rows through a vocabulary. Nothing runs until <see cref="Exploration{T}.QueryAsync"/>.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">An EF Core query, or a list's <c>AsQueryable()</c>.</param>
    /// <param name="vocabulary">The terms that a query may ask for.</param>
    /// <param name="allowUnknownTerms">
    /// Whether a term that is neither declared nor held by a row gives an empty answer instead of an error. It suits
    /// terms from a URL, which may outlive the last row that had them.
    /// </param>
    public static Exploration<T> Explore<T>(
        this IQueryable<T> source, Vocabulary<T> vocabulary, bool allowUnknownTerms = false)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(vocabulary);
        return source.Expression.IsPlanned()
            ? throw new ArgumentException(
                "Explore comes before ranking: explore the rows, then rank Items. "
                + "A fuzzy condition can be a Where or a term.",
                nameof(source))
            : new(new(source, vocabulary.Lexicon), allowUnknownTerms);
    }
}
