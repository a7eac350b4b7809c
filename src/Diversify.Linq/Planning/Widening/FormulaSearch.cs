namespace Diversify.Linq.Planning;

/// <summary>A <see cref="BoundedSearch"/> for a ranking that SQL scores.</summary>
internal sealed class FormulaSearch(RankedSql sql, AccessPathPlanner paths) : ILevelReader
{
    // Past this, the rows asked for are a large part of any table that a guess could help with.
    private const int MostRowsGuessedFor = 100_000;

    private Func<double, AccessPath, ValueTask>? _read;
    private double _costPerRow;

    public AccessPathPlanner Paths => paths;

    public bool IsOpenEnded { get; private set; }

    /// <summary>The costliest path so far.</summary>
    public AccessPath? Path { get; private set; }

    public bool IsSortedByIndex =>
    Formula.SortColumn is { } column && paths.SortsByIndex(sql.Source.Schema.PropertyOf(column.Value)!);

    private ScoreFormula Formula => sql.Formula;

    /// <param name="sql">The ranking.</param>
    /// <param name="reads">What its statements return.</param>
    /// <param name="run">The run.</param>
    /// <param name="filter">A further test of the item.</param>
    public static async ValueTask<FormulaSearch> OpenAsync(
        RankedSql sql, IEnumerable<Expression> reads, QueryRun run, Expression? filter = null)
    {
        var test = Trees.AllPresent([.. sql.ItemFilters, filter]);
        var paths = await AccessPathPlanner.OpenAsync(sql.Source, [sql.Formula.Score, .. reads], run, test).ConfigureAwait(false);
        return new(sql, paths);
    }

    /// <summary>The path of one statement for all rows down to a level.</summary>
    public AccessPath PathAt(double level, double costPerRow, int? stopAt = null) =>
        paths.PathFor(Formula.CutAt(level).Test, costPerRow, isOptional: true, stopAt);

    /// <summary>A goal for the best rows, with the best guide that there is.</summary>
    public Goal GoalFor(int count, double floor, bool isOpenEnded = false)
    {
        var goal = new Goal(Math.Max(floor, Formula.Lowest), count);
        if (count is > 0 and <= MostRowsGuessedFor && !paths.IsReadAtOnce && !IsSortedByIndex)
        {
            goal.Guide =
                SampledGuide(goal.Floor, isOpenEnded ? double.PositiveInfinity : count) ?? BlindGuide(goal.Floor);
        }

        return goal;
    }

    /// <summary>Reads by <paramref name="read"/>, which settles the goal each time, until that is met.</summary>
    public async ValueTask RunAsync(Goal goal, Func<double, AccessPath, ValueTask> read, bool isOpenEnded = false)
    {
        (_read, IsOpenEnded) = (read, isOpenEnded);
        _costPerRow = paths.Costs.Score + (isOpenEnded || goal.Wanted == Page.All ? paths.Costs.Stream : 0);
        var path = await BoundedSearch.RunAsync(this, [goal]).ConfigureAwait(false);
        Path = Path?.Cost > path.Cost ? Path : path;
    }

    AccessPath ILevelReader.PathFor(IReadOnlyList<Goal> goals)
    {
        var stops = goals[0].Level >= 1 && Formula.Condition is not null && sql.TiesFollowKey && !IsOpenEnded;
        return PathAt(goals[0].Level, _costPerRow, stops ? goals[0].Wanted : null);
    }

    async ValueTask<IReadOnlyList<Goal>> ILevelReader.ReadAsync(IReadOnlyList<Goal> goals, AccessPath path)
    {
        await _read!(goals[0].Level, path).ConfigureAwait(false);
        return goals[0].IsMet ? [] : goals;
    }

    private SampledLevels? SampledGuide(double floor, double mostWanted)
    {
        if (paths.Sample is not { } sample || !Formula.HasCuts)
        {
            return null;
        }

        using var scores = sample.Rent();
        return sample.TryRead(Formula.Score, scores.Span)
            ? new(paths, scores.Span, floor, mostWanted, isDegree: Formula.Condition is not null, isExact: !sql.FiltersByScore)
            : null;
    }

    private LevelGuide? BlindGuide(double floor) => Formula.Condition?.CutAt(1 - 1e-6) switch
    {
        null or { Test: null } => null,
        { Slopes.Count: 0 } => new PerfectLevel(),
        var cut when cut.Slopes.Any(slope => slope.CanUseIndex && paths.IsIndexed(slope.Property!)) =>
            new BlindLevels(peak: 1, floor, cut.Slopes.Count),
        _ => null,
    };
}
