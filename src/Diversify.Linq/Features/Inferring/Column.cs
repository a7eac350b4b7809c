using System.Collections;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Inferring;

internal enum ColumnKind
{
    Number,
    Time,
    Choice,
    String,
    Vector,
    Tags,
}

/// <summary>A property that could become an attribute.</summary>
/// <param name="Selector">Reads it.</param>
/// <param name="Kind">What its type suggests.</param>
/// <param name="IsConverted">Whether it is stored in another form, on which the database's arithmetic would mean nothing.</param>
internal sealed record Column(Selector Selector, ColumnKind Kind, bool IsConverted)
{
    public Expression Value => Selector.Expression.Body;

    /// <summary>Typed so that an absent owner gives null.</summary>
    public Expression ValueOrNull => Value.ConvertTo(Value.Type.OrNull());

    /// <summary>Null for identifiers, binary data and types that are not understood.</summary>
    public static ColumnKind? KindOf(Type type) => type.NonNullable() switch
    {
        var plain when plain.IsEnum || plain == typeof(bool) || plain == typeof(char) => ColumnKind.Choice,
        var plain when Type.GetTypeCode(plain) is >= TypeCode.SByte and <= TypeCode.Decimal => ColumnKind.Number,
        var plain when NumberLine.IsTime(plain) => ColumnKind.Time,
        var plain when plain == typeof(string) => ColumnKind.String,
        var plain when plain == typeof(float[]) || plain == typeof(ReadOnlyMemory<float>) => ColumnKind.Vector,
        var plain when plain.IsAssignableTo(typeof(IEnumerable)) && HoldsTags(plain) => ColumnKind.Tags,
        _ => null,
    };

    private static bool HoldsTags(Type collection) =>
        (collection.GetElementType() ?? (collection.GenericTypeArguments is [var only] ? only : null)) is { } element
        && (element.IsEnum || element == typeof(string) || element == typeof(int) || element == typeof(long) || element == typeof(Guid));
}
