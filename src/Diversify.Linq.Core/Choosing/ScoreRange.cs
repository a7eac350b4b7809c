namespace Diversify.Linq.Choosing;

/// <summary>Refuses scores that cannot be weighed against distances.</summary>
internal static class ScoreRange
{
    // A cosine computed in single precision, as vector stores do, passes 1 by about this much.
    private const double ScoreSlack = 1e-5;

    private static void Check(double score)
    {
        if (!(Math.Abs(score) <= 1 + ScoreSlack))
        {
            throw OutOfRange(score);
        }
    }

    public static void Check(double[] scores)
    {
        foreach (var score in scores)
        {
            Check(score);
        }
    }

    private static InvalidOperationException OutOfRange(double score) => new(
        FormattableString.Invariant(
            $"A score of {score} is outside [-1, 1], so it cannot be weighed against a distance. ")
        + "Put Rescaled() before the selecting operator"
        + (double.IsFinite(score) ? "." : ", and filter out scores that are not finite."));
}
