using System.Runtime.InteropServices;
using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>For each term, its number of rows and the terms that all those rows have too.</summary>
/// <remarks>It is folded from groups as they stream by, so its size depends on the terms alone.</remarks>
internal sealed class Implications(TermIndex index)
{
    private readonly Dictionary<int, Entry> _entries = [];
    private readonly Dictionary<(int Tag, int Other), int> _together = [];
    private readonly TermSet _present = new();
    private long _pairs;

    public int Rows { get; private set; }

    public IReadOnlyList<Term> Terms => index.Terms;

    /// <summary>The terms that some row has.</summary>
    public IEnumerable<int> Held => _entries.Keys;

    public int CountOf(int term) => _entries.GetValueOrDefault(term)?.Count ?? 0;

    public List<int> ImpliedBy(int term) => _entries[term].Implied;

    /// <summary>Takes in a group of columns. Counting does not show how named terms occur together, so that comes beside it.</summary>
    public void AddColumns(Group group, NamedImplications? named)
    {
        var shared = index.TermsOf(group);
        Rows += group.Rows;
        _present.Clear();
        shared.ForEach(_present.Add);
        foreach (var (term, rows) in group.Counted)
        {
            if (rows == group.Rows)
            {
                _present.Add(term);
            }
        }

        foreach (var term in shared)
        {
            Observe(term, group.Rows);
        }

        foreach (var (term, rows) in group.Counted)
        {
            _present.Clear();
            foreach (var other in shared.Concat(named!.ImpliedBy(term)))
            {
                _present.Add(other);
            }

            Observe(term, rows);
        }
    }

    /// <summary>Takes in a group of rows that were joined to a tag.</summary>
    public void AddTag(Facet tags, Group group)
    {
        var tag = index.NumberOf(tags, group.Tag!);
        EntryOf(tag).Count += group.Rows;
        foreach (var (other, rows) in group.Counted.Concat(index.TermsOf(group).Select(term => (term, group.Rows))))
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_together, (tag, other), out var known) += rows;
            Reserve(known ? 0 : 1);
        }
    }

    /// <summary>After the last group: a term implies another when they occur together as often as it occurs.</summary>
    public void RelateTagsToColumns()
    {
        foreach (var ((tag, other), rows) in _together)
        {
            if (rows == CountOf(tag))
            {
                _entries[tag].Implied.Add(other);
            }

            if (rows == CountOf(other))
            {
                _entries[other].Implied.Add(tag);
            }
        }
    }

    public void Add(int term, int implied)
    {
        if (term != implied && _entries.TryGetValue(term, out var entry))
        {
            Reserve(1);
            entry.Implied.Add(implied);
        }
    }

    /// <summary>Some rows have the term and share the present ones, so it can imply nothing else.</summary>
    private void Observe(int term, int rows)
    {
        var entry = EntryOf(term);
        if (entry.Count == 0)
        {
            Reserve(_present.Terms.Count);
            entry.Implied.AddRange(_present.Terms);
            entry.Implied.Remove(term);
        }

        entry.Count += rows;
        for (var i = entry.Implied.Count - 1; i >= 0; i--)
        {
            if (!_present.Contains(entry.Implied[i]))
            {
                entry.Implied.RemoveAt(i);
            }
        }
    }

    private Entry EntryOf(int term) => CollectionsMarshal.GetValueRefOrAddDefault(_entries, term, out _) ??= new();

    private void Reserve(int pairs)
    {
        _pairs += pairs;
        if (_pairs > ExploreLimits.TermPairs)
        {
            throw new InvalidOperationException(
                $"Refining these rows relates more than {ExploreLimits.TermPairs} pairs of terms. "
                + "Use fewer tags and categories, or narrow the rows first.");
        }
    }

    private sealed class Entry
    {
        public int Count { get; set; }

        public List<int> Implied { get; } = [];
    }
}
