using System.Data.Common;
using System.Globalization;
using System.Reflection;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage.Json;

namespace Diversify.Linq.Model;

/// <summary>Turns a key of any type into the long or string that a text index stores, and back.</summary>
internal sealed class KeyCodec(IKey key, bool isInteger)
{
    private readonly Func<DbDataReader, int, object>[] _readers = [.. key.Properties.Select(ReaderOf)];

    private readonly Type _firstType = key.Properties[0].StoredType();

    public static string TextOf(object stored) => Convert.ToString(stored, CultureInfo.InvariantCulture)!;

    /// <summary>The values of a key that a trigger recorded, from column <paramref name="first"/> on.</summary>
    public object?[] ReadLogged(DbDataReader reader, int first) =>
        [.. key.Properties.Select((property, i) => FromStored(property, _readers[i](reader, first + i)))];

    public object ReadStored(DbDataReader reader) => isInteger ? reader.GetInt64(0) : reader.GetString(0);

    /// <summary>For cells that start with the key.</summary>
    public object Encode(object?[] cells) => isInteger
        ? Convert.ToInt64(EntityKeys.Stored(key.Properties[0], cells[0]), CultureInfo.InvariantCulture)
        : string.Join('\n', key.Properties.Select((property, i) => JsonOf(property).ToJsonString(cells[i]!)));

    public object?[] Decode(object stored) => isInteger
        ? [FromStored(key.Properties[0], Convert.ChangeType(stored, _firstType, CultureInfo.InvariantCulture))]
        : [.. key.Properties.Zip(
            ((string)stored).Split('\n'), (property, json) => JsonOf(property).FromJsonString(json))];

    private static Func<DbDataReader, int, object> ReaderOf(IProperty property) => typeof(KeyCodec)
        .GetMethod(nameof(Read), BindingFlags.NonPublic | BindingFlags.Static)!
        .MakeGenericMethod(property.StoredType())
        .CreateDelegate<Func<DbDataReader, int, object>>();

    private static object Read<TValue>(DbDataReader reader, int column) => reader.GetFieldValue<TValue>(column)!;

    private static object? FromStored(IProperty property, object value) =>
        property.GetTypeMapping().Converter is { } converter ? converter.ConvertFromProvider(value) : value;

    private static JsonValueReaderWriter JsonOf(IProperty property) =>
        property.GetTypeMapping().JsonValueReaderWriter ?? throw new NotSupportedException(
            $"A text index cannot store the key {property.DeclaringType.DisplayName()}.{property.Name}, "
            + "since its provider cannot write that type as JSON. Convert it to a string.");
}
