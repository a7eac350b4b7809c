using System.Numerics;

namespace Diversify.Linq.Expressions;

/// <summary>Lists of parameters are padded to a power of two, so that few SQL texts serve every length.</summary>
internal static class Padding
{
    public static int SizeFor(int count) => (int)BitOperations.RoundUpToPowerOf2((uint)count);

    /// <summary>The items, then the last one repeated.</summary>
    public static List<TItem> Padded<TItem>(this IReadOnlyList<TItem> items, int atLeast = 0) =>
        [.. Enumerable
            .Range(0, Math.Max(atLeast, SizeFor(items.Count)))
            .Select(i => items[Math.Min(i, items.Count - 1)])];
}
