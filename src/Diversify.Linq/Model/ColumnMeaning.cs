using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Diversify.Linq.Model;

/// <summary>How the value that the application sees follows from the one that a column stores.</summary>
internal sealed class ColumnMeaning
{
    private static readonly ConditionalWeakTable<IProperty, ColumnMeaning> Known = [];

    private readonly IProperty _property;
    private readonly ValueConverter? _converter;

    private ColumnMeaning(IProperty property, Database database)
    {
        var (mapping, type) = (property.GetTypeMapping() as RelationalTypeMapping, property.ClrType.NonNullable());
        (_property, _converter) = (property, mapping?.Converter);
        HasConverter = _converter is not null;
        IsConvertedNumber = type.IsNumber() && _converter is not null && !IsCast(_converter);
        IsNarrowed = type.IsNumber() && _converter is not null && IsCast(_converter)
            && (Stored == typeof(string) || (Stored.IsInteger() && Type.GetTypeCode(Stored) < Type.GetTypeCode(type)));
        NeedsOwnCast = type.IsNumber() && mapping is not null
            && (_converter is null ? database.NeedsOwnCast(type, mapping) : type == typeof(double) && IsCast(_converter));
        TimeShift = mapping is not null && NumberLine.IsTime(type)
            ? ShiftOf(type, database.TimeChangeOnReading(mapping))
            : 0;
    }

    public bool HasConverter { get; }

    /// <summary>Whether it is a number that is stored as another, such as a price as cents.</summary>
    public bool IsConvertedNumber { get; }

    /// <summary>Whether it is a number in a column of a smaller type, or of text, which EF then gives to the numbers beside it.</summary>
    public bool IsNarrowed { get; }

    public bool StoresNumber => Stored.IsNumber();

    /// <summary>Whether EF's own cast to a double would be dropped or refused.</summary>
    public bool NeedsOwnCast { get; }

    /// <summary>The microseconds to add to a stored date or time; null if that is not one number.</summary>
    public double? TimeShift { get; }

    /// <summary>Whether a value of the property's type compares with the bare column as it does in .NET.</summary>
    public bool IsPlain => !HasConverter && !NeedsOwnCast && TimeShift == 0;

    /// <summary>Whether the converter is arithmetic, which SQL can repeat.</summary>
    public bool CanUnconvert => _converter!.ProviderClrType.IsScalar() && !_converter.ConvertFromProviderExpression.Body.Contains(node =>
        node is InvocationExpression or BlockExpression or NewExpression
        || (node is MethodCallExpression { Method.DeclaringType: var owner } call && !CapturedValues.IsClosed(call)
            && owner != typeof(Math) && owner != typeof(Convert)
            && !(owner!.IsNumber() && call.Method.Name != "Parse")));

    public string Name => $"{_property.DeclaringType.DisplayName()}.{_property.Name}";

    private Type Stored => (_converter?.ProviderClrType ?? _property.ClrType).NonNullable();

    private ConcurrentDictionary<Expression, LinearReading?> Readings => field ??= new(ExpressionEqualityComparer.Instance);

    public static ColumnMeaning Of(IProperty property, Database database) =>
        Known.GetOrAdd(property, static (key, database) => new ColumnMeaning(key, database), database);

    /// <summary>The meaning of a converted number, computed in SQL from what is stored.</summary>
    public Expression Unconverted(Expression column, bool mayRefuse = true)
    {
        if (mayRefuse && !CanUnconvert)
        {
            throw new NotSupportedException(
                $"{Name} is stored through a value converter that SQL cannot repeat, "
                + "so the database cannot compute with it. "
                + "Write the converter as plain arithmetic, or rank with Nearest, "
                + "which compares the converted values.");
        }

        var fromProvider = _converter!.ConvertFromProviderExpression;
        var stored = fromProvider.Parameters[0].Type;

        // EF drops a cast to the column's own type, and would then put the formula's numbers through the converter too.
        var raw = stored.NonNullable() != column.Type.NonNullable() ? column.ConvertTo(typeof(object))
            : stored.NonNullable() == typeof(double) ? SqlFunctions.AsDoubleOf(column)
            : column.ConvertTo(typeof(object)).ConvertTo(typeof(double?));
        return fromProvider.Apply(raw.ConvertTo(stored)).ConvertTo(column.Type);
    }

