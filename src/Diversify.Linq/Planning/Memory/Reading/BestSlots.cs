using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Diversify.Linq.Planning;

/// <summary>
/// Finds a ranking's best rows. The worst of those so far is a level that any other must reach: the ranking's cut for it rules
/// most rows out unread, and its estimates rule most of the rest out unscored.
/// </summary>
/// <param name="ranking">The scores.</param>
/// <param name="count">How many rows.</param>
/// <param name="floor">The lowest score that counts.</param>
/// <param name="cancellationToken">Is looked at for each segment.</param>
internal sealed class BestSlots(MemoryRanking ranking, int count, double floor, CancellationToken cancellationToken)
{
    private const int FirstWords = 32;

    // Any prime above a segment's rows visits each of them once.
    private const long Stride = 104_729;

    private static readonly Comparer<Slot> WorstFirst =
        Comparer<Slot>.Create((a, b) => a.Score != b.Score ? a.Score.CompareTo(b.Score) : b.Position.CompareTo(a.Position));

    private readonly PriorityQueue<Slot, Slot> _best = new(WorstFirst);
    private readonly List<Slot> _tied = [];
    private readonly List<(Slot Bound, double Factor)> _unscored = [];
    private double _level = floor;
    private long _lastPosition = long.MaxValue;
    private int _tiedAfterPruning = 64;
    private (TestKernel? Test, double Level, long RowsSince) _cut = (null, double.NegativeInfinity, long.MaxValue / 2);

    /// <summary>Whether to give all the rows that tie with the last. Those whose position is unknown always come.</summary>
    public bool KeepsTies { get; init; }

    /// <summary>From 0 to 1. It multiplies each score, none of which may be negative.</summary>
    public NumberKernel? Factor { get; init; }

    /// <summary>In no order.</summary>
    public List<Slot> Among(RowSet rows)
    {
        var (left, words) = (rows.Count, ranking.CostOfCut is null || count == Page.All ? RowBlock.MostRows : FirstWords);

        // Values often rise or fall with the key, so both ends come first.
        List<int> segments = count == 0 ? [] : [.. rows.Segments];
        foreach (var place in segments.Take(1).Concat(segments.Skip(1).Reverse()))
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (bits, segment) = (rows[place]!, rows.SegmentAt(place));
            for (var first = 0; first < bits.Length && !IsBeaten(ranking.Highest, segment.LowestPosition); first += words, words = Math.Min(8 * words, RowBlock.MostRows))
            {
                using var piece = Scratch<ulong>.Cleared(bits.Length);
                bits.AsSpan(first, Math.Min(words, bits.Length - first)).CopyTo(piece.Span[first..]);
                if (left > ranking.CostOfCut && _cut.RowsSince > ranking.CostOfCut && _level > _cut.Level)
                {
                    _cut = (ranking.CutAt(_level), _level, 0);
                }

                left -= Bits.Count(piece.Span);
                _cut.Test?.Narrow(segment, piece.Span);
                Offer(place, segment, piece.Span);
            }
        }

        ScoreUnscored();
        return [.. _best.UnorderedItems.Select(entry => entry.Element).Where(slot => !IsKept(slot)), .. _tied.Where(slot => slot.Score >= _level)];
    }

    private bool IsKept(in Slot slot) => KeepsTies || count == Page.All || slot.Position == Segment.UnknownPosition;

    private bool IsBeaten(double score, long position) =>
        !(score >= _level) || (score == _level && !KeepsTies && position > _lastPosition && position != Segment.UnknownPosition);

    private void Offer(int place, Segment segment, ReadOnlySpan<ulong> bits)
    {
        using var rows = Bits.Rows(bits);
        using var scores = Scratch<double>.Rent(rows.Count);
        ranking.Estimate(place, bits, rows.Span, _level, scores.Span);
        _cut.RowsSince += rows.Count;
        var found = Reaching(rows.Span, scores.Span, others: default);
        using var factors = Scratch<double>.Rent(Factor is null ? 0 : found);
        if (Factor is not null)
        {
            Factor.ReadInBatches(segment, rows.Span[..found], factors.Span);
            TensorPrimitives.Multiply<double>(scores.Span[..found], factors.Span, scores.Span[..found]);
            found = Reaching(rows.Span[..found], scores.Span, factors.Span);
        }

        // Rows that come in rising order would each displace the one before.
        var step = count < found ? (int)(Stride % found) : 1;
        for (var (i, at) = (0, 0); i < found; i++, at = at + step - (at + step >= found ? found : 0))
        {
            if (scores.Values[at] >= _level && segment.PositionOf(rows.Values[at]) is var position && !IsBeaten(scores.Values[at], position))
            {
                Take(new(scores.Values[at], position, place, rows.Values[at]), Factor is null ? 1 : factors.Values[at]);
            }
        }
    }

    /// <summary>Moves the rows that reach the level to the front, and counts them.</summary>
    private int Reaching(Span<ushort> rows, Span<double> scores, Span<double> others)
    {
        var (found, level) = (0, _level);
        for (var i = 0; i < rows.Length; i++)
        {
            var score = scores[i];
            (rows[found], scores[found]) = (rows[i], score);
            if (!others.IsEmpty)
            {
                others[found] = others[i];
            }

            found += score >= level ? 1 : 0;
        }

        return found;
    }

    private void Take(Slot slot, double factor)
    {
        if (ranking.IsExact)
        {
            Add(slot);
            return;
        }

        _unscored.Add((slot, factor));
        if (_unscored.Count >= Math.Clamp(16L * count, 512, RowBlock.MostRows))
        {
            ScoreUnscored();
        }
    }

    /// <summary>The most promising go first, since each may raise the level past the others.</summary>
    private void ScoreUnscored()
    {
        cancellationToken.ThrowIfCancellationRequested();
        var unscored = CollectionsMarshal.AsSpan(_unscored);
        if (count < unscored.Length || _best.Count == count)
        {
            using var keys = Scratch<double>.Rent(unscored.Length);
            for (var i = 0; i < unscored.Length; i++)
            {
                keys.Values[i] = -unscored[i].Bound.Score;
            }

            keys.Span.Sort(unscored);
        }

        foreach (var (slot, factor) in unscored)
        {
            if (!IsBeaten(slot.Score, slot.Position) && ranking.Score(slot.Segment, slot.Row) is var score && score >= ranking.Lowest
                && !IsBeaten(score * factor, slot.Position))
            {
                Add(slot with { Score = score * factor });
            }
        }

        _unscored.Clear();
    }

    private void Add(Slot slot)
    {
        if (IsKept(slot))
        {
            _tied.Add(slot);
            if (count != Page.All && _tied.Count >= 2 * _tiedAfterPruning)
            {
                _tied.RemoveAll(other => other.Score < _level);
                _tiedAfterPruning = Math.Max(_tiedAfterPruning, _tied.Count);
            }
        }

        if (count == Page.All || (KeepsTies && slot.Score == _level && _best.Count == count))
        {
            return;
        }

        if (_best.Count < count)
        {
            _best.Enqueue(slot, slot);
        }
        else
        {
            _best.EnqueueDequeue(slot, slot);
        }

        if (_best.Count == count)
        {
            (_level, _lastPosition) = (_best.Peek().Score, _best.Peek().Position);
        }
    }
}
