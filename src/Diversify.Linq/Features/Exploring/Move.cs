using System.Runtime.Serialization;
using System.Text.Json.Serialization;
using Diversify.Linq.Exploring;

namespace Diversify.Linq;

/// <summary>One step from a concept to a neighbouring one. It serialises as terms and counts.</summary>
/// <typeparam name="T">The type of the rows.</typeparam>
public sealed class Move<T>
{
    private readonly Concept<T> _wider;
    private readonly Term _changedTerm;
    private readonly bool _narrower;

    internal Move(Concept<T> origin, Concept<T> target, Neighbour neighbour, bool narrower)
    {
        _wider = narrower ? origin : target;
        _changedTerm = neighbour.ChangedTerms[0];
        _narrower = narrower;
        Target = target;
        ChangedTerms = Term.NamesOf(neighbour.ChangedTerms);
        ChangedCount = neighbour.ChangedCount;
    }

    /// <summary>The concept reached. It has at least one row.</summary>
    public Concept<T> Target { get; }

    /// <summary>The terms added by refining or lost by enlarging, in ordinal order.</summary>
    public IReadOnlySet<string> ChangedTerms { get; }

    /// <summary>The number of rows lost by refining or gained by enlarging: at least 1.</summary>
    public int ChangedCount { get; }

    /// <summary>A query for the rows lost by refining or gained by enlarging.</summary>
    [JsonIgnore]
    [IgnoreDataMember]
    public IQueryable<T> ChangedItems => _wider.ItemsWithout(_changedTerm); // Between neighbours, any one changed term tells the rows apart.

    /// <summary>The change and the rows it leads to, such as <c>+abs +airbag (12)</c>.</summary>
    public override string ToString() =>
        $"{string.Join(' ', ChangedTerms.Select(term => (_narrower ? "+" : "-") + term))} ({Target.Count})";
}
