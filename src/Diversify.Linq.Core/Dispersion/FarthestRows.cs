using Diversify.Linq.Choosing;

namespace Diversify.Linq.Dispersion;

/// <summary>Each candidate's few most distant candidates, farthest first, ties in rank order. It stands in for an n × n matrix.</summary>
internal sealed class FarthestRows
{
    private readonly Candidates _candidates;
    private readonly int _among;
    private readonly int _length;
    private readonly (int Row, double Distance)[]?[] _lists;

    /// <summary>Lists of at most <paramref name="length"/> rows, drawn from the first <paramref name="among"/> candidates.</summary>
    public FarthestRows(Candidates candidates, int length, int among = int.MaxValue)
    {
        (_candidates, _among) = (candidates, Math.Min(among, candidates.Count));
        _length = Math.Min(length, _among - 1);
        WorkingSet.Check((long)candidates.Count * _length, "A pairwise strategy");
        _lists = new (int, double)[candidates.Count][];
    }

    /// <summary>One row's list, found on first use.</summary>
    public (int Row, double Distance)[] Of(int row) => _lists[row] ??= Find(row);

    private (int Row, double Distance)[] Find(int row)
    {
        var list = new (int Row, double Distance)[_length];
        Array.Fill(list, (-1, double.NegativeInfinity));

        // Nothing is farther than 1, so a list full of such rows is final.
        for (var other = 0; other < _among && _length > 0 && list[^1].Distance < 1; other++)
        {
            if (other != row && _candidates.Distance(row, other) is var distance && distance > list[^1].Distance)
            {
                var position = list.Length - 1;
                for (; position > 0 && list[position - 1].Distance < distance; position--)
                {
                    list[position] = list[position - 1];
                }

                list[position] = (other, distance);
            }
        }

        return list;
    }
}
