namespace Playground.Views;

/// <summary>The two things that a selection trades against each other.</summary>
internal sealed record Measures(double MeanScore, double Diversity)
{
    /// <summary>
    /// Selects the picks again, which lets the library measure them as its strategies do. <c>Topic</c> weights words
    /// by all the candidates, so it needs them as <paramref name="among"/>.
    /// </summary>
    public static async Task<Measures> OfAsync<T>(
        IReadOnlyList<Scored<T>> picks, Similarity<T> alike, List<Scored<T>>? among, CancellationToken cancellation)
    {
        var strategy = among is null ? Strategy.Mmr(0) : new Given([.. picks.Select(pick => among.IndexOf(pick))]);
        var explanation = await (among ?? picks).AsQueryable()
            .Diversify(Math.Max(1, picks.Count), strategy, alike)
            .ExplainAsync(cancellation);
        return new(explanation.MeanScore, explanation.Diversity ?? 0);
    }

    /// <summary>DivDB's objective, F.</summary>
    public double Objective(double diversity) => ((1 - diversity) * MeanScore) + (diversity * Diversity);

    private sealed class Given(int[] rows) : Strategy
    {
        protected override IReadOnlyList<int> Choose(
            Candidates candidates, int k, CancellationToken cancellationToken) => rows;
    }
}
