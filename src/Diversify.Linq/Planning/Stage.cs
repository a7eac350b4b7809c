namespace Diversify.Linq.Planning;

/// <summary>
/// The contract of a selection, and of any step that runs here, over candidates. Its constructor asks the layout for
/// the cells that it needs.
/// </summary>
internal abstract class Stage
{
    /// <summary>The stages for some steps. <paramref name="ofOperator"/> makes those of our own operators.</summary>
    public static List<Stage> For(
        IReadOnlyList<Step> steps, RowLayout layout, Func<MethodCallExpression, Stage> ofOperator)
    {
        var stages = new List<Stage>();
        for (var i = 0; i < steps.Count;)
        {
            var step = steps[i];
            List<Step> run = [step, .. steps.Skip(i + 1).TakeWhile(next => step.Kind == StepKind.Page ? next.Kind == StepKind.Page : next.Call.IsThenBy())];
            stages.Add(step switch
            {
                { Kind: StepKind.Ours } => ofOperator(step.Call),
                { Kind: StepKind.Page } => new PageStage(Page.Of(run)),
                _ when step.Call.IsOrdering() => new OrderStage(
                    run, layout, Page.Of(steps.Skip(i + run.Count).TakeWhile(next => next.Kind == StepKind.Page)).End),
                _ when step.Call.IsLinq("Distinct")
                    || (step.Call.IsLinq("DistinctBy") && step.Call.Arguments.Count == 2) =>
                    new DistinctStage(step, layout),
                _ => new LinqStage(step, layout),
            });
            i += step.Kind == StepKind.Page || step.Call.IsOrdering() ? run.Count : 1;
        }

        return stages;
    }

    /// <summary>The rows that some stages leave of some matches.</summary>
    public static async ValueTask<List<Row>> RunAllAsync(MatchSet matches, IReadOnlyList<Stage> stages, QueryRun run)
    {
        var startsWithStage = stages.Count > 0 && matches.IsInRankOrder;
        var rows = startsWithStage
            ? await stages[0].RunFirstAsync(matches, run).ConfigureAwait(false)
            : await matches.BestAsync(run).ConfigureAwait(false);
        foreach (var stage in stages.Skip(startsWithStage ? 1 : 0))
        {
            rows = await stage.RunAsync(rows, run).ConfigureAwait(false);
        }

        return rows;
    }

    /// <summary>Runs straight after the ranking, where a stage can ask for only the rows that matter to it.</summary>
    public virtual async ValueTask<List<Row>> RunFirstAsync(MatchSet matches, QueryRun run) =>
        await RunAsync(await matches.BestAsync(run).ConfigureAwait(false), run).ConfigureAwait(false);

    public abstract ValueTask<List<Row>> RunAsync(List<Row> rows, QueryRun run);
}

/// <summary>A run of <c>Skip</c> and <c>Take</c>.</summary>
internal sealed class PageStage(Page page) : Stage
{
    public override async ValueTask<List<Row>> RunFirstAsync(MatchSet matches, QueryRun run) =>
        Cut(await matches.BestAsync(run, page.End).ConfigureAwait(false));

    public override ValueTask<List<Row>> RunAsync(List<Row> rows, QueryRun run) => new(Cut(rows));

    private List<Row> Cut(List<Row> rows) => [.. rows.Take(page.Start..page.End)];
}

/// <summary><c>Rescaled</c>.</summary>
internal sealed class RescaleStage : Stage
{
    public override ValueTask<List<Row>> RunAsync(List<Row> rows, QueryRun run)
    {
        foreach (var (row, score) in rows.Zip(Strategies.Selection.Rescale([.. rows.Select(row => row.Score)])))
        {
            row.Score = score;
        }

        return new(rows);
    }
}
