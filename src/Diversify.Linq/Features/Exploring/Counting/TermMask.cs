using System.Numerics;

namespace Diversify.Linq.Exploring;

/// <summary>Which terms of a list a row has, as bits that SQL adds up and groups by.</summary>
internal readonly struct TermMask(int[] words) : IEquatable<TermMask>
{
    // A non-negative int means the same on every database.
    public const int WordBits = 31;

    private readonly int[] _words = words;

    public int FirstWord => _words[0];

    public int Count => _words.Sum(word => BitOperations.PopCount((uint)word));

    /// <summary>The columns that hold the mask of the lexicon's row.</summary>
    public static Expression[] Words(FormalContext context, IEnumerable<Term> terms) =>
        [.. terms.Chunk(WordBits).Select(word => Word(context, word))];

    /// <summary>Conditions that together say that the lexicon's row has all the terms.</summary>
    public static IEnumerable<Expression> HasAll(FormalContext context, IEnumerable<Term> terms) =>
        terms.Chunk(WordBits)
            .Select(word =>
                Expression.Equal(Word(context, word), Expression.Constant(int.MaxValue >> (WordBits - word.Length))));

    public static TermMask Of(ReadOnlySpan<object?> cells)
    {
        var words = new int[cells.Length];
        for (var i = 0; i < words.Length; i++)
        {
            words[i] = (int)cells[i]!;
        }

        return new(words);
    }

    /// <summary>One statement, which gives each mask that occurs among the rows, and its number of rows.</summary>
    public static Task ReadAsync(ExploreStep step, Expression rows, IEnumerable<Term> terms, Action<TermMask, int> read)
    {
        var words = Words(step.Context, terms);
        var query = rows.Select(step.Lexicon.Row, Columns.Pack(Columns.Pack(words), Columns.Pack()))
            .GroupPairs()
            .Cells(group => [.. Columns.Unpack(GroupCalls.KeyOf(group), words.Length), GroupCalls.CountOf(group)]);
        return step.ReadAsync(
            query, "count by terms held", cells => read(Of(cells.AsSpan(0, words.Length)), (int)cells[^1]!));
    }

    public bool Has(int position) => (_words[position / WordBits] & (1 << (position % WordBits))) != 0;

    public IEnumerable<int> Positions()
    {
        for (var i = 0; i < _words.Length; i++)
        {
            for (var rest = _words[i]; rest != 0; rest &= rest - 1)
            {
                yield return (i * WordBits) + BitOperations.TrailingZeroCount(rest);
            }
        }
    }

    public bool IsSubsetOf(TermMask other)
    {
        for (var i = 0; i < _words.Length; i++)
        {
            if ((_words[i] & ~other._words[i]) != 0)
            {
                return false;
            }
        }

        return true;
    }

    public TermMask Intersect(TermMask other) =>
        IsSubsetOf(other) ? this : new([.. _words.Zip(other._words, (left, right) => left & right)]);

    public bool Equals(TermMask other) => _words.AsSpan().SequenceEqual(other._words);

    public override bool Equals(object? obj) => obj is TermMask other && Equals(other);

    public override int GetHashCode() => _words.Aggregate(0, HashCode.Combine);

    private static Expression Word(FormalContext context, Term[] terms) => Sum(terms.Index()
        .GroupBy(bit => bit.Item is ValueTerm { Facet.IsTags: true } tag ? tag.Facet : null)
        .SelectMany(bits => bits.Key is { } facet && bits.Count() > 1 && context.Schema.Database.CorrelatesDerivedTables
            ? [TagBits(context, facet, bits)]
            : bits.Select(bit => Conditions.NumberIf(context.Holds(bit.Item), 1 << bit.Index))));

    /// <summary>One pass over the row's tags instead of a subquery for each term. A repeated tag adds its bit once.</summary>
    private static MethodCallExpression TagBits(
        FormalContext context, Facet facet, IEnumerable<(int Index, Term Item)> bits)
    {
        var tag = Expression.Parameter(facet.ValueType, "tag");
        var bitOfTag = Sum(
            bits.Select(
                bit => Conditions.NumberIf(Conditions.Equal(tag, ((ValueTerm)bit.Item).Parameter), 1 << bit.Index)));
        var all = Expression.Call(
            typeof(Enumerable),
            nameof(Enumerable.Select),
            [tag.Type, typeof(int)],
            context.TagsOf(facet),
            Expression.Lambda(bitOfTag, tag));
        return Expression.Call(
            typeof(Enumerable),
            nameof(Enumerable.Sum),
            [],
            Expression.Call(typeof(Enumerable), nameof(Enumerable.Distinct), [typeof(int)], all));
    }

    private static Expression Sum(IEnumerable<Expression> numbers) => Trees.Balanced([.. numbers], Expression.Add);
}
