namespace Diversify.Linq.Tests.Faults;

/// <summary>A row that an expected answer names by its key.</summary>
public abstract class Row
{
    public int Id { get; set; }
}

public static class Answer
{
    public static int[] Ids(this IEnumerable<Scored<Item>> rows) => [.. rows.Select(row => row.Item.Id)];

    public static int[] Ids(this IEnumerable<Item> items) => [.. items.Select(item => item.Id)];

    public static int[] Ids<T>(this IEnumerable<Scored<T>> rows)
        where T : Row => [.. rows.Select(row => row.Item.Id)];

    public static void Is(IEnumerable<Scored<Item>> actual, params (int Id, double Score)[] expected) =>
        Is(actual, item => item.Id, expected);

    public static void Is<T>(IEnumerable<Scored<T>> actual, params (int Id, double Score)[] expected)
        where T : Row => Is(actual, row => row.Id, expected);

    /// <summary>Asserts the rows, their order, and their scores to six places.</summary>
    public static void Is<T, TKey>(
        IEnumerable<Scored<T>> actual, Func<T, TKey> key, params (TKey Key, double Score)[] expected) =>
        Assert.Equal(
            expected.Select(row => (row.Key, Math.Round(row.Score, 6))).ToList(),
            actual.Select(row => (key(row.Item), Math.Round(row.Score, 6))).ToList());
}
