using Diversify.Linq.Similarities;
using static System.FormattableString;

namespace Diversify.Linq;

// How a similarity reads in logs and debuggers.
public sealed partial class Similarity<T>
{
    /// <summary>The attributes, such as <c>Mean of Number(Price, tolerance: 150000, weight: 2), Category(City)</c>. Weights of 1 are left out.</summary>
    public override string ToString() => Traits.Traits.Length == 0
        ? "No attributes"
        : $"{(Traits.ByMinimum ? "Minimum" : "Mean")} of {string.Join(", ", Traits.Traits.Select(Describe))}";

    private static string Describe(Trait trait)
    {
        var type = trait.Selectors[0].Expression.ReturnType;
        var (kind, tolerance) = trait switch
        {
            NumberTrait time when NumberLine.IsTime(Nullable.GetUnderlyingType(type) ?? type) => ("Date", $", tolerance: {Duration(time.Tolerance)}"),
            NumberTrait number => ("Number", Invariant($", tolerance: {number.Tolerance}")),
            PlaceTrait place => ("Place", Invariant($", toleranceKm: {place.ToleranceKm}")),
            CategoryTrait => ("Category", ""),
            TopicTrait => ("Topic", ""),
            TextTrait => ("Text", ""),
            TagsTrait => ("Tags", ""),
            VectorTrait => ("Vector", ""),
            _ => ("Custom", ""),
        };
        return $"{kind}({trait.Name}{tolerance}{(trait.Weight == 1 ? "" : Invariant($", weight: {trait.Weight}"))})";
    }

    private static string Duration(double microseconds) => microseconds switch
    {
        >= 2 * TimeSpan.MicrosecondsPerDay => Invariant($"{microseconds / TimeSpan.MicrosecondsPerDay:0.##} days"),
        >= 2 * TimeSpan.MicrosecondsPerHour => Invariant($"{microseconds / TimeSpan.MicrosecondsPerHour:0.##} h"),
        _ => Invariant($"{microseconds / TimeSpan.MicrosecondsPerSecond} s"),
    };
}
