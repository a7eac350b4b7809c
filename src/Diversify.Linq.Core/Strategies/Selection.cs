using Diversify.Linq.Choosing;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Strategies;

/// <summary>Runs a strategy, with the checks that hold for all of them.</summary>
internal static class Selection
{
    /// <summary>
    /// Chooses among scores in rank order, unless the strategy accepts any. The table holds the candidates, then the
    /// shown rows.
    /// </summary>
    public static Picks Diversify(
        double[] scores,
        FeatureTable table,
        int shownCount,
        int k,
        Strategy strategy,
        CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (strategy is CoverExamplesStrategy)
        {
            throw CoverExamplesStrategy.NeedsExamples();
        }

        if (scores.Length > strategy.CandidateLimit)
        {
            throw strategy.TooManyCandidates();
        }

        if (scores.Length == 0)
        {
            return Picks.Top(0);
        }

        ScoreRange.Check(scores);
        table.CheckComparable(scores.Length + shownCount);
        table = table.ForSelecting(cancellationToken);
        k = Math.Min(k, scores.Length);
        var picks = strategy.Pick(new Candidates(scores, table, shownCount, cancellationToken), k, cancellationToken);
        return FaultOf(picks.Rows, scores.Length, k) is { } fault
            ? throw new InvalidOperationException(
                $"{strategy} {fault}. A strategy returns at most k different numbers from 0 to Count - 1.")
            : picks;
    }

    public static void CheckScores(double[] scores) => ScoreRange.Check(scores);

    /// <summary>The mean distance over pairs of rows; 0 when there is no pair.</summary>
    public static double MeanDistance(FeatureTable table, IReadOnlyList<int> rows)
    {
        var total = 0.0;
        for (var i = 0; i < rows.Count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                total += table.Distance(rows[j], rows[i]);
            }
        }

        return rows.Count < 2 ? 0 : total / (rows.Count * (rows.Count - 1.0) / 2);
    }

    /// <summary>Maps the lowest score to 0 and the highest to 1. Equal scores all become 1.</summary>
    public static double[] Rescale(double[] scores)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var score in scores)
        {
            (low, high) = double.IsFinite(score)
                ? (Math.Min(low, score), Math.Max(high, score))
                : throw new InvalidOperationException(
                    FormattableString.Invariant(
                        $"Rescaled() met the score {score}. Filter out scores that are not finite."));
        }

        // Halving keeps the widest range from overflowing.
        var scale = double.IsFinite(high - low) ? 1 : 0.5;
        return Array.ConvertAll(
            scores, score => low == high ? 1 : ((score * scale) - (low * scale)) / ((high * scale) - (low * scale)));
    }

    private static string? FaultOf(int[] rows, int count, int k)
    {
        var seen = new HashSet<int>();
        foreach (var row in rows)
        {
            if ((uint)row >= (uint)count)
            {
                return $"chose row {row} of {count} candidates";
            }

            if (!seen.Add(row))
            {
                return $"chose row {row} twice";
            }
        }

        return rows.Length > k ? $"chose {rows.Length} rows when k was {k}" : null;
    }
}
