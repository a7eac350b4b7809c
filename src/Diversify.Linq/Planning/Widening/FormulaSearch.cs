namespace Diversify.Linq.Planning;

/// <summary>Plans the statements of a ranking that SQL scores.</summary>
internal sealed class FormulaSearch(RankedSql sql, AccessPathPlanner paths)
{
    // Past this, the rows asked for are a large part of any table that a guess could help with.
    private const int MostRowsGuessedFor = 100_000;
    private const int MostTimesCheap = 8;

    // A blind guess often fails, so it must have much to save.
    private const int StatementsWorthBlindGuess = 20;

    public AccessPathPlanner Paths => paths;

    /// <summary>The costliest path so far.</summary>
    public AccessPath? Path { get; private set; }

    /// <inheritdoc cref="AccessPathPlanner.SortsByIndex"/>
    private bool IsSortedByIndex =>
    Formula.SortColumn is { } column && paths.SortsByIndex(sql.Source.Schema.PropertyOf(column.Value)!);

    /// <summary>What a statement spends on each row that it returns.</summary>
    public double CostOfReturning => paths.Costs.Score + paths.Costs.Stream;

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

    /// <summary>The items of all the ranking's rows, in no order. Few of them need to be scored.</summary>
    public Expression Items()
    {
        var path = PathAt(Formula.Lowest, sql.FiltersByScore ? paths.Costs.Score : 0);
        return sql.Items(path.Rows, path.HasCut);
    }

    /// <summary>A goal for the best rows, with the best guide that there is.</summary>
    public Goal GoalFor(int count, double floor)
    {
        var goal = new Goal(Math.Max(floor, Formula.Lowest), count);
        if (count is > 0 and <= MostRowsGuessedFor && !paths.IsReadAtOnce && !IsSortedByIndex)
        {
            goal.Guide = SampledGuide(goal.Floor, count) ?? BlindGuide(goal.Floor);
        }

        return goal;
    }

    /// <summary>A second scan costs more than many rows do, so a scan takes as many as the variety is likely to need.</summary>
    public int CountAsCheap(Demand demand)
    {
        var cheap = IsSortedByIndex ? demand.Count : paths.CountAsCheap(() => Formula.CutAt(1 - 1e-3).Test, demand.Count);
        return cheap > demand.Count && demand.Variety is var (key, values) && RowsHolding(key, values) is { } likely
            ? (int)Math.Clamp(likely, cheap, MostTimesCheap * cheap)
            : cheap;
    }

    /// <summary>A search that reads by <paramref name="read"/>, which settles the goal each time.</summary>
    public LevelSearch For(Goal goal, Func<AccessPath, ValueTask> read) => new(new Reader(this, sql, read), [goal]);

    /// <summary>How many of the best rows hold so many values of a column; null if the sample cannot tell.</summary>
    private double? RowsHolding(Expression column, int values)
    {
        using var scores = paths.Sample!.Rent();
        if (paths.Sample.ColumnOf(column) is not { } keys || !paths.Sample.TryRead(Formula.Score, scores.Span))
        {
            return null;
        }

        var filtered = paths.Filtered;
        List<int> matches = [.. Enumerable.Range(0, scores.Count).Where(row => filtered[row] && scores.Values[row] >= Formula.Lowest)];
        var best = matches.AggregateBy(row => keys.Values[row], double.NegativeInfinity, (most, row) => Math.Max(most, scores.Values[row]));
        var level = best.Select(key => key.Value).OrderDescending().Skip(values - 1).FirstOrDefault(double.NaN);
        return double.IsNaN(level) ? null : matches.Count(row => scores.Values[row] >= level) * paths.Weight;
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
        _ when PathAt(floor, paths.Costs.Score).Cost < StatementsWorthBlindGuess * paths.Costs.Statement => null,
        { Slopes.Count: 0 } => new PerfectLevel(),
        var cut when cut.Slopes.Any(slope => slope.CanUseIndex && paths.IsIndexed(slope.Property!)) =>
            new BlindLevels(peak: 1, floor, cut.Slopes.Count),
        _ => null,
    };

    private sealed class Reader(FormulaSearch search, RankedSql sql, Func<AccessPath, ValueTask> read) : ILevelReader
    {
        public AccessPath PathFor(IReadOnlyList<Goal> goals) => search.PathAt(
            goals[0].Level,
            goals[0].Wanted == Page.All ? search.CostOfReturning : search.Paths.Costs.Score,
            stopAt: goals[0].Level >= 1 && sql is { Formula.Condition: not null, TiesFollowKey: true } ? goals[0].Wanted : null);

        public async ValueTask<IReadOnlyList<Goal>> ReadAsync(IReadOnlyList<Goal> goals, AccessPath path)
        {
            search.Path = search.Path?.Cost > path.Cost ? search.Path : path;
            await read(path).ConfigureAwait(false);
            return goals[0].IsMet ? [] : goals;
        }
    }
}
