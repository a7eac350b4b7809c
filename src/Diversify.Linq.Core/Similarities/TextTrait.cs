namespace Diversify.Linq.Similarities;

/// <summary>Alike by the cosine of word counts.</summary>
internal class TextTrait(Selector selector, double weight) : Trait<Bag>(weight, selector)
{
    /// <summary>The similarity of two raw values, missing ones included.</summary>
    public static double OfValues(string? a, string? b) => (BagOf(a), BagOf(b)) switch
    {
        ({ Count: 0 }, { Count: 0 }) => 1,
        ({ Count: 0 }, _) or (_, { Count: 0 }) => 0,
        var (first, second) => Cosine(first, second),
    };

    public override Bag Prepare(object? first, object? second) => BagOf((string?)first);

    public override bool IsMissing(in Bag feature) => feature.Count == 0;

    public override double Compare(in Bag a, in Bag b) => Cosine(a, b);

    private static Bag BagOf(string? text) => new(Words.Of(text ?? ""));

    private static double Cosine(Bag a, Bag b) => a.Overlap(b).Dot is > 0 and var dot ? Math.Min(1, dot / Math.Sqrt(a.SquaredLength * b.SquaredLength)) : 0;
}
