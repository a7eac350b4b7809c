namespace Diversify.Linq.Planning;

/// <summary>What a ranking gives a <see cref="BoundedSearch"/>: a way to read its rows down to any level.</summary>
internal interface ILevelReader
{
    /// <summary>Whether the first reading is meant only to show how far the next must go.</summary>
    bool IsOpenEnded => false;

    /// <summary>How to find the rows that can reach the goals' levels.</summary>
    AccessPath PathFor(IReadOnlyList<Goal> goals);

    /// <summary>Reads those rows and settles the goals. Returns the goals to read for next: none once all are met.</summary>
    ValueTask<IReadOnlyList<Goal>> ReadAsync(IReadOnlyList<Goal> goals, AccessPath path);
}

/// <summary>
/// Reads until the best rows are certain. Any n rows prove that the best n score at least as much as the worst of them,
/// so it guesses a level, reads the cut there, and widens if too few rows came. Guesses are bounded in number and in
/// cost. After them it takes the level that the rows seen prove, and if those keep changing, the floor.
/// </summary>
internal static class BoundedSearch
{
    private const int MostGuesses = 4;
    private const int MostProofs = 2;
    private const int GuessesPerSafeReading = 3;

    // What a first guess may waste, as a share of the plain statement's cost.
    private const double MostAtRisk = 0.2;

    /// <summary>Returns the costliest path that it read by.</summary>
    public static async ValueTask<AccessPath> RunAsync(ILevelReader reader, IReadOnlyList<Goal> goals)
    {
        var (paths, proofs) = (new List<AccessPath>(), 0);
        while (goals.Count > 0)
        {
            List<Goal> open = [.. goals.Where(goal => !goal.IsMet)];
            var path = proofs == 0 && paths.Count < MostGuesses ? Guess(reader, goals, open, paths) : null;
            if (path is null)
            {
                var mayProve = proofs++ < MostProofs;
                open.ForEach(goal => goal.Level = mayProve ? SafeLevel(goal) : goal.Floor);
                path = reader.PathFor(goals);
            }

            paths.Add(path);
            goals = await reader.ReadAsync(goals, path).ConfigureAwait(false);
        }

        return paths.MaxBy(path => path.Cost)!;
    }

    private static double SafeLevel(Goal goal) => Math.Max(goal.Floor, goal.Sufficient ?? goal.Floor);

    /// <summary>Sets the next levels. Null if guessing is not worth it.</summary>
    private static AccessPath? Guess(
        ILevelReader reader, IReadOnlyList<Goal> goals, List<Goal> open, List<AccessPath> earlier)
    {
        var isFirst = earlier.Count == 0;
        open.ForEach(goal => goal.Level = isFirst ? FirstLevel(goal, isCautious: false) : WiderLevel(goal));
        if (open.TrueForAll(goal => goal.Level <= SafeLevel(goal)))
        {
            return null;
        }

        var path = reader.PathFor(goals);
        if (path is { HasCut: false, Cost: not null, StopsEarly: false })
        {
            return null;
        }

        if (isFirst && !reader.IsOpenEnded)
        {
            if (path.Cost is null || (path.IsNarrow && path.Cost < path.PlainCost * MostAtRisk))
            {
                return path;
            }

            // A second try would be dear, so it pays to read a little more and need just one.
            var cautious = PathAt(reader, goals, open, goal => FirstLevel(goal, isCautious: true), out var restore);
            var isAffordable = path.Cost + cautious.Cost < path.PlainCost * (1 + MostAtRisk);
            return isAffordable && path.Cost * (1 + MostAtRisk) < cautious.Cost ? restore(path) : cautious;
        }

        if (path.Cost is null)
        {
            return path.IsNarrow && open.Exists(goal => goal.Sufficient is null || reader.IsOpenEnded) ? path : null;
        }

        var safeCost = PathAt(reader, goals, open, SafeLevel, out var undo).Cost;
        var isWorthIt = GuessesPerSafeReading * path.Cost < safeCost
            && 2 * earlier.Sum(before => before.Cost) < safeCost;
        return isWorthIt ? undo(path) : null;
    }

    /// <summary>Moves the open goals to other levels. <paramref name="restore"/> moves them back.</summary>
    private static AccessPath PathAt(
        ILevelReader reader, IReadOnlyList<Goal> goals, List<Goal> open, Func<Goal, double> levelOf,
        out Func<AccessPath, AccessPath> restore)
    {
        var before = open.ConvertAll(goal => (Goal: goal, goal.Level));
        open.ForEach(goal => goal.Level = levelOf(goal));
        restore = path =>
        {
            before.ForEach(entry => entry.Goal.Level = entry.Level);
            return path;
        };
        return reader.PathFor(goals);
    }

    private static double FirstLevel(Goal goal, bool isCautious) =>
        Math.Max(SafeLevel(goal), goal.Guide?.LevelFor(goal.Aim = goal.Wanted, isCautious) ?? goal.Floor);

    private static double WiderLevel(Goal goal)
    {
        // Aim well past what is wanted, since another statement costs more than a few more rows.
        var growth = Math.Clamp(2.5 * goal.Wanted / Math.Max(goal.Found, 0.5), 4, 16);
        for (var tries = 0; tries < MostGuesses
            && goal.Guide?.LevelFor(goal.Aim *= growth, isCautious: false) is { } level; tries++)
        {
            if (level < goal.Level)
            {
                return Math.Max(SafeLevel(goal), level);
            }
        }

        return SafeLevel(goal);
    }
}
