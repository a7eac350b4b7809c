namespace Diversify.Linq.Core.Tests.Strategies;

/// <summary>Runs a theory on the name of every strategy that needs no examples.</summary>
public sealed class BuiltIns() : TheoryData<string>(
    "Mmr", "MeanMmr", "Dpp", "Swap", "BSwap", "Motley", "Msd", "Clt", "Gmc", "Gne", "MaxSum", "Representative", "Ssd")
{
    /// <summary>The strategy with its one setting, whichever that is.</summary>
    public static Strategy Named(string name, double setting = 0.5) => name switch
    {
        "Mmr" => Strategy.Mmr(setting),
        "MeanMmr" => Strategy.MeanMmr(setting),
        "Dpp" => Strategy.Dpp(setting),
        "Swap" => Strategy.Swap(setting),
        "BSwap" => Strategy.BSwap(setting),
        "Motley" => Strategy.Motley(setting),
        "Msd" => Strategy.Msd(setting),
        "Clt" => Strategy.Clt(),
        "Gmc" => Strategy.Gmc(setting),
        "Gne" => Strategy.Gne(setting),
        "MaxSum" => Strategy.MaxSum(setting),
        "Representative" => Strategy.Representative(setting),
        "Ssd" => Strategy.Ssd(setting),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };
}
