namespace Diversify.Linq.Shaping;

/// <summary>Turns <c>Boost</c> and <c>AtMostPer</c> into sets of matches, so that what follows them can still read little.</summary>
internal static class ShapingSteps
{
    /// <summary>
    /// Moves filters on the item, and tie-breakers, in front of the first boosts, where the ranking applies them. After
    /// <c>Fuzzy</c> those boosts become part of its formula.
    /// </summary>
    public static QueryShape Arrange(QueryShape shape, QuerySource source)
    {
        if (!shape.Steps.Any(IsBoost))
        {
            return shape;
        }

        List<Step> first = [.. shape.Steps.TakeWhile(step => IsBoost(step) || step.Kind == StepKind.ThenBy
            || (step.Kind == StepKind.Filter && RowLambda.OverItem(step.Lambda, source.Item) is not null))];
        var (boosts, folds) = (first.FindAll(IsBoost), shape.Ranking?.Method.Name == "Fuzzy");
        return shape with
        {
            Boosts = folds ? boosts : [],
            TieBreakers = [.. first.Where(step => step.Kind == StepKind.ThenBy), .. shape.TieBreakers],
            Steps =
            [
                .. first.Where(step => step.Kind == StepKind.Filter),
                .. folds ? [] : boosts,
                .. shape.Steps.Skip(first.Count),
            ],
        };
    }

    /// <summary>The matches after the last of those operators, and the steps that are left.</summary>
    public static (MatchSet Matches, List<Step> Steps) Apply(
        MatchSet matches, List<Step> steps, QueryShape shape, Func<List<Step>, List<Stage>> stagesOf)
    {
        while (steps.FindIndex(step => IsBoost(step) || IsCap(step)) is >= 0 and var next)
        {
            var (step, before) = (steps[next], WithFilters(steps[..next]));
            matches = before.Count == 0 ? matches : new StagedMatches(matches, stagesOf(before));
            steps = steps[(next + 1)..];
            if (IsCap(step))
            {
                matches = new CappedMatches(matches, step.Call);
                continue;
            }

            // For rows that are read whole, tie-breakers are a stage, which must run again.
            var areWhole = matches.Layout.HoldsItems;
            List<Step> ties = [.. steps.TakeWhile(tie => tie.Kind == StepKind.ThenBy), .. shape.TieBreakers];
            matches = new BoostedMatches(matches, step.Call, ties);
            steps = [.. areWhole ? ties : [], .. steps.Skip(ties.Count - shape.TieBreakers.Count)];
        }

        var rest = matches is ShapedMatches ? WithFilters(steps) : steps;
        return (matches, rest);

        List<Step> WithFilters(List<Step> some)
        {
            for (; matches.IsInRankOrder && some is [{ Kind: StepKind.Filter } filter, ..]; some = some[1..])
            {
                matches = new FilteredMatches(matches, stagesOf([filter])[0]);
            }

            return some;
        }
    }

    private static bool IsBoost(Step step) => step is { Kind: StepKind.Ours, Call.Method.Name: "Boost" };

    private static bool IsCap(Step step) => step is { Kind: StepKind.Ours, Call.Method.Name: "AtMostPer" };
}
