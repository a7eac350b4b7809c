namespace Diversify.Linq.Planning;

/// <summary>What a ranking gives a <see cref="LevelSearch"/>: a way to read its rows down to any level.</summary>
internal interface ILevelReader
{
    /// <summary>How to find the rows that can reach the goals' levels.</summary>
    AccessPath PathFor(IReadOnlyList<Goal> goals);

    /// <summary>Reads those rows and settles the goals. Returns the goals to read for next: none once all are met.</summary>
    ValueTask<IReadOnlyList<Goal>> ReadAsync(IReadOnlyList<Goal> goals, AccessPath path);
}

/// <summary>
/// Chooses the level of each statement until the best rows are certain. Any n rows prove that the best n score at least as
/// much as the worst of them, so it guesses a level, and a lower one if too few rows came. When guesses stop paying it
/// takes the level that the rows seen prove, and if those keep changing, the floor.
/// </summary>
internal sealed class LevelSearch(ILevelReader reader, IReadOnlyList<Goal> goals)
{
    private const int MostGuesses = 4;
    private const int MostProofs = 2;
    private const int GuessesPerSafeReading = 3;

    // What a first guess may waste, as a share of the plain statement's cost.
    private const double MostAtRisk = 0.2;

    private int _guesses;
    private int _proofs;

    /// <summary>For rows that are known without a statement.</summary>
    public static LevelSearch None { get; } = new(null!, []);

    public bool IsDone => goals.Count == 0;

    /// <summary>Sets the goals' levels for the next statement, given what the query has spent so far.</summary>
    public AccessPath NextPath(double spent)
    {
        List<Goal> open = [.. goals.Where(goal => !goal.IsMet)];
        if (open.Exists(goal => goal.IsUnfinished))
        {
            return reader.PathFor(goals);
        }

        if (_proofs == 0 && _guesses++ < MostGuesses && Guess(open, spent) is { } guess)
        {
            return guess;
        }

        return PathAt(open, _proofs++ < MostProofs ? SafeLevel : goal => goal.Floor);
    }

    public async ValueTask ReadAsync(AccessPath path) => goals = await reader.ReadAsync(goals, path).ConfigureAwait(false);

    private static double SafeLevel(Goal goal) => Math.Max(goal.Floor, goal.Sufficient ?? goal.Floor);

    private static double FirstLevel(Goal goal, bool isCautious) =>
        Math.Max(SafeLevel(goal), goal.Guide?.LevelFor(goal.Aim = goal.Wanted, isCautious) ?? goal.Floor);

    private static double WiderLevel(Goal goal)
    {
        // Aim well past what is wanted, since another statement costs more than a few more rows.
        var growth = Math.Clamp(2.5 * goal.Wanted / Math.Max(goal.Found, 0.5), 4, 16);
        for (var tries = 0; tries < MostGuesses && goal.Guide?.LevelFor(goal.Aim *= growth, isCautious: false) is { } level; tries++)
        {
            if (level < goal.Level)
            {
                return Math.Max(SafeLevel(goal), level);
            }
        }

        return SafeLevel(goal);
    }

    /// <summary>Null if guessing is not worth it.</summary>
    private AccessPath? Guess(List<Goal> open, double spent)
    {
        var levels = open.ToDictionary(goal => goal, goal => _guesses == 1 ? FirstLevel(goal, isCautious: false) : WiderLevel(goal));
        if (open.TrueForAll(goal => levels[goal] <= SafeLevel(goal)))
        {
            return null;
        }

        var path = PathAt(open, goal => levels[goal]);
        if (path is { HasCut: false, Cost: not null, StopsEarly: false })
        {
            return null;
        }

        if (path.Cost is null)
        {
            return _guesses == 1 || (path.IsNarrow && open.Exists(goal => goal.Sufficient is null)) ? path : null;
        }

        if (_guesses == 1 && path.IsNarrow && path.Cost < path.PlainCost * MostAtRisk)
        {
            return path;
        }

        // Where a second try would be dear, it may pay to read a little more and need just one.
        var safer = PathAt(open, _guesses == 1 ? goal => FirstLevel(goal, isCautious: true) : SafeLevel);
        var isWorthIt = _guesses == 1
            ? path.Cost + safer.Cost < path.PlainCost * (1 + MostAtRisk) && path.Cost * (1 + MostAtRisk) < safer.Cost
            : GuessesPerSafeReading * path.Cost < safer.Cost && WideningLoop.CanAfford(spent, safer.Cost);
        if (!isWorthIt)
        {
            return _guesses == 1 ? safer : null;
        }

        open.ForEach(goal => goal.Level = levels[goal]);
        return path;
    }

    private AccessPath PathAt(List<Goal> open, Func<Goal, double> levelOf)
    {
        open.ForEach(goal => goal.Level = levelOf(goal));
        return reader.PathFor(goals);
    }
}
