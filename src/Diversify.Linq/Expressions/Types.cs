namespace Diversify.Linq.Expressions;

/// <summary>Kinds of types.</summary>
internal static class Types
{
    public static Type NonNullable(this Type type) => Nullable.GetUnderlyingType(type) ?? type;

    public static Type OrNull(this Type type) =>
        type.IsValueType && Nullable.GetUnderlyingType(type) is null ? typeof(Nullable<>).MakeGenericType(type) : type;

    public static bool IsNumber(this Type type) =>
        type.NonNullable() is { IsEnum: false } plain
            && Type.GetTypeCode(plain) is >= TypeCode.SByte and <= TypeCode.Decimal;

    public static bool IsInteger(this Type type) => type.IsNumber() && Type.GetTypeCode(type.NonNullable()) <= TypeCode.UInt64;

    /// <summary>A built-in type that a database holds in one column.</summary>
    public static bool IsScalar(this Type type) => type.NonNullable() is var plain
        && (plain.IsPrimitive || plain.IsEnum || plain == typeof(string) || plain == typeof(decimal) || plain == typeof(Guid) || NumberLine.IsTime(plain));

    /// <summary>Whether it belongs to .NET, and not to the application or another library.</summary>
    public static bool IsSystem(this Type type) =>
        type.Namespace is "System" || type.Namespace?.StartsWith("System.", StringComparison.Ordinal) == true;

    /// <summary>EF's static class of markers, such as <c>EF.Property</c>.</summary>
    public static bool IsEFMarkers(this Type? type) =>
        type is { Name: "EF", Namespace: "Microsoft.EntityFrameworkCore" };

    public static bool IsEFFunctions(this Type type) =>
        type is { Name: "DbFunctions", Namespace: "Microsoft.EntityFrameworkCore" };
}
