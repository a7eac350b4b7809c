namespace Diversify.Linq.Searching;

/// <summary>Guesses levels from the counts of the words' classes, as if the words occurred independently.</summary>
internal sealed class TextLevels(TokenCuts cuts, Func<double> rowsPassing) : LevelGuide
{
    private readonly int _steps = cuts.Terms.Count <= 4 ? 1_024 : 256;

    /// <summary>For each step of the score, the share of the rows that are sure to reach it and no more.</summary>
    private double[] Shares => field ??= ByScore();

    public override double? LevelFor(double rows, bool isCautious)
    {
        // With one word the counts are exact; with more, chance must be allowed for.
        var (wanted, reached) = ((rows * (isCautious ? 3 : 1.5) / rowsPassing()), 0.0);
        for (var step = _steps; step > 0; step--)
        {
            if ((reached += Shares[step]) >= wanted)
            {
                return (double)step / _steps;
            }
        }

        return null;
    }

    private double[] ByScore()
    {
        var (shares, all) = (new double[_steps + 1], BySum(mayLack: false));
        var any = cuts.RequiresAll ? all : BySum(mayLack: true);
        for (var step = 0; step <= _steps; step++)
        {
            shares[(int)(cuts.Scorer.LeastScoreFor((double)step / _steps, holdsAll: true) * _steps)] += all[step];
            shares[(int)(cuts.Scorer.LeastScoreFor((double)step / _steps, holdsAll: false) * _steps)] += any[step] - all[step];
        }

        return shares;
    }

    private double[] BySum(bool mayLack) => cuts.Terms.Aggregate((double[])[1, .. new double[_steps]], (before, term) =>
    {
        var (own, after) = (new double[before.Length], new double[before.Length]);
        var present = term.Classes.Sum(bound => bound.Least > 0 ? bound.Share : 0);
        term.Classes.ForEach(bound => own[(int)(bound.Least * _steps)] += bound.Least > 0 ? bound.Share / Math.Max(1, present) : 0);
        own[0] += mayLack ? Math.Max(0, 1 - present) : 0;
        var reach = before.AsSpan().LastIndexOfAnyExcept(0.0) + 1;
        for (var gain = 0; gain < own.Length; gain++)
        {
            for (var step = 0; own[gain] > 0 && step < Math.Min(reach, own.Length - gain); step++)
            {
                after[step + gain] += before[step] * own[gain];
            }
        }

        return after;
    });
}
