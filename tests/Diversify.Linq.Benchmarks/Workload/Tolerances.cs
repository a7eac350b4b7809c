namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>Powers of two, so that both sides round alike and break the same ties.</summary>
public static class Tolerances
{
    public const double Prices = 65_536;
    public const double Areas = 512;
    public const double Lots = 2_048;
    public const double Years = 32;
    public const double Days = 16;
    public const double Carats = 0.25;
    public const double DiamondPrices = 1_024;
}
