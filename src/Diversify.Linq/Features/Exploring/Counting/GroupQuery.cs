using System.Collections;

namespace Diversify.Linq.Exploring;

/// <summary>One GROUP BY over the rows, which returns a row for each combination of its keys that occurs.</summary>
internal sealed record GroupQuery(Expression Rows)
{
    // A mask of up to this many terms leaves room for a code in its integer, which saves a key.
    private const int MostBitsBesideCodes = 16;

    /// <summary>Keys: these terms, reported as <see cref="Group.Part"/>.</summary>
    public IReadOnlyList<Term> SplitBy { get; init; } = [];

    /// <summary>A key: the tags that each row is joined to.</summary>
    public TagJoin? Tags { get; init; }

    /// <summary>Keys: categories, and columns of tags that cannot be joined.</summary>
    public IReadOnlyList<Facet> Facets { get; init; } = [];

    /// <summary>Keys: more categories, packed. Rows with a value that these lack take a second statement.</summary>
    public IReadOnlyList<ValueCode> Codes { get; init; } = [];

    public NamedTermUse NamedTerms { get; init; }

    /// <summary>
    /// If set, any so many rows are read, each as a group of its own. Nothing can be counted or joined.
    /// </summary>
    public int? Some { get; init; }

    /// <summary>Groups by everything that needs no join.</summary>
    public static GroupQuery OverColumns(FormalContext context, Expression rows, NamedTermUse namedTerms) =>
        new(rows) { Facets = context.ColumnFacets, NamedTerms = namedTerms };

    public async Task ReadAsync(ExploreStep step, TermIndex index, Action<Group> read)
    {
        var missed = new HashSet<ValueCode>();
        await ReadKnownAsync(step, index, read, missed).ConfigureAwait(false);
        if (missed.Count > 0)
        {
            var isMissed = Trees.AnyOf([.. Codes.Where(missed.Contains).Select(code => code.IsUnknown(step.Context))]);
            var rest = this with
            {
                Rows = Rows.Where(step.Lexicon.Row, isMissed),
                Facets = [.. Facets, .. Codes.Select(code => code.Facet)],
                Codes = [],
            };
            await rest.ReadAsync(step, index, read).ConfigureAwait(false);
        }
    }

    private Task ReadKnownAsync(ExploreStep step, TermIndex index, Action<Group> read, HashSet<ValueCode> missed)
    {
        var part = TermMask.Words(step.Context, SplitBy);
        var mask = TermMask.Words(step.Context, NamedTerms == NamedTermUse.Grouped ? step.Lexicon.NamedTerms : []);
        Expression[] counted = NamedTerms == NamedTermUse.Counted
            ? [.. step.Lexicon.NamedTerms.Select(term => Conditions.NumberIf(step.Context.Holds(term)))]
            : [];
        var sharedBits = Codes.Count > 0 && SplitBy.Count <= MostBitsBesideCodes ? SplitBy.Count : 0;
        var places = ValueCode.Place(Codes, sharedBits);
        var words = places.GroupBy(place => place.Word, place => place.Code.Number(step.Context, place.Shift))
            .Select(numbers => Trees.Balanced([.. numbers], Expression.Add))
            .ToArray();
        if (sharedBits > 0)
        {
            (words[0], part) = (Expression.Add(words[0], part[0]), []);
        }

        Expression[] keys = [.. part, .. mask, .. Facets.Select(step.Context.ValueOf), .. words];
        var (group, firstWord) = (new Group(), part.Length + mask.Length + Facets.Count);
        return Some is { } some
            ? step.ReadSomeAsync(Rows, some, rows => rows.Cells(step.Lexicon.Row, keys), "read a few rows", Read)
            : step.ReadAsync(Build(step, keys, counted), Tags is null ? "count by column" : "count by tag", Read);

        // The cells: keys, the tag, the named terms' counts, the group's count.
        void Read(object?[] cells)
        {
            if (Tags is not null)
            {
                if (cells[keys.Length] is not { } tag)
                {
                    return;
                }

                group.Tag = index.NumberOf(Tags.Facet, tag);
            }

            group.Rows = Some is null ? (int)cells[^1]! : 1;
            group.Part = sharedBits > 0
                ? new([(int)cells[firstWord]! & ((1 << sharedBits) - 1)])
                : TermMask.Of(cells.AsSpan(0, part.Length));
            group.Shared.Clear();
            if (mask.Length > 0)
            {
                group.Shared.AddRange(TermMask.Of(cells.AsSpan(part.Length, mask.Length)).Positions());
            }

            AddValues(cells.AsSpan(part.Length + mask.Length), index, group.Shared);
            foreach (var (code, word, shift) in places)
            {
                if (!code.TryRead((int)cells[firstWord + word]!, shift, out var value))
                {
                    missed.Add(code);
                    return;
                }

                if (value is not null)
                {
                    group.Shared.Add(index.NumberOf(code.Facet, value));
                }
            }

            group.Counted.Clear();
            for (var term = 0; term < counted.Length; term++)
            {
                if (cells[^(counted.Length - term + 1)] is int rows and > 0)
                {
                    group.Counted.Add((term, rows));
                }
            }

            read(group);
        }
    }

    // Projecting first turns navigations into joins. Inside an aggregate, EF would make each a subquery.
    private Expression Build(ExploreStep step, Expression[] keys, Expression[] counted)
    {
        var flags = Columns.Pack(counted);
        var pairs = Tags is null
            ? Rows.Select(step.Lexicon.Row, Columns.Pack(Columns.Pack(keys), flags))
            : Tags.Join(Rows, tag => Columns.Pack(Columns.Pack([.. keys, Columns.AsNullable(tag)]), flags));
        var element = Expression.Parameter(flags.Type, "flags");
        return pairs.GroupPairs().Cells(group =>
        [
            .. Columns.Unpack(GroupCalls.KeyOf(group), keys.Length + (Tags is null ? 0 : 1)),
            .. Columns.Unpack(element, counted.Length)
            .Select(flag => GroupCalls.SumOf(group, Expression.Lambda(flag, element))),
            GroupCalls.CountOf(group),
        ]);
    }

    private void AddValues(ReadOnlySpan<object?> cells, TermIndex index, List<int> terms)
    {
        for (var i = 0; i < Facets.Count; i++)
        {
            var facet = Facets[i];
            if (facet.IsTags && cells[i] is IEnumerable tags)
            {
                terms.AddRange(NumbersOf(facet, tags, index));
            }
            else if (cells[i] is { } value)
            {
                terms.Add(index.NumberOf(facet, value));
            }
        }
    }

    private static IEnumerable<int> NumbersOf(Facet facet, IEnumerable tags, TermIndex index) =>
        tags.OfType<object>().Select(tag => index.NumberOf(facet, tag)).Distinct();
}

/// <summary>What a <see cref="GroupQuery"/> does with the named terms.</summary>
internal enum NamedTermUse
{
    Ignored,

    /// <summary>They are keys, which shows how they occur together but multiplies the groups.</summary>
    Grouped,

    /// <summary>Each gets a SUM in every group.</summary>
    Counted,
}
