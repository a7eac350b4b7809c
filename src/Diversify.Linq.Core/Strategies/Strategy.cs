using Diversify.Linq.Strategies;

namespace Diversify.Linq;

/// <summary>A rule for choosing k rows that score well and differ from each other.</summary>
/// <remarks>
/// Take one from the static methods, or derive from this class and override <see cref="Choose"/>.
/// The built-in strategies are immutable, thread-safe and deterministic.
/// </remarks>
public abstract partial class Strategy
{
    /// <summary>The most candidates that the strategy accepts.</summary>
    internal int CandidateLimit { get; private protected set; } = int.MaxValue;

    /// <summary>Whether, for a k above 1, the rule finds rank order from the scores itself.</summary>
    internal bool AcceptsAnyOrder { get; private set; }

    /// <summary>Whether its picks can show that no lower candidate would be picked.</summary>
    internal bool StopsEarly { get; private set; }

    /// <summary>The same strategy, accepting up to this many candidates and refusing more.</summary>
    /// <remarks>Pairwise strategies start with a limit of 10,000, because their cost is quadratic. The others have none.</remarks>
    /// <param name="limit">The most candidates to accept.</param>
    public Strategy WithCandidateLimit(int limit)
    {
        var copy = (Strategy)MemberwiseClone();
        copy.CandidateLimit = Check.AtLeastOne(limit);
        return copy;
    }

    /// <summary>The strategy's name and settings, such as <c>Mmr(diversity: 0.3)</c>.</summary>
    public override string ToString() => GetType().Name;

    internal Exception TooManyCandidates() => new InvalidOperationException(FormattableString.Invariant(
        $"{this} accepts at most {CandidateLimit:N0} candidates and was given more. Add Take(n) or a higher alpha before Diversify, or raise the limit with WithCandidateLimit(n)."));

    internal virtual Picks Pick(Candidates candidates, int k, CancellationToken cancellationToken) =>
        new([.. Choose(candidates, k, cancellationToken) ?? throw new InvalidOperationException($"{this} returned null. Return the chosen rows' numbers.")], ProvenOptimal: false);

    /// <summary>Chooses the rows.</summary>
    /// <param name="candidates">The rows to choose from, numbered in rank order.</param>
    /// <param name="k">How many to choose: at least 1, and never more than there are candidates.</param>
    /// <param name="cancellationToken">Asks the strategy to stop.</param>
    /// <returns>The numbers of at most <paramref name="k"/> different candidates, in the order in which to return them.</returns>
    protected abstract IReadOnlyList<int> Choose(Candidates candidates, int k, CancellationToken cancellationToken);
}
