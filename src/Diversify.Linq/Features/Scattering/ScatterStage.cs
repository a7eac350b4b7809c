using Diversify.Linq.Strategies;

namespace Diversify.Linq.Scattering;

/// <summary>What every <c>ScatteredOn</c> shares: only rows within <c>maxLoss</c> of the k-th score can matter.</summary>
internal abstract class ScatterStage(int k, double maxLoss) : SelectingStage(k)
{
    protected double MaxLoss { get; } = maxLoss;

    /// <summary>The best rows to read first. They are often all that matter.</summary>
    protected Demand FirstDemand => new(Page.Saturated((3L * K) + 12));

    public static ScatterStage For<T>(MethodCallExpression call, RowLayout layout)
    {
        var (k, maxLoss) = (call.Argument<int>(2), call.Argument<double>(3));
        return call.Arguments[1] switch
        {
            ConstantExpression { Value: Similarity<T> similarity } =>
                new SimilarityScatterStage(
                    k, maxLoss, call.Argument<ScatterSearch>(4), new RowFeatures(similarity.Traits, layout)),
            ConstantExpression { Value: IEnumerable<LambdaExpression> levels } =>
                new KeyScatterStage(k, maxLoss, new Levels(levels, layout)),
            var key => new KeyScatterStage(k, maxLoss, new Levels([key.AsLambda()!], layout)),
        };
    }

    /// <summary>The lowest score that can matter, if rows beyond a reading may reach it.</summary>
    protected double? FloorBeyond(List<Row> best, Reading reading)
    {
        Selection.CheckScores(ScoresOf(best));
        if (reading.IsAll)
        {
            return null;
        }

        var floor = best[K - 1].Score - MaxLoss - (2 * Threshold.Slack);
        return best[^1].Score >= floor ? floor : null;
    }
}
