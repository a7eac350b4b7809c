using System.Runtime.InteropServices;

namespace Diversify.Linq.Text;

/// <summary>How far a row has the typed words in their order. A pair of neighbours counts 1 side by side, and a half further apart.</summary>
internal sealed class WordOrder(Neighbours[] pairs, Knowledge[] knowledge)
{
    private const int SideBySide = 2;
    private const int FurtherApart = 1;

    private readonly int[][] _pairsEndingIn = [.. pairs.Index().ToLookup(pair => pair.Item.Second, pair => pair.Index) is var bySecond
        ? knowledge.Select((_, typed) => bySecond[typed].ToArray())
        : []];

    private readonly int _ideographPairs = pairs.Count(pair => pair.IsOneWord);
    private readonly int[] _halves = new int[pairs.Length];

    // Where each typed word last ended before the hit at hand, in which run. Runs are the values of all rows, numbered as they come.
    private readonly (long Run, int End)[] _last = new (long, int)[knowledge.Length];
    private readonly List<(int Typed, int End)> _unended = [];
    private long _run;

    /// <summary>A single word is always in order.</summary>
    public double Least => pairs.Length == 0 ? 1 : 0;

    public double MostIfLacking => pairs.Length == 0 ? 1 : (pairs.Length - 1.0) / pairs.Length;

    /// <summary>From 0 to 1, and whether two ideographs that were typed together are nowhere together.</summary>
    public (double Order, bool PartsIdeographs) Of(List<Hit> hits)
    {
        if (pairs.Length == 0)
        {
            return (1, false);
        }

        Array.Clear(_halves);
        var (place, halves, ideographs) = ((-1, -1), 0, 0);
        foreach (ref readonly var hit in CollectionsMarshal.AsSpan(hits))
        {
            if (place != (hit.Field, hit.Value))
            {
                (_run, place) = (_run + 1, (hit.Field, hit.Value));
                _unended.Clear();
            }

            EndUpTo(hit.Position);
            foreach (var link in hit.Form.Links)
            {
                if (link.Kind.QualityIf(knowledge[link.Typed]) == 0)
                {
                    continue;
                }

                _unended.Add((link.Typed, hit.End));
                foreach (var pair in _pairsEndingIn[link.Typed])
                {
                    var gain = Math.Max(0, HalvesOf(pairs[pair], hit, link) - _halves[pair]);
                    (_halves[pair], halves) = (_halves[pair] + gain, halves + gain);
                    ideographs += gain > 0 && _halves[pair] == SideBySide && pairs[pair].IsOneWord ? 1 : 0;
                }
            }
        }

        return (halves / (2.0 * pairs.Length), ideographs < _ideographPairs);
    }

    private void EndUpTo(int position)
    {
        for (var i = _unended.Count - 1; i >= 0; i--)
        {
            if (_unended[i] is var (typed, end) && end <= position)
            {
                _last[typed] = (_run, _last[typed].Run == _run ? Math.Max(end, _last[typed].End) : end);
                _unended.RemoveAt(i);
            }
        }
    }

    private int HalvesOf(Neighbours pair, in Hit second, Link link)
    {
        var (run, end) = _last[pair.First];
        var isBoth = link.IsJoint && pair.First != pair.Second && Array.IndexOf(second.Form.Links, link with { Typed = pair.First }) >= 0;
        return isBoth || (run == _run && second.Position - end <= pair.Gap) ? SideBySide : run == _run ? FurtherApart : 0;
    }
}
