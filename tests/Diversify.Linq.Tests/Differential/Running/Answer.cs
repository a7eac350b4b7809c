using System.Collections;
using System.Globalization;

namespace Diversify.Linq.Tests.Differential;

/// <summary>A query's result as lines of plain values, in which a row of any shape is its article.</summary>
internal sealed class Answer(List<object?[]> lines)
{
    private static readonly EqualityComparer<object?> ValueComparer = EqualityComparer<object?>.Create(AreSame);

    private readonly List<object?[]> _lines = lines;

    public static Answer Of(object? result, bool ordered = true)
    {
        var rows = result is IEnumerable sequence ? Enumerate(sequence) : [result];
        var lines = rows.Select(row => Values(row).ToArray());
        return new([.. ordered ? lines : lines.OrderBy(Print, StringComparer.Ordinal)]);
    }

    /// <summary>Wide enough for the square root of a rounding error, and far below any step in the data.</summary>
    public static bool AreClose(double a, double b) => Math.Abs(a - b) < 1e-7;

    public static int ArticleOf(object row) => (int)Member(Member(row, "Entity") ?? row, nameof(Item.Article))!;

    public bool Matches(Answer other) => _lines.Count == other._lines.Count
        && _lines.Zip(other._lines).All(pair => pair.First.SequenceEqual(pair.Second, ValueComparer));

    public override string ToString() => string.Join(" | ", _lines.Select(Print));

    // Not Cast, which would add an operator to a query.
    private static IEnumerable<object?> Enumerate(IEnumerable sequence)
    {
        foreach (var element in sequence)
        {
            yield return element;
        }
    }

    private static bool AreSame(object? a, object? b) => (a, b) is (double x, double y) ? AreClose(x, y) : Equals(a, b);

    private static object? Member(object value, string name) => value.GetType().GetProperty(name)?.GetValue(value);

    private static IEnumerable<object?> Values(object? value) => value switch
    {
        decimal number => [(double)number],
        null or string or ValueType => [value],
        IEnumerable sequence => ["[", .. Enumerate(sequence).SelectMany(Values), "]"],
        _ when Member(value, "Score") is { } score => [.. Values(Member(value, "Item")), score],
        _ when (Member(value, "Entity") ?? Member(value, nameof(Item.Rooms))) is not null => [$"#{ArticleOf(value)}"],
        _ => value.GetType().GetProperties().SelectMany(property => Values(property.GetValue(value))),
    };

    private static string Print(object?[] line) => string.Join(' ', line.Select(value =>
        value is double number ? number.ToString("0.#########", CultureInfo.InvariantCulture) : value ?? "null"));
}
