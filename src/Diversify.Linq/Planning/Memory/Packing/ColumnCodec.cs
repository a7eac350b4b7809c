using System.Text;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Planning;

/// <summary>Gives each value of one column the number by which it is sorted and looked up.</summary>
internal sealed class ColumnCodec
{
    /// <summary>The number of every text that is not ASCII, where the collation is unknown.</summary>
    public const double OfOtherLetters = double.MaxValue;

    private readonly Func<object?, object?>? _toStored;

    /// <param name="path">The column; null for that of a row's type.</param>
    /// <param name="isOrdinal">Whether the database holds two texts in it equal only if they are the same.</param>
    public ColumnCodec(IndexedPath? path, bool isOrdinal)
    {
        var property = path?.Property;
        var mapping = property?.GetTypeMapping() is var own && property?.IsPrimitiveCollection == true ? own!.ElementTypeMapping : own;
        Type = (property?.GetElementType()?.ClrType ?? property?.ClrType ?? typeof(int)).NonNullable();
        StoredType = mapping?.Converter?.ProviderClrType.NonNullable() ?? Type;
        (_toStored, Mapping) = (mapping?.Converter?.ConvertToProvider, mapping as RelationalTypeMapping);
        IsConverted = _toStored is not null && !(Type.IsEnum && property!.GetValueConverter() is null && StoredType.IsNumber());
        IsOrdered = Bound.IsOrdered(StoredType)
            && (!StoredType.IsEnum || Database.Of(property!.DeclaringType.Model).HoldsEnumAsNumber(mapping!));
        HasUnknownCollation = StoredType == typeof(string) && !Type.IsEnum && Type != typeof(Guid) && !isOrdinal;
    }

    public Type Type { get; }

    public Type StoredType { get; }

    public RelationalTypeMapping? Mapping { get; }

    /// <inheritdoc cref="ColumnKernel.IsConverted"/>
    public bool IsConverted { get; }

    public bool IsOrdered { get; }

    /// <summary>Whether different texts may be equal. Those that look alike then share a number.</summary>
    public bool HasUnknownCollation { get; }

    public object StoredOf(object value) => _toStored is null ? value : _toStored(value)!;

    /// <summary>Its place on the number line, or a hash if it has none. It is NaN for a NaN.</summary>
    public Bound NumberOf(object stored) =>
        IsOrdered ? Bound.Of(stored) ?? new(NumberLine.OfBoxed(stored), Side: stored is decimal ? 1 : 0)
        : !HasUnknownCollation ? new(stored.GetHashCode())
        : Ascii.IsValid((string)stored) ? new(Collation.Folded((string)stored).GetHashCode())
        : new(OfOtherLetters);
}

/// <summary>Holds two values the same only if a caller could not tell them apart, as it can 1.0 from 1.00.</summary>
internal sealed class SameValue : IEqualityComparer<object>
{
    public static SameValue Instance { get; } = new();

    public new bool Equals(object? x, object? y) => object.Equals(x, y) && x switch
    {
        decimal number => number.Scale == ((decimal)y!).Scale,
        DateTimeOffset time => time.EqualsExact((DateTimeOffset)y!),
        _ => true,
    };

    public int GetHashCode(object value) => value.GetHashCode();
}
