namespace Diversify.Linq.Similarities;

/// <summary>A similarity without its row type: the attributes, and how they combine.</summary>
internal sealed class TraitSet
{
    public TraitSet(Trait[] traits, bool byMinimum)
    {
        Traits = traits;
        ByMinimum = byMinimum;
        Weights = [.. traits.Select(trait => trait.Weight)];
        TotalWeight = Weights.Sum();
        Selectors = [.. traits.SelectMany(trait => trait.Selectors)];
        AreFlags = FlagRows.Serve(traits, byMinimum);
        DependsOnCandidates = Array.Exists(traits, trait => trait is TopicTrait);
    }

    public Trait[] Traits { get; }

    public bool ByMinimum { get; }

    /// <summary>Whether rows can be compared as <see cref="FlagRows"/>.</summary>
    public bool AreFlags { get; }

    /// <summary>Whether every candidate has a say in how alike two are, so a selection must read all.</summary>
    public bool DependsOnCandidates { get; }

    /// <summary>As given. Sums are divided by <see cref="TotalWeight"/> last, so equal rows score exactly 1.</summary>
    public double[] Weights { get; }

    public double TotalWeight { get; }

    /// <summary>Every attribute's selectors, in order.</summary>
    public Selector[] Selectors { get; }

    /// <summary>Combines one similarity for each attribute.</summary>
    public double Combine(ReadOnlySpan<double> similarities)
    {
        var combined = ByMinimum ? 1.0 : 0.0;
        for (var i = 0; i < similarities.Length; i++)
        {
            combined = ByMinimum ? Math.Min(combined, similarities[i]) : combined + (Weights[i] * similarities[i]);
        }

        return ByMinimum ? combined : combined / TotalWeight;
    }

    /// <summary>A table over rows in hand.</summary>
    public FeatureTable TableOf<T>(IReadOnlyList<T> items) =>
        new(this, items.Count, (row, selector) => Selectors[selector].Read(items[row]!));
}
