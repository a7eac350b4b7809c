using System.Collections.Immutable;
using Diversify.Linq.Exploring;

namespace Diversify.Linq;

/// <summary>Which terms matter more than which, closed under transitivity. Immutable and thread-safe.</summary>
/// <remarks>A name that is no term of the rows at hand has no effect.</remarks>
public sealed class TermPreferences
{
    private readonly ImmutableDictionary<string, ImmutableSortedSet<string>> _stated;
    private readonly ImmutableHashSet<string> _terms;

    /// <summary>No preferences, to add to.</summary>
    public TermPreferences()
        : this(ImmutableDictionary<string, ImmutableSortedSet<string>>.Empty, [])
    {
    }

    private TermPreferences(
        ImmutableDictionary<string, ImmutableSortedSet<string>> stated, ImmutableHashSet<string> terms)
    {
        _stated = stated;
        _terms = terms;
    }

    /// <summary>Returns these preferences and some more.</summary>
    /// <param name="term">The preferred term.</param>
    /// <param name="over">The terms that it is preferred to.</param>
    /// <exception cref="ArgumentException">The preferences would form a cycle. The message lists its terms.</exception>
    public TermPreferences Prefer(string term, params string[] over)
    {
        ArgumentNullException.ThrowIfNull(term);
        var lesser = Check.NoNulls(over);
        if (lesser.Length == 0)
        {
            throw new ArgumentException($"Name at least one term that '{term}' is preferred to.", nameof(over));
        }

        var terms = _terms.Add(term).Union(lesser);
        if (terms.Count > ExploreLimits.TermsAtOnce)
        {
            throw new ArgumentException(
                $"Preferences name at most {ExploreLimits.TermsAtOnce} terms. Leave out those that matter least.",
                nameof(over));
        }

        var reachedFrom = Reach(lesser);
        if (reachedFrom.ContainsKey(term))
        {
            var cycle = new Stack<string>();
            for (var link = term; link is not null; link = reachedFrom[link])
            {
                cycle.Push(link);
            }

            throw new ArgumentException(
                $"The preferences form a cycle: {term} > {string.Join(" > ", cycle)}. Remove one of them.",
                nameof(over));
        }

        return new(_stated.SetItem(term, StatedBelow(term).Union(lesser)), terms);
    }

    /// <summary>For each term that is preferred to some other, all that it is preferred to, directly or not.</summary>
    internal Dictionary<string, HashSet<string>> Closure() =>
        _stated.ToDictionary(entry => entry.Key, entry => Reach(entry.Value).Keys.ToHashSet());

    private ImmutableSortedSet<string> StatedBelow(string term) =>
        _stated.GetValueOrDefault(term) ?? ImmutableSortedSet.Create<string>(StringComparer.Ordinal);

    /// <summary>A breadth-first search downwards, which gives each term reached with the one before it.</summary>
    private Dictionary<string, string?> Reach(IEnumerable<string> starts)
    {
        var reachedFrom = starts.Distinct().ToDictionary(start => start, string? (_) => null);
        var open = new Queue<string>(reachedFrom.Keys);
        while (open.TryDequeue(out var term))
        {
            foreach (var lesser in StatedBelow(term))
            {
                if (reachedFrom.TryAdd(lesser, term))
                {
                    open.Enqueue(lesser);
                }
            }
        }

        return reachedFrom;
    }
}
