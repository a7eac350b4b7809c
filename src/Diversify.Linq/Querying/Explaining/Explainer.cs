using Diversify.Linq.Examples;
using Diversify.Linq.Querying;
using Diversify.Linq.Searching;
using Diversify.Linq.Shaping;
using Diversify.Linq.Strategies;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Explaining;

/// <summary>Runs a ranked query while recording it, then measures its answer.</summary>
internal static class Explainer<T>
{
    // Diversity is a mean over all pairs.
    public const int MostRowsMeasured = 5_000;

    private static readonly IndexProblem OtherSource = new(
        SearchIndexState.Blocked, "serves only the filtered entities of its table", "Project, join and page after the operators.");

    private static readonly IndexProblem NotForMemory = new(
        SearchIndexState.Blocked,
        "leaves to SQL a filter by score, and an order that is not by plain numbers or has no page",
        "Use alpha in place of the filter, or sort by a column and call Take.");

    public static async Task<Explanation<Scored<T>>> ExplainAsync(
        PlanProvider provider, Expression query, CancellationToken cancellationToken)
    {
        var plan = (RowPlan<T>)provider.Plan(query, byRows: true);
        if (plan.Shape.Tail is [var other, ..])
        {
            throw new NotSupportedException(
                $"ExplainAsync cannot follow {other.Method.Name}. Call it on the ranked or selected rows.");
        }

        var selection = plan.Stages.OfType<SelectingStage>().FirstOrDefault();
        var ranking = ExampleOperators.Find<T>(query);
        var examples = ranking is null ? null : ExampleOperators.SetOf<T>(ranking);

        var features =
            (examples?.Similarity ?? (selection is null ? DefaultSimilarity.Find<T>() : null)) is { } similarity
            ? new RowFeatures(similarity.Traits, plan.Ranker.Layout, examples?.Examples.Cast<object>())
            : null;
        // Where SQL gives the whole answer, one statement does here too, as it would without the report.
        var layout = plan.Matches is not (ShapedMatches or MemoryMatches) && plan.Ranker is SqlFormulaRanker
            && plan.Stages.Count == 0 && !plan.Ranker.Layout.HasIncludes
            ? plan.Ranker.Layout
            : plan.Ranker.Layout.ForWinners();
        layout.HoldsAnswer = true;
        var (item, breakdown) = (layout.Add(layout.Source.Item), plan.Matches.Breakdown(layout));

        using var run = provider.StartRun(plan.Description, isAsync: true, cancellationToken);
        var (rows, recording) = await run.RecordAsync(() =>
            layout == plan.Ranker.Layout
                ? plan.ChooseAsync(run)
                : plan.LoaderFor(run).LoadAsync(layout)).ConfigureAwait(false);

        var usedMemory = run.IndexUsed == MemoryIndex.Kind;
        var advice = plan.Ranker is LevelRanker ranker && !usedMemory ? ranker.Advice ?? Advice(ranker.WantedIndex) : null;
        var ofMemory = usedMemory ? null
            : run.MemoryAdvice ?? MemoryIndex.Of(layout.Source)?.Describe(MemoryIndex.For(layout.Source) is null ? OtherSource : NotForMemory);
        advice = ofMemory is null ? advice : $"{ofMemory} {advice}".TrimEnd();
        var measured = plan.Ranker.Layout.HasIncludes ? await plan.ChooseAsync(run).ConfigureAwait(false) : rows;
        var top = selection is null
            ? measured
            : selection.TopRows ?? await plan.Matches.BestAsync(run, selection.K).ConfigureAwait(false);
        foreach (var page in plan.Stages.SkipWhile(stage => stage != selection).OfType<PageStage>())
        {
            top = await page.RunAsync(top, run).ConfigureAwait(false);
        }

        var cover = selection as CoverStage<T>;
        var eta = cover?.Eta ?? ((CoverExamplesStrategy)Strategy.CoverExamples()).Eta;
        var coverage = ranking is not null && ExampleOperators.IsByExample(ranking)
            ? (await (cover?.Features ?? features!).ResemblingAsync(measured, eta, run).ConfigureAwait(false))
                .ConvertAll(list => list.Count)
            : null;
        double? DiversityOf(List<Row> some) =>
            some.Count > MostRowsMeasured ? null : selection?.Diversity(some) ?? features?.MeanDistance(some);
        return new Explanation<Scored<T>>
        {
            Plan = plan.Description,
            Rows = rows.ConvertAll(row => new Scored<T>((T)row.Cells[item]!, row.Score)),
            Scores = rows.ConvertAll(row => row.Score),
            Breakdowns = [.. (plan.Ranker is SqlFormulaRanker ? rows : measured).Select(breakdown)],
            Statements = recording.Statements,
            RowsRead = recording.RowsRead,
            Elapsed = recording.Elapsed,
            MeanScore = MeanScore(rows),
            TopKMeanScore = MeanScore(top),
            Diversity = DiversityOf(measured),
            TopKDiversity = DiversityOf(top),
            IsProvenOptimal = selection?.ProvenOptimal ?? true,
            UncoveredExamples =
                [.. (coverage ?? []).Index().Where(example => example.Item == 0).Select(example => example.Index)],
            CoverageImbalance = coverage is null ? null : CoverRounds.Imbalance(coverage, selection?.K ?? rows.Count),
            IndexAdvice = advice,
            UsedMemoryIndex = usedMemory,
            Words = plan.Ranker is SearchRanker search ? await search.WordsAsync().ConfigureAwait(false) : [],
        };
    }

    private static double MeanScore(List<Row> rows) => rows.Count == 0 ? 0 : rows.Average(row => row.Score);

    private static string? Advice(IReadOnlyList<IProperty> properties)
    {
        if (properties.Count == 0)
        {
            return null;
        }

        // Of the types in a hierarchy, only the most derived has all the properties.
        var owner = properties.Select(property => property.DeclaringType)
            .Aggregate((a, b) => a.IsAssignableFrom(b) ? b : a);
        var usable = properties.Where(property => property.DeclaringType.IsAssignableFrom(owner)).ToList();
        var columns = usable.Exists(property => property.IsShadowProperty())
            ? string.Join(", ", usable.Select(property => $"\"{property.Name}\""))
            : usable is [var only] ? $"x => x.{only.Name}"
            : $"x => new {{ {string.Join(", ", usable.Select(property => $"x.{property.Name}"))} }}";
        return $"An index would let this query read fewer rows. On {owner.ShortName()}, add HasIndex({columns}).";
    }
}
