using System.Reflection;
using Playground.Csv;
using Playground.Queries;

namespace Playground.Tables;

/// <summary>A file that has been loaded into SQLite.</summary>
internal abstract class Table
{
    private const int MostPlottedRows = 60_000;
    private const int MostPlottedCells = 3_000_000;
    private readonly Dictionary<string, PropertyInfo> _properties;

    protected Table(Type rowType, string path, Column[] columns, int rowCount)
    {
        (Path, Columns, RowCount) = (path, columns, rowCount);
        _properties = columns.ToDictionary(column => column.Property, column => rowType.GetProperty(column.Property)!);
        Stride = (int)Math.Ceiling((double)rowCount / Math.Min(MostPlottedRows, MostPlottedCells / columns.Length));
    }

    public string Path { get; }

    public IReadOnlyList<Column> Columns { get; }

    public int RowCount { get; }

    /// <summary>Plots and summaries use every n-th row of a large table. Queries use them all.</summary>
    public int Stride { get; }

    public abstract IReadOnlyList<NumberedRow> Plotted { get; }

    /// <summary>Whose data it is, for a table that comes with the playground.</summary>
    public string? Credit { get; set; }

    public string Encoding { get; private set; } = "";

    public IReadOnlyList<Note> Notes { get; private set; } = [];

    public IReadOnlyList<ColumnSummary> Summaries { get; private set; } = [];

    public IReadOnlyList<Likeness> InferredSimilarity { get; private set; } = [];

    /// <summary>Reads a CSV file into a new database at the path, and reports progress from 0 to 1.</summary>
    public static Table Import(byte[] bytes, ReadingOptions options, string path, Action<double> progress)
    {
        var csv = new CsvTable(bytes, options, done => progress(0.3 * done));
        var columns = Column.From(csv.Columns);
        var rowCount = TableWriter.Write(path, columns, csv.ReadRows(done => progress(0.3 + (0.4 * done))), done => progress(0.7 + (0.25 * done)));
        var table = (Table)Activator.CreateInstance(typeof(Table<>).MakeGenericType(RowType.Emit(columns)), path, columns, rowCount)!;
        (table.Encoding, table.Notes) = (csv.Encoding.WebName, csv.Notes);
        table.Summaries = [.. columns.Select(column => new ColumnSummary(column, [.. table.Plotted.Select(row => table.Value(row, column))]))];
        table.InferredSimilarity = Likeness.Infer(table.Summaries);
        return table;
    }

    public abstract Task<object> AnswerAsync(IQuestion question, CancellationToken cancellation);

    /// <summary>The column that a setting names.</summary>
    public Column Find(string? property, string field) =>
        Columns.FirstOrDefault(column => column.Property == property) ?? throw new SettingException(field, "Choose a column.");

    public ColumnSummary Summary(Column column) => Summaries.First(summary => summary.Column == column);

    public object? Value(NumberedRow row, Column column) => _properties[column.Property].GetValue(row);

    /// <summary>A new row with some of its columns set.</summary>
    public T NewRow<T>(params ReadOnlySpan<(Column Column, object? Value)> values)
        where T : NumberedRow, new()
    {
        var row = new T();
        foreach (var (column, value) in values)
        {
            _properties[column.Property].SetValue(row, value);
        }

        return row;
    }

    public ShownRow Show(NumberedRow row, double? score = null) =>
        new(row.RowNumber, score, [.. Columns.Select(column => Value(row, column)).Select(value => value is DateTime ? Values.Text(value) : value)]);
}
