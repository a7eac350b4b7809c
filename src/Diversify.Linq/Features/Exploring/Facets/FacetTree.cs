using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>Counts a hierarchy, and lists the part of it that the ticks open.</summary>
internal sealed class FacetTree
{
    private readonly Dictionary<string, FacetTree> _children = [];
    private readonly List<Tick> _ticks = [];
    private string _name = "";
    private int _rows;
    private bool _isOpen;

    /// <summary>Each value is followed by those below it.</summary>
    public static async Task<List<FacetValue>> ValuesAsync(Facet facet, RowCounter rows, Ticks ticks)
    {
        var (paths, terms) = (new List<(string[] Names, int Rows)>(), new HashSet<Term>());
        await rows.GroupAsync(new() { Facets = facet.Levels! }, group =>
        {
            paths.Add(([.. group.Values.Select(held => ValueText.Format(held.Value))], group.Rows));
            terms.UnionWith(group.Values.Select(held => new ValueTerm("", held.Facet, held.Value)));
        }).ConfigureAwait(false);
        var ticked = ticks.Values[facet].Select(tick => (Tick: tick, Names: TreePath.Split(tick.Text))).ToList();
        terms.UnionWith(ticked.SelectMany(each => facet.Levels!.Zip(each.Names))
            .Where(level => level.First.ValueType == typeof(string) && new ValueText(level.First, rows.Writer.Schema).Parse(level.Second) is not null)
            .Select(level => new ValueTerm("", level.First, level.Second)));
        var spellings = (await TermIndex.FindSpellingsAsync(rows, terms).ConfigureAwait(false))
            .DistinctBy(pair => pair.Key.Item2).ToDictionary(pair => pair.Key.Item2, pair => pair.Value);

        var root = new FacetTree { _isOpen = true };
        foreach (var (names, count) in paths)
        {
            root.Along(names, spellings).ForEach(node => node._rows += count);
        }

        foreach (var (tick, names) in ticked)
        {
            var nodes = root.Along(names, spellings);
            nodes.ForEach(node => node._isOpen = true);
            nodes[^1]._ticks.Add(tick);
        }

        return [.. root.Below(facet, [], ticks.Lexicon.OpensTrees)];
    }

    private List<FacetTree> Along(string[] names, Dictionary<string, string> spellings)
    {
        var (nodes, node) = (new List<FacetTree>(), this);
        foreach (var name in names)
        {
            var key = spellings.GetValueOrDefault(name, name);
            nodes.Add(node = node._children.GetValueOrDefault(key) ?? (node._children[key] = new() { _name = name }));
        }

        return nodes;
    }

    private IEnumerable<FacetValue> Below(Facet facet, string[] path, bool opensAll)
    {
        foreach (var child in _children.Values.Where(_ => _isOpen || opensAll).OrderByDescending(each => each._rows).ThenBy(each => each._name, StringComparer.Ordinal))
        {
            string[] names = [.. path, child._name];
            var value = new FacetValue($"{facet.Name}={TreePath.Join(names)}", child._name, child._rows, IsSelected: false);
            foreach (var each in child._ticks.Select(tick => value with { Term = tick.Term, IsSelected = true }).DefaultIfEmpty(value))
            {
                yield return each;
            }

            foreach (var each in child.Below(facet, names, opensAll))
            {
                yield return each;
            }
        }
    }
}
