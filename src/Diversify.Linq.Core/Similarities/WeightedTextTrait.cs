namespace Diversify.Linq.Similarities;

/// <summary>Alike by the cosine of weighted word counts. Words that have no weight are left out.</summary>
internal sealed class WeightedTextTrait(
    Selector selector, Dictionary<string, (int Id, double Weight)> weights, double weight)
    : Trait<WeightedWords?>(weight, selector)
{
    public override WeightedWords? Prepare(object? first, object? second) =>
        Words.Of((string?)first ?? "") is [_, ..] words ? new(words, weights) : null;

    public override bool IsMissing(in WeightedWords? feature) => feature is null;

    public override double Compare(in WeightedWords? a, in WeightedWords? b) => a!.Cosine(b!);
}
