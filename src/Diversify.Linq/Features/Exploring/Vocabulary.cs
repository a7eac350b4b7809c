using Diversify.Linq.Exploring;

namespace Diversify.Linq;

/// <summary>Starts a <see cref="Vocabulary{T}"/>.</summary>
public static class Vocabulary
{
    /// <summary>A vocabulary without terms, to add to.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    public static Vocabulary<T> For<T>() => new(new Lexicon(Expression.Parameter(typeof(T), "row"), [], []));
}
