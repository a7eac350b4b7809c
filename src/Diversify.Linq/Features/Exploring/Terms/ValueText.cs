using System.Globalization;
using System.Text;

namespace Diversify.Linq.Exploring;

/// <summary>Values as they stand in term names: the same in every culture, and the same for equal values.</summary>
internal static class ValueText
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static bool CanFormat(Type type) =>
        type.NonNullable().GetMethod(nameof(ToString), Type.EmptyTypes)?.DeclaringType is { } owner
        && owner != typeof(object) && owner != typeof(ValueType);

    public static string Format(object value) => value switch
    {
        string text => text,
        decimal number => number.ToString("0.############################", Invariant),
        0d or 0f => "0",
        DateTime time =>
            time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFF", Invariant),
        DateTimeOffset time => Format(time.UtcDateTime) + "Z",
        DateOnly date => date.ToString("O", Invariant),
        TimeOnly time => time.ToString("HH:mm:ss.FFFFFFF", Invariant),
        IFormattable formattable => formattable.ToString(null, Invariant),
        _ => InInvariantCulture(value),
    };

    /// <summary>The value that prints as this text, or null where only the rows can tell.</summary>
    public static object? TryParse(string text, Type type)
    {
        type = type.NonNullable();
        object? value = Type.GetTypeCode(type) switch
        {
            _ when type.IsEnum =>
                Enum.TryParse(type, text, out var member) && Enum.IsDefined(type, member) ? member : null,
            TypeCode.String => IsPlainText(text) ? text : null,
            TypeCode.Boolean => bool.TryParse(text, out var flag) ? flag : null,
            TypeCode.Int32 => int.TryParse(text, Invariant, out var number) ? number : null,
            TypeCode.Int64 => long.TryParse(text, Invariant, out var number) ? number : null,
            _ => type == typeof(Guid) && Guid.TryParse(text, out var id) ? id : null,
        };
        return value is not null && Format(value) == text ? value : null;
    }

    // PostgreSQL fails on a parameter that holds NUL or half a surrogate pair.
    private static bool IsPlainText(string text) =>
        !text.EnumerateRunes().Any(rune => rune.Value == 0 || rune == Rune.ReplacementChar);

    // A record prints its numbers in the current culture.
    private static string InInvariantCulture(object value)
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = Invariant;
        try
        {
            return value.ToString() ?? "";
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
