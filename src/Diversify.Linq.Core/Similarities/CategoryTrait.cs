using System.Collections;

namespace Diversify.Linq.Similarities;

/// <summary>Alike when equal. Null is a category like any other, and arrays and lists are equal by content.</summary>
internal sealed class CategoryTrait(
    Selector selector, double weight) : Trait<(object? Value, int Hash)>(weight, selector)
{
    public override (object? Value, int Hash) Prepare(object? first, object? second) =>
        (first, first is IEnumerable items and not string ? HashOf(items) : first?.GetHashCode() ?? 0);

    public override bool IsMissing(in (object? Value, int Hash) feature) => false;

    public override double Compare(in (object? Value, int Hash) a, in (object? Value, int Hash) b) =>
        a.Hash == b.Hash && (Equals(a.Value, b.Value) || HaveSameItems(a.Value, b.Value)) ? 1 : 0;

    private static int HashOf(IEnumerable items) => items.Cast<object?>().Aggregate(0, HashCode.Combine);

    private static bool HaveSameItems(object? a, object? b) =>
        (a, b) is (IEnumerable first and not string, IEnumerable second)
            && first.Cast<object?>().SequenceEqual(second.Cast<object?>());
}
