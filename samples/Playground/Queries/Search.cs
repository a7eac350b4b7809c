using Playground.Tables;

namespace Playground.Queries;

/// <summary>A row as the page shows it. Its cells are in the order of the table's columns.</summary>
internal sealed record ShownRow(int Id, double? Score, object?[] Cells);

/// <summary>The C# that gives a result, and the SQL that it sent.</summary>
internal sealed record Evidence(string Code, IReadOnlyList<Statement> Statements);

/// <summary>One request's access to a table.</summary>
internal sealed class Search<T>(Table<T> table, IQueryable<T> rows, SqlRecorder recorder, CancellationToken cancellation)
    where T : NumberedRow, new()
{
    public Table<T> Table => table;

    public IQueryable<T> Rows => rows;

    public List<Statement> Statements => recorder.Statements;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The rows with these numbers, in the order of the file.</summary>
    public async Task<List<T>> LoadAsync(int[] numbers, string field)
    {
        SettingException.ThrowIf(
            numbers.Any(number => number < 1 || number > table.RowCount), field, $"Enter a row number from 1 to {table.RowCount}.");
        return numbers.Length == 0 ? [] : await rows.Where(row => numbers.Contains(row.RowNumber)).OrderBy(row => row.RowNumber).ToListAsync(cancellation);
    }

    public ShownRow[] Show(IEnumerable<Scored<T>> scored) => [.. scored.Select(row => table.Show(row.Item, row.Score))];

    /// <summary>A byte for each plotted row: 0 if it is not among these, else its score from 1 to 255.</summary>
    public byte[] Shades(IEnumerable<Scored<T>> plotted)
    {
        var shades = new byte[table.Plotted.Count];
        foreach (var (row, score) in plotted)
        {
            shades[(row.RowNumber - 1) / table.Stride] = Shade.Of(score);
        }

        return shades;
    }

    /// <summary>Paragraphs of C#, with the statements sent so far.</summary>
    public Evidence Evidence(params string[] code) => new(string.Join("\n\n", code), [.. Statements]);
}

internal static class Shade
{
    public static byte Of(double score) => (byte)(1 + Math.Round(254 * Math.Clamp(score, 0, 1)));
}
