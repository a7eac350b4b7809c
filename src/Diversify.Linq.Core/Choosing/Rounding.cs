namespace Diversify.Linq.Strategies;

/// <summary>Keeps rounding from deciding a tie, which belongs to rank order.</summary>
internal static class Rounding
{
    public const double Noise = 1e-11;

    public static bool Beats(double value, double other) => value > other + Noise;
}
