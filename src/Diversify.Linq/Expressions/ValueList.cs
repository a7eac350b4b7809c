using System.Collections;

namespace Diversify.Linq.Expressions;

/// <summary>Several values that are equal together, such as a composite key. Arrays and lists compare by content.</summary>
internal readonly record struct ValueList(object?[] Values)
{
    public bool Equals(ValueList other) => AreEqual(Values, other.Values);

    public override int GetHashCode() => HashOf(Values);

    private static bool AreEqual(object? left, object? right) => (left, right) switch
    {
        (object?[] first, object?[] second) => first.AsSpan().SequenceEqual(second, Comparer.Instance),
        (IEnumerable first and not string, IEnumerable second) =>
            first.Cast<object?>().SequenceEqual(second.Cast<object?>(), Comparer.Instance),
        _ => Equals(left, right),
    };

    private static int HashOf(object? value)
    {
        if (value is not IEnumerable values || value is string)
        {
            return value?.GetHashCode() ?? 0;
        }

        var hash = 0;
        foreach (var element in values)
        {
            hash = HashCode.Combine(hash, HashOf(element));
        }

        return hash;
    }

    private sealed class Comparer : IEqualityComparer<object?>
    {
        public static readonly Comparer Instance = new();

        bool IEqualityComparer<object?>.Equals(object? x, object? y) => AreEqual(x, y);

        public int GetHashCode(object? value) => HashOf(value);
    }
}
