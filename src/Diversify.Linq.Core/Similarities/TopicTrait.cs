using System.Runtime.InteropServices;

namespace Diversify.Linq.Similarities;

/// <summary>A text whose words are weighted once a selection's candidates are known. Until then, plain text.</summary>
internal sealed class TopicTrait(Selector selector, double weight) : TextTrait(selector, weight)
{
    /// <summary>The attribute, with each word weighted by ln(texts / texts that hold it).</summary>
    public WeightedTextTrait Among(IEnumerable<string?> texts, CancellationToken cancellationToken)
    {
        var holders = new Dictionary<string, (int Count, int Last)>();
        var total = 0;
        foreach (var text in texts)
        {
            cancellationToken.ThrowIfCancellationRequested();
            total++;
            foreach (var word in Words.Of(text ?? ""))
            {
                ref var seen = ref CollectionsMarshal.GetValueRefOrAddDefault(holders, word, out _);
                seen = seen.Last == total ? seen : (seen.Count + 1, total);
            }
        }

        // A word that one text holds links it to no other, and a word that all hold weighs 0.
        var weights = new Dictionary<string, (int Id, double Weight)>();
        foreach (var (word, (count, _)) in holders.Where(entry => entry.Value.Count > 1 && entry.Value.Count < total))
        {
            weights.Add(word, (weights.Count, Math.Log((double)total / count)));
        }

        return new(Selectors[0], weights, Weight);
    }
}
