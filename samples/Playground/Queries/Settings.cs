using Playground.Csv;
using Playground.Tables;

namespace Playground.Queries;

/// <summary>Checks that several views share. docs/playground.md states the limits.</summary>
internal static class Settings
{
    public const int MostPicks = 50;
    public const int MostItems = 20;

    public static void CheckK(int k) => SettingException.ThrowIfOutside(k, 1, MostPicks, "k");

    public static void CheckFraction(double value, string field) => SettingException.ThrowIfOutside(value, 0, 1, field);

    public static void CheckTolerance(double tolerance, Column column, string field)
    {
        SettingException.ThrowIfOutside(column.Kind == ColumnKind.Date ? tolerance : 0, 0, 3_650_000, field);
        SettingException.ThrowIf(!(tolerance >= 0 && tolerance < 1e101), field, tolerance < 0 ? "Enter 0 or more." : "Enter a smaller number.");
    }

    public static void CheckList<TItem>(IReadOnlyList<TItem> items, string field, string? ifEmpty = null)
    {
        SettingException.ThrowIf(items.Count == 0 && ifEmpty is not null, field, ifEmpty!);
        SettingException.ThrowIf(items.Count > MostItems, field, $"Keep at most {MostItems}.");
        SettingException.ThrowIf(items.Any(item => item is null), field, "An entry is empty.");
    }
}