    /// <summary>A narrowed column, cast to its property's type. EF drops such a cast unless it comes from another type.</summary>
    public Expression Widened(Expression column)
    {
        var type = column.Type.NonNullable();
        var other = StoresNumber ? Stored
            : !type.IsInteger() ? type == typeof(double) ? typeof(decimal) : typeof(double)
            : Type.GetTypeCode(type) < TypeCode.Int64 ? typeof(long)
            : typeof(decimal);
        return column.ConvertTo(typeof(object)).ConvertTo(other.OrNull()).ConvertTo(column.Type);
    }

    /// <summary>Whether a number comes back from the converter as it went in, so that it can be compared as it is stored.</summary>
    public bool CanHold(object number)
    {
        try
        {
            var given = Convert.ChangeType(number, _property.ClrType.NonNullable(), null);
            return StoresNumber && Equals(_converter!.ConvertFromProvider(_converter.ConvertToProvider(given)), given);
        }
        catch (OverflowException)
        {
            return false;
        }
    }

    /// <summary>How a number that is read from a value object follows from the stored one; null unless that is linear.</summary>
    /// <param name="number">The number, which depends on nothing but the column.</param>
    /// <param name="column">The column, as it stands in <paramref name="number"/>.</param>
    public LinearReading? ReadingOf(Expression number, Expression column)
    {
        var value = Expression.Parameter(typeof(object));
        var reader = Expression.Lambda<Func<object?, object?>>(
            Trees.Replace(column, value.ConvertTo(column.Type), number).ConvertTo(typeof(object)), value);
        return !StoresNumber ? null : Readings.GetOrAdd(reader, _ =>
        {
            var read = reader.Compile();
            return LinearReading.Fit(
                Stored, number.Type.NonNullable(), stored => read(_converter!.ConvertFromProvider(stored)));
        });
    }

    public NotSupportedException CannotRead(Expression number) => new(
        $"{Name} is stored through a value converter, and SQL cannot compute {ExpressionText.Of(number)} from what is stored. "
        + "It can convert a bare column whose number is a multiple of the stored one, plus a constant. "
        + $"Map {_property.ClrType.NonNullable().Name} as a complex type and read its member, "
        + "or rank with Nearest, which compares the converted values.");

    public NotSupportedException CannotMeasureTime() => new(
        (_converter is not null && !NumberLine.IsTime(_converter.ProviderClrType.NonNullable())
            ? $"{Name} is stored as {_converter.ProviderClrType.Name} by a value converter, so SQL cannot measure time on it. Map it without the converter"
            : $"{Name} is moved between time zones as it is read, so SQL cannot measure time on it. Map it as UTC")
        + ", or rank with Nearest, which compares the converted values.");

    private static bool IsCast(ValueConverter converter) =>
        converter.GetType() is { IsGenericType: true } type && type.GetGenericTypeDefinition() is var kind
        && (kind == typeof(CastingConverter<,>) || kind == typeof(NumberToStringConverter<>));

    private static object? TimeOf(Type type, DateTime moment) =>
        type == typeof(DateTime) ? moment
        : type == typeof(DateTimeOffset) ? new DateTimeOffset(moment, TimeSpan.Zero)
        : type == typeof(DateOnly) ? DateOnly.FromDateTime(moment)
        : type == typeof(TimeOnly) ? TimeOnly.FromDateTime(moment)
        : type == typeof(TimeSpan) ? moment.TimeOfDay
        : null;

    /// <summary>Tries the reading on dates from every season of many years, since a converter is opaque.</summary>
    private double? ShiftOf(Type type, Func<object?, object?>? byDriver)
    {
        var stored = _converter?.ProviderClrType.NonNullable() ?? type;
        if (byDriver is null
            && (_converter is null || (NumberLine.IsTime(stored) && _property.GetValueConverter() is null)))
        {
            return 0;
        }

        // SQL reads the column by the property's type.
        if (stored != type)
        {
            return null;
        }

        var shifts = Enumerable.Range(0, 280)
            .Select(quarter => TimeOf(stored, new DateTime(1970, 1, 15, 11, 20, 30).AddMonths(3 * quarter)))
            .Select(
                time => NumberLine.OfBoxed(Read(byDriver is null ? time : byDriver(time))) - NumberLine.OfBoxed(time))
            .Distinct()
            .ToList();
        return shifts is [var only] ? only : null;

        object? Read(object? time) => _converter is null ? time : _converter.ConvertFromProvider(time);
    }
}
