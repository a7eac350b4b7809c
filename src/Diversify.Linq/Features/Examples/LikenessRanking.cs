using System.Numerics.Tensors;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Examples;

/// <summary>
/// <c>ByExample</c> or <c>Nearest</c> on a memory index. Kernels give each attribute's similarity to each example, and Core makes a
/// score of them. Where a kernel gives only a bound, Core scores the rows that could win from their cells.
/// </summary>
/// <param name="ranker">The ranking.</param>
/// <param name="view">The index.</param>
/// <param name="rows">Those that pass the filters.</param>
/// <param name="likeness">The kernels.</param>
/// <param name="required">An example that the rows must resemble; null for any row.</param>
internal sealed class LikenessRanking<T>(ExampleRanker<T> ranker, MemoryView view, RowSet rows, Likeness likeness, Resemblance? required = null)
    : MemoryRanking(rows, ranker.Lowest)
{
    // The weighted sums here are rounded otherwise than Core's.
    private const double Slack = 1e-9;

    private readonly double[] _similarities = new double[likeness.Kernels.Count];

    public override bool IsExact => likeness.IsExact;

    public override int? CostOfCut => !ranker.Boxes.CanNarrow(1) ? null : ranker.Set.Examples.Length == 1 ? 4_000 : 40_000;

    private TraitSet Traits => ranker.Set.Traits;

    public LikenessRanking<T> Resembling(Resemblance example) => new(ranker, view, Rows, likeness, example);

    public override TestKernel? CutAt(double level) =>
        ranker.Boxes.For([new ExampleGoal(required, Page.All, level)]) is { } box ? view.TryCompile(compiler => compiler.TestOf(box)) : null;

    public override double Score(int segment, ushort row) =>
        Resembles(ranker.ScoreOf([.. likeness.Cells.Select(read => read.At(Rows.SegmentAt(segment), row))]));

    public override void Estimate(int segment, ReadOnlySpan<ulong> bits, ReadOnlySpan<ushort> listed, double level, Span<double> bounds)
    {
        const int Size = NumberKernel.BatchRows;
        using var pairs = Scratch<double>.Rent(Size * _similarities.Length);
        for (var first = 0; first < listed.Length; first += Size)
        {
            var count = Math.Min(Size, listed.Length - first);
            foreach (var (pair, kernel) in likeness.Kernels.Index())
            {
                kernel.Read(Rows.SegmentAt(segment), listed.Slice(first, count), pairs.Span.Slice(pair * Size, count));
            }

            var some = bounds.Slice(first, count);
            Closest(pairs.Span, some);
            for (var row = 0; row < count; row++)
            {
                for (var pair = 0; pair < _similarities.Length && some[row] + Slack >= level; pair++)
                {
                    _similarities[pair] = pairs.Values[(pair * Size) + row];
                }

                some[row] = some[row] + Slack >= level ? Resembles(ranker.Scorer.Score(_similarities)) : double.NaN;
            }
        }
    }

    private double Resembles(double score) =>
        required is var (example, eta) && !Threshold.Reaches(ranker.Scorer.SimilarityTo(example), eta) ? double.NaN : score;

    /// <summary>Each row's weighted mean for the example that it is most like, which no score is above.</summary>
    private void Closest(ReadOnlySpan<double> pairs, Span<double> closest)
    {
        using var mean = Scratch<double>.Rent(closest.Length);
        closest.Clear();
        for (var example = 0; example < ranker.Set.Examples.Length; example++)
        {
            mean.Span.Clear();
            foreach (var (attribute, weight) in Traits.Weights.Index())
            {
                var similarities = pairs.Slice(((example * Traits.Weights.Length) + attribute) * NumberKernel.BatchRows, closest.Length);
                TensorPrimitives.MultiplyAdd(similarities, weight / Traits.TotalWeight, mean.Span, mean.Span);
            }

            TensorPrimitives.Max<double>(closest, mean.Span, closest);
        }
    }
}
