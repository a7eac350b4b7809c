using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>A table's sample, as the columns of one query. It takes text as equal by its hash, which is enough for a plan.</summary>
internal sealed class SampleColumns(TableSample sample, TableColumns columns) : IColumnStore
{
    public int Count => sample.Count;

    public ColumnVector? Find(Expression node) =>
        columns.Of(node) is { } name && sample.Columns.GetValueOrDefault(name) is { } values && columns.Table[name] is var property
            ? new(values, property.StoredType(), value => Encode(property, value))
            {
                IsConverted = property.GetTypeMapping().Converter is not null
                    && !(property.ClrType.NonNullable().IsEnum && property.GetValueConverter() is null && property.StoredType().IsNumber()),
            }
            : null;

    private static Bound? Encode(IProperty property, object? value)
    {
        var type = property.ClrType.NonNullable();
        if (value is null || property.GetTypeMapping().Converter is not { } converter)
        {
            return TableSample.CodeOf(value);
        }

        value = type.IsEnum && value is int or long ? Enum.ToObject(type, value) : value;
        return type.IsInstanceOfType(value) ? TableSample.CodeOf(converter.ConvertToProvider(value)) : null;
    }
}
