namespace Diversify.Linq.Tests;

/// <summary>Boost, Fuse and AtMostPer, transcribed from their definitions. A row's place breaks ties.</summary>
public static class NaiveShaping
{
    public static List<Scored<T>> Boost<T>(
        IEnumerable<Scored<T>> ranked, Func<T, double> degree, double weight, Func<T, int> place) =>
        Sorted(ranked.Select(row => row with { Score = row.Score * (1 - weight + (weight * degree(row.Item))) }), place);

    public static List<Scored<T>> Fuse<T>(
        List<Scored<T>> first, List<Scored<T>> other, double weight, int constant, Func<T, int> place)
    {
        double Part(List<Scored<T>> side, T item, double share) =>
            side.FindIndex(row => place(row.Item) == place(item)) is >= 0 and var index
                ? share * (constant + 1) / (constant + index + 1)
                : 0;
        var items = first.Concat(other).Select(row => row.Item).DistinctBy(place);
        return Sorted(
            items.Select(item => new Scored<T>(item, Part(first, item, 1 - weight) + Part(other, item, weight))), place);
    }

    public static List<Scored<T>> AtMostPer<T>(IEnumerable<Scored<T>> ranked, Func<T, object?> key, int count) =>
    [
        .. ranked.Index()
            .GroupBy(row => key(row.Item.Item))
            .SelectMany(group => group.Take(count))
            .OrderBy(row => row.Index)
            .Select(row => row.Item),
    ];

    private static List<Scored<T>> Sorted<T>(IEnumerable<Scored<T>> rows, Func<T, int> place) =>
        [.. rows.Where(row => row.Score != 0).OrderByDescending(row => row.Score).ThenBy(row => place(row.Item))];
}
