using System.Globalization;

namespace Diversify.Linq;

/// <summary>A row, and what it gives up of a wish.</summary>
/// <typeparam name="T">The type of the row.</typeparam>
/// <param name="Item">The row.</param>
/// <param name="Score">The share of the conditions that it meets; 1 for a full match.</param>
/// <param name="Unmet">The conditions that it fails, such as <c>Price &lt; 9000</c>, in the wish's order.</param>
public sealed record Relaxed<T>(T Item, double Score, IReadOnlyList<string> Unmet)
{
    // EF sees through a constructor whose parameters are named as the properties, but not through an initialiser.
    internal Relaxed(T Item, double Score, IReadOnlyList<string> Unmet, IReadOnlyList<Miss> Misses)
        : this(Item, Score, Unmet) => this.Misses = Misses;

    /// <summary>
    /// Each comparison of a number, date or time with a value that the row fails, in the wish's order. Other unmet
    /// conditions have no size, and are only in <see cref="Unmet"/>.
    /// </summary>
    public IReadOnlyList<Miss> Misses { get; init; } = [];

    /// <summary>Compares the items, the scores and the contents of <see cref="Unmet"/>.</summary>
    /// <param name="other">The row to compare with.</param>
    public bool Equals(Relaxed<T>? other) =>
        other is not null && EqualityComparer<T>.Default.Equals(Item, other.Item) && Score.Equals(other.Score)
            && Unmet.SequenceEqual(other.Unmet);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Item, Score);

    /// <inheritdoc/>
    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"Relaxed {{ Item = {Item}, Score = {Score}, Unmet = [{string.Join(", ", Unmet)}] }}");
}
