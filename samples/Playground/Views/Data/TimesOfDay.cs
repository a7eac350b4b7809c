using Playground.Csv;
using Playground.Tables;

namespace Playground.Views;

/// <summary>What the views need to know of a column whose dates have times.</summary>
internal static class TimesOfDay
{
    public static bool AreIn(Table table, Column column) =>
        column.Kind == ColumnKind.Date && Dates(table, column).Any(date => date.TimeOfDay != TimeSpan.Zero);

    /// <summary>The column's thirds: to the minute if whole days are too coarse to divide it.</summary>
    public static IReadOnlyList<string> Thirds(Table table, Column column)
    {
        var summary = table.Summary(column);
        var daysDivide = summary.Spread >= 3 && summary.Thirds.Distinct().Count() > 1;
        if (daysDivide || !AreIn(table, column))
        {
            return summary.Thirds;
        }

        var sorted = Dates(table, column).Order().ToList();
        return [ToMinute(sorted[sorted.Count / 3]), ToMinute(sorted[2 * sorted.Count / 3])];
    }

    private static string ToMinute(DateTime date) =>
         Values.Text(date.AddTicks(-(date.Ticks % TimeSpan.TicksPerMinute)));

    private static IEnumerable<DateTime> Dates(Table table, Column column) =>
        table.Plotted.Select(row => table.Value(row, column)).OfType<DateTime>();
}
