namespace Diversify.Linq.Relaxing;

/// <summary>Finds the floor from the k best rows, reads every row above it, and makes the <see cref="GreedyChoice"/> among them.</summary>
internal sealed class GreedySearch(RelaxSettings settings) : RelaxSearch(settings)
{
    public override async ValueTask<List<Pick>> ChooseAsync(NearMissReader reader, CancellationToken cancellationToken)
    {
        var best = await reader.BestAsync(Wish.MostMisses, K).ConfigureAwait(false);
        var rows = best.Count < K
            ? best
            : await reader.BestAsync(Floor(best[^1].Misses), Page.All).ConfigureAwait(false);
        return PicksOf(GreedyChoice.From(rows, K, Objective, cancellationToken));
    }

    public override Expression FirstStatement(RelaxStatements statements, RowLayout layout) =>
        statements.Best(Wish.MostMisses, K, layout);
}
