namespace Playground.Csv;

/// <summary>A file's table: its column names, its first row's line and its columns of values.</summary>
internal sealed record Layout(string[] Names, int FirstLine, IReadOnlyList<int> ValueColumns)
{
    public const int SampleSize = 200;

    public static Layout Detect(IEnumerable<Record> records, bool? hasHeader, List<Note> notes)
    {
        var sample = records.Take(SampleSize).SkipWhile(record => record[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)).ToList();
        if (sample.Count == 0)
        {
            throw new InvalidDataException("The file is empty.");
        }

        sample = FooterLines.Trim(sample);
        var start = Start(sample);
        if (start > 0)
        {
            notes.Add(new($"Skipped {(start == 1 ? "a line" : $"{start} lines")} above the table, from {sample[0].Witness}."));
            sample.RemoveRange(0, start);
        }

        if (sample.Count > 2 && FooterLines.IsRule(sample[1]))
        {
            notes.Add(new($"Skipped the rule on line {sample[1].Line}."));
            sample.RemoveAt(1);
        }

        var valueColumns = FindValueColumns(sample);
        if (!(hasHeader ?? HasHeader(sample, valueColumns, notes)))
        {
            var numbers = NamesOf(new Record(0, []), sample.Max(record => record.Width));
            return new(numbers, sample[0].Line, valueColumns);
        }

        var header = sample[0];
        if (sample.Count > 3 && valueColumns.Count > 1 && (IsSecondHeading(sample[1], valueColumns)
            || (Variety(sample[1]) > Variety(header)
                && new NumberedHeader(sample[1], sample[2..], valueColumns).NamesPeriods)))
        {
            // Names are all different; group names above them and units below them repeat, or leave gaps.
            (header, var other) = Variety(sample[1]) > Variety(header) ? (sample[1], header) : (header, sample[1]);
            notes.Add(Note.Doubt($"The header has two lines. The names come from line {header.Line}; {other.Witness} was skipped."));
            sample.RemoveAt(0);
        }

        if (sample.Count == 1)
        {
            throw new InvalidDataException("The file has a header and no rows.");
        }

        var width = sample.Where(record => record.Cells.Length == header.Cells.Length).Max(record => record.Width);
        var names = NamesOf(header, Math.Max(header.Width, width));
        return new(names, sample[1].Line, valueColumns.FindAll(column => column < names.Length));
    }

    /// <summary>The first record that fills most of the table's width. Titles and export details do not.</summary>
    private static int Start(List<Record> sample)
    {
        var usual = sample.Select(record => record.Filled).Order().ElementAt(sample.Count / 2);
        var usualLength = sample.Select(record => record.Cells.Length).Order().ElementAt(sample.Count / 2);
        return Math.Max(0, sample.FindIndex(record => !IsPreamble(record)));

        bool IsPreamble(Record record) =>
            record[0].Length > 0 && !Cells.IsValue(record[0])
            && (record.Filled * 2 <= usual || (record.Filled <= 2 && record.Cells.Length < usualLength));
    }

    /// <summary>The columns that mostly hold numbers or dates below the first record.</summary>
    private static List<int> FindValueColumns(List<Record> sample) =>
    [
        .. Enumerable.Range(0, Math.Min(sample[0].Cells.Length, CsvLimits.Columns)).Where(column =>
        {
            var cells = sample.Skip(1).Select(record => record[column]).Where(cell => !Cells.IsBlank(cell)).ToList();
            return cells.Count(Cells.IsValue) * 2 > cells.Count;
        }),
    ];

    private static bool HasHeader(List<Record> sample, List<int> valueColumns, List<Note> notes)
    {
        var first = sample[0];
        var above = valueColumns.Select(column => first[column]).Where(cell => !Cells.IsBlank(cell)).ToList();
        var numbered = new NumberedHeader(first, sample[1..], valueColumns);
        var isHeader = sample.Count == 1 ? !first.Cells.Any(Cells.IsValue)
            : above.Count > 0 ? !above.All(Cells.IsValue) || numbered.MayNameColumns
            : !sample.Skip(1).Any(record => first.Cells.Where((cell, column) => cell.Length > 0 && cell == record[column]).Any());
        if (!isHeader)
        {
            var message = $"Line {first.Line} looks like the rows below it, so it was read as data and the columns were numbered.";
            notes.Add(new(message, IsDoubt: above.Count < first.Filled));
        }
        else if (above.All(Cells.IsValue) && sample.Count > 1)
        {
            var message = $"{first.Witness} was taken as the header, but it could be a row. "
                + "If it is, say that the file has no header.";
            notes.Add(new(message, IsDoubt: !numbered.NamesPeriods));
        }

        return isHeader;
    }

    private static bool IsSecondHeading(Record record, List<int> valueColumns) =>
        !valueColumns.Any(column => Cells.IsValue(record[column]))
        && (valueColumns.Any(column => !Cells.IsBlank(record[column])) || record.Cells.All(cell => cell.Length == 0 || cell == "-"));

    private static int Variety(Record record) => record.Cells.Where(cell => cell.Length > 0).Distinct().Count();

    private static string[] NamesOf(Record header, int width) => width <= CsvLimits.Columns
        ? [.. Enumerable.Range(0, width).Select(column => header[column] is { Length: > 0 } name ? name : $"Column {column + 1}")]
        : throw new InvalidDataException($"The file has {width:N0} columns, and the limit is {CsvLimits.Columns}. Keep fewer columns.");
}
