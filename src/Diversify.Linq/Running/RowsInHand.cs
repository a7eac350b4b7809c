using Diversify.Linq.Similarities;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Running;

/// <summary>
/// Reads a similarity's values from examples and shown rows. One that was fetched without <c>Include</c> would read a
/// navigation as empty, so such a value is taken from the stored row instead.
/// </summary>
internal sealed class RowsInHand
{
    private readonly Dictionary<object, Dictionary<int, object?>> _stored = new(ReferenceEqualityComparer.Instance);
    private readonly List<(int Selector, Navigations Navigations)> _following = [];
    private readonly List<object> _items;
    private readonly TraitSet _written;
    private readonly QuerySource _source;

    public RowsInHand(TraitSet traits, IEnumerable<object> items, RowLayout layout)
    {
        (_written, _items, _source, Traits) = (traits, [.. items], layout.Source, traits);
        foreach (var (number, selector) in traits.Selectors.Index().Where(_ => _items.Count > 0))
        {
            if (new Navigations(selector.Expression.Body, _source.Schema) is var navigations
                && (!navigations.IsEmpty || IsOnlyInSql(selector)))
            {
                _following.Add((number, navigations));
            }
        }

        if (_following.Count > 0 || (_items.Count > 0 && !Array.TrueForAll(traits.Selectors, selector => InMemoryCode.IsPath(selector.Expression.Body))))
        {
            var next = 0;
            Traits = new(
                [.. traits.Traits
                    .Select(trait => trait.With(trait.Selectors.Select(selector => Reading(selector, next++))))],
                traits.ByMinimum);
        }
    }

    /// <summary>The same attributes, with readers that give those values once they are fetched.</summary>
    public TraitSet Traits { get; }

    /// <summary>Whether any value differs from what plain code would read on the object.</summary>
    public bool HasStoredValues => _stored.Count > 0;

    public async ValueTask FetchAsync(QueryRun run)
    {
        var wanted = _items.Select(item =>
            (Item: item, Selectors: _following.FindAll(entry => !IsReadable(item, entry)))).Where(entry => entry.Selectors.Count > 0).ToList();
        if (wanted.Count == 0 || _stored.Count > 0)
        {
            return;
        }

        if (_source.Bare is not { } bare || !wanted.TrueForAll(entry => _source.Identity.CanReadKey(entry.Item)))
        {
            RefuseUnlessEmptyOnPurpose(wanted);
            return;
        }

        var layout = new RowLayout(bare);
        var readers = _following.ToDictionary(
            entry => entry.Selector, entry => layout.Reader(_written.Selectors[entry.Selector]));
        var byKey = wanted.ToLookup(entry => bare.Identity.OfItem(entry.Item));
        foreach (var chunk in byKey.Chunk(bare.Keys.Capacity))
        {
            List<object?[]> keys = [.. chunk
                .Select(
                    same => bare.Identity.Key.Select(part => bare.Identity.KeyOf(same.First().Item, part)).ToArray())];
            await run.ReadAsync<object?[]>(layout.Project(bare.RowsWith(keys), bare.Item, bare.Item), "read the stored examples", cells =>
            {
                foreach (var (item, selectors) in byKey[bare.Identity.OfCells(cells)])
                {
                    _stored[item] =
                        selectors.ToDictionary(entry => entry.Selector, entry => readers[entry.Selector](cells));
                }
            }).ConfigureAwait(false);
        }
    }

    private static bool IsOnlyInSql(Selector selector) =>
        selector.Expression.Contains(node =>
            node.Type == typeof(DbFunctions)
                || (node is MethodCallExpression call && call.Method.DeclaringType == typeof(EF)));

    private bool IsReadable(object item, (int Selector, Navigations Navigations) entry) =>
        !IsOnlyInSql(_written.Selectors[entry.Selector])
            && _source.Identity.EntitiesIn(item).All(entry.Navigations.SeemLoadedOn);

    /// <summary>A row that cannot be looked up is taken as it is only where the query itself loads what is compared.</summary>
    private void RefuseUnlessEmptyOnPurpose(
        List<(object Item, List<(int Selector, Navigations Navigations)> Selectors)> wanted)
    {
        foreach (var (_, navigations) in wanted.SelectMany(entry => entry.Selectors).DistinctBy(entry => entry.Selector))
        {
            if (wanted.Exists(entry => _source.Identity.EntitiesIn(entry.Item).Any(navigations.MayLackOn)))
            {
                navigations.RequireIncludedIn(_source.Query);
            }
        }
    }

    private Selector Reading(Selector selector, int number)
    {
        var read = InMemoryCode.SafeReader(selector);
        return new(
            selector.Expression,
            item =>
                _stored.TryGetValue(item, out var values) && values.TryGetValue(number, out var value)
                    ? value
                    : read(item));
    }
}
