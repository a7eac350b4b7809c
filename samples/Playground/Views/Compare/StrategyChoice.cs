using Playground.Queries;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>The library's strategies by name, with the knobs that they share.</summary>
internal sealed record StrategyChoice(string Name, double Diversity, double MaxLoss, double MinDistance, int Window)
{
    public bool FollowsDiversity => Name is not ("BSwap" or "Motley" or "Clt");

    public Coded<Strategy> Build(string field) => Name switch
    {
        "Mmr" => WithDiversity(Strategy.Mmr(Diversity)),
        "MeanMmr" => WithDiversity(Strategy.MeanMmr(Diversity)),
        "Dpp" => WithDiversity(Strategy.Dpp(Diversity)),
        "Representative" => WithDiversity(Strategy.Representative(Diversity)),
        "Ssd" =>
            new(Strategy.Ssd(Diversity, Window), $"Strategy.Ssd(diversity: {Literal(Diversity)}, window: {Window})"),
        "Swap" => WithDiversity(Strategy.Swap(Diversity)),
        "Msd" => WithDiversity(Strategy.Msd(Diversity)),
        "Gmc" => WithDiversity(Strategy.Gmc(Diversity)),
        "Gne" => WithDiversity(Strategy.Gne(Diversity)),
        "MaxSum" => WithDiversity(Strategy.MaxSum(Diversity)),
        "BSwap" => new(Strategy.BSwap(MaxLoss), $"Strategy.BSwap(maxLoss: {Literal(MaxLoss)})"),
        "Motley" => new(Strategy.Motley(MinDistance), $"Strategy.Motley(minDistance: {Literal(MinDistance)})"),
        "Clt" => new(Strategy.Clt(), "Strategy.Clt()"),
        _ => throw new SettingException(field, "Choose among the strategies listed."),
    };

    private Coded<Strategy> WithDiversity(Strategy strategy) => new(strategy, $"Strategy.{Name}(diversity: {Literal(Diversity)})");
}
