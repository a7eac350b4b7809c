namespace Diversify.Linq.Planning;

/// <summary>A ranking after some stages, such as <c>Take</c> or <c>Rescaled</c>.</summary>
internal sealed class StagedRanker(Ranker inner, IReadOnlyList<Stage> stages) : WrappingRanker(inner)
{
    public override bool IsInRankOrder => false;

    public override double Lowest => double.NegativeInfinity;

    public override ValueTask<List<Row>> ReadAsync(
        QueryRun run, int count = Page.All, double floor = double.NegativeInfinity) =>
        Stage.RunAllAsync(Inner, stages, run);
}
