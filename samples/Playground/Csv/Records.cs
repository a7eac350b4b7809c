using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace Playground.Csv;

/// <summary>The cleaned cells of one row of the file, and the line on which it starts.</summary>
internal sealed record Record(int Line, string[] Cells)
{
    public bool FollowsBlank { get; init; }

    /// <summary>The first cell that is not empty.</summary>
    public string Label => Cells.First(cell => cell.Length > 0);

    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells, less the empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public Witness Witness => new(Line, string.Join(" ", Cells.Where(cell => cell.Length > 0)));
}

/// <summary>Splits a file into records, leaving out blank ones, and the rules and fences that are drawn around a table.</summary>
internal sealed class Records(byte[] bytes, Encoding encoding)
{
    public IEnumerable<Record> Read(string separator, Action<double>? progress = null)
    {
        using var stream = new MemoryStream(bytes);
        var line = 1;
        using var parser = new CsvParser(new StreamReader(stream, encoding), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,
            ExceptionMessagesContainRawData = false,
            MaxFieldSize = CsvLimits.LineBytes,
            BadDataFound = bad =>
            {
                // A stray quote, as in 5" pipe, is only text. One that opens a cell and never closes it swallows rows.
                if (bad.Field.AsSpan().ContainsAny('\n', '\r'))
                {
                    throw UnclosedQuote(line);
                }
            },
        });

        var followsBlank = false;
        for (; Next(parser, line) is { } cells; line = parser.RawRow + 1)
        {
            if (parser.Row % 4096 == 0)
            {
                progress?.Invoke((double)stream.Position / stream.Length);
            }

            var record = new Record(line, Array.ConvertAll(cells, Cells.Clean)) { FollowsBlank = followsBlank };
            followsBlank = record.Width == 0 || IsDrawn(record);
            if (!followsBlank)
            {
                yield return record;
            }
        }
    }

    private static string[]? Next(CsvParser parser, int line)
    {
        try
        {
            return parser.Read() ? parser.Record : null;
        }
        catch (MaxFieldSizeException)
        {
            throw UnclosedQuote(line);
        }
    }

    private static bool IsDrawn(Record record) => record.Cells is ["```" or "```csv" or "```tsv" or "```text"]
        || (record.Cells.All(cell => cell.All("-_=*~+: –—─━═".Contains)) && record.Cells.Any(cell => cell.Length > 2));

    private static InvalidDataException UnclosedQuote(int line) =>
        new($"A quotation mark on line {line} opens a cell that is not closed. Close it, or write a quotation mark inside a cell twice.");
}
