using System.Data.Common;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>
/// Some columns of a few of a table's rows, as they are stored and in that order. Each value is a number: NaN for null,
/// and a hash for text. It guides plans, and nothing in it reaches an answer or a statement.
/// </summary>
/// <param name="Count">The rows.</param>
/// <param name="Columns">The values, by column name. Null for a column that cannot be read as numbers.</param>
internal sealed record TableSample(int Count, IReadOnlyDictionary<string, double[]?> Columns)
{
    public const int MostRows = 16_384;
    public const int MostColumns = 32;

    private static readonly ConditionalWeakTable<double[], NumberedValues> Numberings = [];

    public long Bytes => (long)(sizeof(double) + sizeof(ushort)) * Count * Columns.Count;

    /// <summary>The values of one of the <see cref="Columns"/>, which are numbered once.</summary>
    public static NumberedValues Numbered(double[] column) => Numberings.GetOrAdd(column, static values => new(values));

    public static Bound? CodeOf(object? value) => value is string or Guid or char ? new(value.GetHashCode()) : Bound.Of(value);

    /// <summary>Reads the rows of a statement that selects the columns, and says how many it returned.</summary>
    public static async ValueTask<(TableSample Sample, int Returned)> ReadAsync(
        DirectSql sql, string statement, IReadOnlyList<(string Name, IProperty Property)> columns)
    {
        var readers = columns.Select(column => (Func<DbDataReader, int, double>?)ReaderOf(column.Property)).ToArray();
        var values = columns.Select(_ => new List<double>()).ToArray();
        var returned = 0;
        await sql.ReadAsync(statement, reader =>
        {
            for (var column = 0; column < readers.Length && returned < MostRows; column++)
            {
                try
                {
                    values[column].Add(
                        reader.IsDBNull(column) ? double.NaN : readers[column]?.Invoke(reader, column) ?? 0);
                }
                catch (Exception error) when (Database.Of(columns[column].Property.DeclaringType.Model).IsZeroDate(error))
                {
                    values[column].Add(NumberLine.OfBoxed(DateTime.MinValue));
                }
                catch (Exception error) when (error is InvalidCastException or FormatException or OverflowException
                    or ArgumentException or NotSupportedException)
                {
                    readers[column] = null;
                }
            }

            returned++;
        }).ConfigureAwait(false);
        var read = columns.Index().ToDictionary(
            column =>
                column.Item.Name, column => readers[column.Index] is null ? null : values[column.Index].ToArray());
        return (new(Math.Min(returned, MostRows), read), returned);
    }

    private static Func<DbDataReader, int, double> ReaderOf(IProperty property) => property.StoredType() switch
    {
        var type when type == typeof(int) => (reader, column) => reader.GetInt32(column),
        var type when type == typeof(double) => (reader, column) => reader.GetDouble(column),
        var type => typeof(TableSample).GetMethod(nameof(Read), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(type)
            .CreateDelegate<Func<DbDataReader, int, double>>(),
    };

    private static double Read<TStored>(DbDataReader reader, int column) =>
        CodeOf(reader.GetFieldValue<TStored>(column))?.Nearest ?? double.NaN;
}
