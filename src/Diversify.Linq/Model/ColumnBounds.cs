using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Model;

/// <summary>Turns a bound on the <see cref="NumberLine"/> into a value of a column's own type, losing no row.</summary>
internal static class ColumnBounds
{
    // SQL Server's datetime starts in 1753.
    private static readonly double FirstTime = NumberLine.OfTime<DateTime>(new DateTime(1753, 1, 2));
    private static readonly double LastTime = NumberLine.OfTime<DateTime>(new DateTime(9999, 1, 1));

    public static bool Supports(Type type, Database database, bool isColumn) => Type.GetTypeCode(type) switch
    {
        TypeCode.Byte or TypeCode.Int16 or TypeCode.Int32 or TypeCode.Int64 or TypeCode.Single or TypeCode.Double =>
            true,

        _ => isColumn && database.ComparesByValue(type)
            && (type == typeof(decimal) || type == typeof(DateTime) || type == typeof(DateOnly) || type == typeof(DateTimeOffset)),
    };

    /// <summary>The bound in the column's type, or null if the column cannot hold it.</summary>
    public static object? Round(
        double bound, Type type, bool isLower, RelationalTypeMapping? mapping, Database database)
    {
        var whole = isLower ? Math.Ceiling(bound) : Math.Floor(bound);
        return Type.GetTypeCode(type) switch
        {
            TypeCode.Byte => byte.CreateSaturating(whole),
            TypeCode.Int16 => short.CreateSaturating(whole),
            TypeCode.Int32 => int.CreateSaturating(whole),
            TypeCode.Int64 => long.CreateSaturating(whole),
            TypeCode.Single => Math.Abs(bound) <= float.MaxValue ? (float)bound : null,
            TypeCode.Double => bound,
            TypeCode.Decimal => Decimal(bound, isLower, mapping),
            _ => Time(isLower ? whole : whole + 1, type, mapping, database),
        };
    }

    /// <summary>A value that splits the column's values just as the edge does, or null if the column cannot hold it.</summary>
    public static object? Edge(object edge, RelationalTypeMapping? mapping, Database database) => edge switch
    {
        decimal number => Decimal((double)number, isLower: true, mapping) is null
            ? null
            : Math.Round(number, Math.Clamp(mapping?.Scale ?? 28, 0, 28), MidpointRounding.ToPositiveInfinity),
        DateTime or DateTimeOffset when NumberLine.OfBoxed(edge) is var place && (place < FirstTime || place > LastTime) =>
            null,
        DateTime time => database.TimeBound(time, mapping),
        DateTimeOffset time => time.ToUniversalTime(),
        _ => edge,
    };

    private static decimal? Decimal(double bound, bool isLower, RelationalTypeMapping? mapping)
    {
        var limit = mapping?.StoreTypeNameBase.ToUpperInvariant() switch
        {
            "SMALLMONEY" => 214_748,
            "MONEY" => 9.2e14,
            _ => Math.Pow(10, Math.Min(27, (mapping?.Precision ?? 18) - (mapping?.Scale ?? 0))),
        };

        // The conversion keeps 15 digits. A provider may then round to the column's scale, which passes no stored value.
        var widened = bound + ((isLower ? -1 : 1) * Math.Abs(bound) * 1e-13);
        return Math.Abs(widened) + 1 < limit
            ? Math.Round((decimal)widened, Math.Clamp(mapping?.Scale ?? 28, 0, 28))
            : null;
    }

    private static object? Time(double microseconds, Type type, RelationalTypeMapping? mapping, Database database)
    {
        if (microseconds < FirstTime || microseconds > LastTime)
        {
            return null;
        }

        var time = DateTime.UnixEpoch.AddTicks((long)microseconds * TimeSpan.TicksPerMicrosecond);
        return type == typeof(DateOnly) ? DateOnly.FromDateTime(time)
            : type == typeof(DateTimeOffset) ? (object)new DateTimeOffset(time)
            : database.TimeBound(time, mapping);
    }
}
