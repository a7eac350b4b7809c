using System.Runtime.InteropServices;

namespace Diversify.Linq.Running;

/// <summary>A candidate: its score, and just the values that the rest of the plan needs.</summary>
internal sealed class Row(object?[] cells, double score, long position)
{
    public static Comparer<Row> RankOrder { get; } =
        Comparer<Row>.Create(
            (a, b) => a.Score != b.Score ? b.Score.CompareTo(a.Score) : a.Position.CompareTo(b.Position));

    /// <summary>Laid out by <see cref="RowLayout"/>.</summary>
    public object?[] Cells { get; } = cells;

    /// <summary>The ranking's score, before any rescaling.</summary>
    public double RankingScore { get; } = score;

    public double Score { get; set; } = score;

    /// <summary>Orders rows of equal score.</summary>
    public long Position { get; } = position;

    /// <summary>What a ranking tells of the row besides its score, if it returns more than a <see cref="Scored{T}"/>.</summary>
    public IRowDetail? Detail { get; init; }

    /// <summary>The row as it was before a boost.</summary>
    public Row? Before { get; init; }

    /// <summary>Puts rows in rank order. Sorting the keys apart from the rows keeps a long list in the cache.</summary>
    public static void Sort(List<Row> rows)
    {
        var keys = rows.ConvertAll(row => new Rank(row.Score, row.Position));
        CollectionsMarshal.AsSpan(keys).Sort(CollectionsMarshal.AsSpan(rows));
    }

    /// <summary>A copy, with another position.</summary>
    public Row At(long position) =>
        new(Cells, RankingScore, position) { Score = Score, Detail = Detail, Before = Before };

    /// <summary>The row as the caller gets it.</summary>
    public object Result<T>(T item) => Detail?.Result(item, Score) ?? new Scored<T>(item, Score);

    private readonly record struct Rank(double Score, long Position) : IComparable<Rank>
    {
        public int CompareTo(Rank other) =>
            Score > other.Score ? -1 : Score < other.Score ? 1 : Position.CompareTo(other.Position);
    }
}

/// <summary>Makes the caller's form of a row. Two details are equal while the row has not changed.</summary>
internal interface IRowDetail
{
    object Result<T>(T item, double score);
}
