namespace Diversify.Linq.Planning;

/// <summary>The order of ties among rows from a database that cannot be found there again: by their scalar members.</summary>
internal static class MemberOrder
{
    private static readonly Comparer<object?[]> ByValues = Comparer<object?[]>.Create(
        (left, right) => left.Zip(right, Compare).FirstOrDefault(order => order != 0));

    public static List<Row> Placed(IEnumerable<Row> rows, QuerySource source) =>
    [
        .. rows.OrderBy(row => source.TieValuesOf(row.Cells[0]), ByValues).Select((row, place) => row.At(place)),
    ];

    private static int Compare(object? left, object? right) => (left, right) switch
    {
        (null, _) or (_, null) => (left is not null).CompareTo(right is not null),
        (string first, string second) => string.CompareOrdinal(first, second),
        (byte[] first, byte[] second) => first.AsSpan().SequenceCompareTo(second),
        (IComparable first, _) when left.GetType() == right.GetType() => first.CompareTo(right),
        _ => 0,
    };
}
