namespace Diversify.Linq.Searching;

/// <summary>Guesses levels from the counts of the words' classes, as if the words occurred independently.</summary>
internal sealed class TextLevels(TokenCuts cuts, Func<double> rowsPassing) : LevelGuide
{
    /// <summary>For each step of the score, the share of the rows that are sure to reach it and no more.</summary>
    private double[] Shares => field ??= cuts.Terms.Aggregate(
        (double[])[1, .. new double[cuts.Terms.Count <= 4 ? 1_024 : 256]], Add);

    public override double? LevelFor(double rows, bool isCautious)
    {
        // With one word the counts are exact; with more, chance must be allowed for.
        var (wanted, reached) = ((rows * (isCautious ? 3 : 1.5) / rowsPassing()), 0.0);
        for (var step = Shares.Length - 1; step > 0; step--)
        {
            if ((reached += Shares[step]) >= wanted)
            {
                return (double)step / (Shares.Length - 1);
            }
        }

        return null;
    }

    private double[] Add(double[] before, TermScoreBounds term)
    {
        var (own, after) = (new double[before.Length], new double[before.Length]);
        var present = term.Classes.Sum(bound => bound.Share);
        term.Classes.ForEach(bound => own[(int)(bound.Least * (own.Length - 1))] += bound.Share / Math.Max(1, present));
        own[0] += cuts.RequiresAll ? 0 : Math.Max(0, 1 - present);
        var reach = before.AsSpan().LastIndexOfAnyExcept(0.0) + 1;
        for (var gain = 0; gain < own.Length; gain++)
        {
            for (var step = 0; own[gain] > 0 && step < Math.Min(reach, own.Length - gain); step++)
            {
                after[step + gain] += before[step] * own[gain];
            }
        }

        return after;
    }
}
