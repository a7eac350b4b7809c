using Diversify.Linq.Strategies;

using static System.FormattableString;

namespace Diversify.Linq;

// The built-in strategies. Each rule is in the file of its name.
public abstract partial class Strategy
{
    /// <summary>
    /// Takes rows like each example in turn, so that every example is represented. It follows <c>ByExample</c>, and is
    /// the default there.
    /// </summary>
    /// <param name="eta">The least similarity at which a row represents an example.</param>
    /// <param name="fill">Whether to go on until there are k rows. If false, only whole rounds are taken.</param>
    public static Strategy CoverExamples(double eta = 0.8, bool fill = true) =>
        new CoverExamplesStrategy(Check.Fraction(eta), fill);

    /// <summary>
    /// Maximal marginal relevance: each pick is marked down by its similarity to the closest earlier pick. Rows come as
    /// picked.
    /// </summary>
    /// <param name="diversity">From 0, the plain top k, to 1, variety alone.</param>
    public static Strategy Mmr(double diversity = 0.5)
    {
        Strategy mmr = Trading(nameof(Mmr), diversity, Strategies.Rules.Mmr.Pick);
        (mmr.AcceptsAnyOrder, mmr.StopsEarly) = (diversity > 0, diversity < 1);
        return mmr;
    }

    /// <summary>Each pick is marked up by its mean distance to the earlier picks. Rows come as picked.</summary>
    /// <param name="diversity">From 0, the plain top k, to 1, variety alone.</param>
    public static Strategy MeanMmr(double diversity = 0.5) =>
        Trading(nameof(MeanMmr), diversity, Strategies.Rules.MeanMmr.Pick);

    /// <summary>Each pick adds the most volume to the earlier picks, as in a determinantal point process. Rows come as picked.</summary>
    /// <param name="diversity">From 0, the plain top k, to 1, variety alone.</param>
    public static Strategy Dpp(double diversity = 0.5) => Trading(nameof(Dpp), diversity, Strategies.Rules.Dpp.Pick);

    /// <summary>
    /// Each pick stands for the most candidates that the earlier picks do not, so an outlier gains little.
    /// For text, use it with <see cref="Similarity{T}.Topic"/>. Pairwise. Rows come as picked.
    /// </summary>
    /// <param name="diversity">From 0, the plain top k, to 1, variety alone.</param>
    public static Strategy Representative(double diversity = 0.5) =>
        Trading(nameof(Representative), diversity, Strategies.Rules.Representative.Pick, Limits.PairwiseCandidates);

    /// <summary>
    /// Sliding spectrum decomposition, for feeds: each pick differs from the last few, so a subject can come back
    /// later. Rows come as picked.
    /// </summary>
    /// <param name="diversity">From 0, the plain top k, to 1, variety alone.</param>
    /// <param name="window">How many of the latest picks count. Shown rows precede the picks, in their order.</param>
    public static Strategy Ssd(double diversity = 0.5, int window = 10) => Trading(
        nameof(Ssd),
        diversity,
        (candidates, k, _) => Strategies.Rules.Ssd.Pick(candidates, k, diversity, window),
        settings: Invariant($", window: {Check.AtLeastOne(window)}"));

    /// <summary>
    /// Starts from the top k, and lets each further row replace a member if that improves the set. Rows come in rank
    /// order.
    /// </summary>
    /// <param name="diversity">From 0, the plain top k, to 1, variety alone.</param>
    public static Strategy Swap(double diversity = 0.5) => Trading(nameof(Swap), diversity, Strategies.Rules.Swap.Pick);

    /// <summary>
    /// Starts from the top k, and replaces the least distinct member while the loss in score is bounded. Rows come in
    /// rank order.
    /// </summary>
    /// <param name="maxLoss">How far below one of the top k the row that takes its place may score, from 0 to 1.</param>
    public static Strategy BSwap(double maxLoss = 0.1) =>
        new BuiltInStrategy(
            Invariant($"BSwap(maxLoss: {Check.Fraction(maxLoss)})"),
            (candidates, k) => Strategies.Rules.BSwap.Pick(candidates, k, maxLoss));

    /// <summary>
    /// Goes down the ranking, and skips each row that is too close to one already taken. It may return fewer than k
    /// rows.
    /// </summary>
    /// <param name="minDistance">The least distance, from 0 to 1, between a row and those taken before it.</param>
    public static Strategy Motley(double minDistance = 0.1) =>
        new BuiltInStrategy(
            Invariant($"Motley(minDistance: {Check.Fraction(minDistance)})"),
            (candidates, k) => Strategies.Rules.Motley.Pick(candidates, k, minDistance));

    /// <summary>Max-sum dispersion: takes good, distant rows two at a time. Pairwise. Rows come in rank order.</summary>
    /// <param name="diversity">From 0, the plain top k, to 1, variety alone.</param>
    public static Strategy Msd(double diversity = 0.5) =>
        Trading(nameof(Msd), diversity, Strategies.Rules.Msd.Pick, Limits.PairwiseCandidates);

    /// <summary>
    /// Splits the candidates into k clusters and returns the most central row of each. Pairwise. Rows come in rank
    /// order.
    /// </summary>
    public static Strategy Clt() => new BuiltInStrategy("Clt()", Strategies.Rules.Clt.Pick, Limits.PairwiseCandidates);

    /// <summary>
    /// Greedy marginal contribution: each pick also counts the distances that later picks could add. Pairwise. Rows
    /// come as picked.
    /// </summary>
    /// <param name="diversity">From 0, the plain top k, to 1, variety alone.</param>
    public static Strategy Gmc(double diversity = 0.5) =>
        Trading(nameof(Gmc), diversity, Strategies.Rules.Gmc.Pick, Limits.PairwiseCandidates);

    /// <summary>
    /// Repeats a randomised <see cref="Gmc"/> followed by swaps, and keeps the best set. Pairwise. Rows come in rank
    /// order.
    /// </summary>
    /// <param name="diversity">From 0, the plain top k, to 1, variety alone.</param>
    /// <param name="iterations">How many sets to build.</param>
    /// <param name="seed">Fixes the random choices: the same seed gives the same answer.</param>
    public static Strategy Gne(double diversity = 0.5, int iterations = 10, int seed = 0) => Trading(
        nameof(Gne),
        diversity,
        (candidates, k, _) => Strategies.Rules.Gne.Pick(candidates, k, diversity, iterations, seed),
        Limits.PairwiseCandidates,
        Invariant($", iterations: {Check.AtLeastOne(iterations)}, seed: {seed}"));

    /// <summary>
    /// The best balance of mean score and mean distance that a bounded search finds; exact on small inputs. Pairwise.
    /// Rows come in rank order.
    /// </summary>
    /// <param name="diversity">From 0, the plain top k, to 1, variety alone.</param>
    public static Strategy MaxSum(double diversity = 0.5) =>
        Trading(nameof(MaxSum), diversity, Strategies.Rules.MaxSum.Pick, Limits.PairwiseCandidates);

    private static BuiltInStrategy Trading(string name, double diversity, Func<Candidates, int, double, Picks> rule, int limit = int.MaxValue, string settings = "") => new(
        Invariant($"{name}(diversity: {Check.Fraction(diversity)}{settings})"),
        (candidates, k) => diversity == 0 ? Picks.Top(k) : rule(candidates, k, diversity),
        limit);
}
