using Diversify.Linq.Generators.Model;

namespace Diversify.Linq.Generators.Reading;

/// <summary>What a value's type allows.</summary>
internal static class Types
{
    private static readonly SymbolDisplayFormat WithAnnotations =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    public static string Code(this ITypeSymbol type) => type.ToDisplayString(WithAnnotations);

    public static string Text(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    public static IEnumerable<ITypeSymbol> AndBaseTypes(this ITypeSymbol type)
    {
        for (var level = type; level is not null; level = level.BaseType)
        {
            yield return level;
        }
    }

    public static bool IsNullableValue(this ITypeSymbol type) => type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    public static ITypeSymbol NotNullable(this ITypeSymbol type) =>
        type.IsNullableValue() ? ((INamedTypeSymbol)type).TypeArguments[0] : type.WithNullableAnnotation(NullableAnnotation.NotAnnotated);

    public static bool IsInteger(this ITypeSymbol type) => type.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_UInt64;

    public static bool IsPlainNumber(this ITypeSymbol type) => type.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_Double;

    public static bool IsNumber(this ITypeSymbol type) =>
        type.IsPlainNumber() || type.ToDisplayString() is "nint" or "nuint" or "System.Half" or "System.Int128" or "System.UInt128" or "System.Numerics.BigInteger";

    public static bool IsDate(this ITypeSymbol type) => type.ToDisplayString() is "System.DateTime" or "System.DateTimeOffset" or "System.DateOnly";

    public static bool IsTime(this ITypeSymbol type) => type.IsDate() || type.ToDisplayString() is "System.TimeOnly" or "System.TimeSpan";

    /// <summary>The kind that <c>[Similar]</c> takes by default, or null.</summary>
    public static TraitKind? DefaultKind(this ITypeSymbol type) =>
        type.IsNumber() ? TraitKind.Number
        : type.IsTime() ? TraitKind.Date
        : type.IsLabel() ? TraitKind.Category
        : type.IsVector() ? TraitKind.Vector
        : type.Element()?.NotNullable() is { } tag && (tag.IsLabel() || (tag.IsInteger() && tag.SpecialType != SpecialType.System_Byte)) ? TraitKind.Tags
        : null;

    public static bool Allows(this ITypeSymbol type, TraitKind kind) => kind switch
    {
        TraitKind.Number => type.IsNumber(),
        TraitKind.Date => type.IsTime(),
        TraitKind.Place => type.IsPlainNumber(),
        TraitKind.Text or TraitKind.Topic => type.SpecialType == SpecialType.System_String,
        TraitKind.Vector => type.IsVector(),
        TraitKind.Tags => type.Element() is not null,
        TraitKind.Category => type.Element() is null && !type.IsVector(),
        _ => false,
    };

    /// <summary>The type of a collection's items. A string is not a collection here.</summary>
    public static ITypeSymbol? Element(this ITypeSymbol type) =>
        type.SpecialType == SpecialType.System_String
            ? null
            : type.AllInterfaces.Prepend(type as INamedTypeSymbol)
                .FirstOrDefault(face => face?.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T)?.TypeArguments[0];

    private static bool IsLabel(this ITypeSymbol type) =>
        type.TypeKind == TypeKind.Enum
        || type.SpecialType is SpecialType.System_String or SpecialType.System_Boolean or SpecialType.System_Char
        || type.ToDisplayString() == "System.Guid";

    private static bool IsVector(this ITypeSymbol type) => type.ToDisplayString() is "float[]" or "System.ReadOnlyMemory<float>";
}
