using System.Globalization;
using System.Reflection;
using System.Text;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Counting;

/// <summary>
/// A facet's values as texts, the same in every culture and for equal values, and the way back without asking the rows.
/// That gives no value which the column cannot hold, so no text from a URL makes a statement fail.
/// </summary>
internal sealed class ValueText(Facet facet, Schema schema)
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly Type _type = facet.ValueType.NonNullable();
    private readonly CoreTypeMapping? _mapping = MappingOf(facet, schema);

    /// <summary>Whether a tick is compared with the text that a row's value prints, and so is not parsed.</summary>
    public bool IsComparedAsText => schema.Database.RunsInProcess && !_type.IsScalar();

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

    /// <summary>Whether there is any way from a text to a value.</summary>
    public bool CanParse =>
        _type.IsScalar() || TryParseOf(_type) is not null || _mapping?.Converter?.ProviderClrType.IsScalar() == true;

    /// <summary>The value that prints as this text; null if there is none, or if no row could have it.</summary>
    public object? Parse(string text)
    {
        try
        {
            return Candidates(text)
                .Where(value => value is not null && Format(value) == text)
                .Select(value => Storable(value!, text))
                .FirstOrDefault(value => value is not null);
        }
        catch (Exception error) when (!_type.IsScalar() || _mapping?.Converter is not null
            ? error is not OutOfMemoryException
            : error is ArgumentException)
        {
            // The application's own parser or converter has refused the text.
            return null;
        }
    }

    /// <summary>A value that is offered must be found again by its text.</summary>
    public void RequireTickable(IEnumerable<object> values)
    {
        if (!_type.IsScalar() && !IsComparedAsText && values.Any(value => Parse(Format(value)) is null))
        {
            throw Missing();
        }
    }

    public NotSupportedException Missing() => new(
        $"The values of {facet.Value} cannot be ticked, since no {_type.Name} can be made from the text that it "
        + $"prints. Give {_type.Name} a static TryParse, or select a text or a number.");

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

    private static CoreTypeMapping? MappingOf(Facet facet, Schema schema)
    {
        if (facet.IsTags)
        {
            return facet.Value is MethodCallExpression { Method.Name: "Select", Arguments: [_, var selector] }
                && selector.AsLambda() is { } tag
                ? schema.PropertyOf(tag.Body)?.GetTypeMapping()
                : schema.PropertyOf(facet.Value)?.GetTypeMapping().ElementTypeMapping;
        }

        // A date that is computed from a column is of that column's kind.
        var column = schema.PropertyOf(facet.Value);
        _ = column is null && facet.ValueType.NonNullable() == typeof(DateTime) && facet.Value.Contains(
            node => node.Type.NonNullable() == typeof(DateTime) && (column = schema.PropertyOf(node)) is not null);
        return column?.GetTypeMapping();
    }

    private static MethodInfo? TryParseOf(Type type)
    {
        const BindingFlags Static = BindingFlags.Public | BindingFlags.Static;
        return type.GetMethod("TryParse", Static, [typeof(string), typeof(IFormatProvider), type.MakeByRefType()])
            ?? type.GetMethod("TryParse", Static, [typeof(string), type.MakeByRefType()]);
    }

    private static object? Read(string text, Type type)
    {
        if (type == typeof(string) || type.IsEnum)
        {
            return !type.IsEnum ? text : Enum.TryParse(type, text, out var member) ? member : null;
        }

        var method = TryParseOf(type);
        object?[] arguments =
            method?.GetParameters().Length == 3 ? [text, Invariant, null] : [text, null];
        return method?.Invoke(null, arguments) is true ? arguments[^1] : null;
    }

    // PostgreSQL fails on a parameter that holds NUL or half a surrogate pair.
    private static bool CanBeSent(string text) => !text.Contains('\0', StringComparison.Ordinal)
        && Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) == text;

    private static bool Fits(decimal number, RelationalTypeMapping? mapping) =>
        (mapping?.Scale is not { } scale || Math.Round(number, Math.Clamp(scale, 0, 28)) == number)
        && (mapping?.Precision is not { } digits
            || (double)Math.Abs(number) < Math.Pow(10, digits - (mapping.Scale ?? 0)));

    private IEnumerable<object?> Candidates(string text)
    {
        var value = Read(text, _type);
        yield return value is DateTimeOffset instant ? instant.ToUniversalTime() : value;
        if (value is DateTime time)
        {
            yield return DateTime.SpecifyKind(time, DateTimeKind.Utc);
        }

        if (!_type.IsScalar() && _mapping?.Converter is { } converter
            && Read(text, converter.ProviderClrType.NonNullable()) is { } stored)
        {
            yield return converter.ConvertFromProvider(stored);
        }
    }

    private object? Storable(object value, string text)
    {
        var (database, relational) = (schema.Database, _mapping as RelationalTypeMapping);
        if (database.RunsInProcess || !CanBeSent(text))
        {
            return database.RunsInProcess ? value : null;
        }

        // A converter that rounds would make 9.999 find the rows with 9.99.
        return _mapping?.Converter is { } converter
            ? converter.ConvertFromProvider(converter.ConvertToProvider(value)) is { } back
                && Format(back) == text ? value : null
            : value switch
            {
                DateTime time => database.TimeBound(time, relational),
                decimal number when database.ComparesByValue(_type) && !Fits(number, relational) => null,
                Enum when _mapping is not null && !database.HoldsEnumAsNumber(_mapping)
                    && !Enum.IsDefined(_type, value) => null,
                _ => value,
            };
    }
}
