namespace Playground.Csv;

/// <summary>A file's table: its column names, its first row's line and its columns of values.</summary>
internal sealed record Layout(string[] Names, int FirstLine, IReadOnlyList<int> ValueColumns)
{
    public const int SampleSize = 200;

    public static Layout Detect(IEnumerable<Record> records, ReadingOptions options, List<Note> notes)
    {
        var sample = records.Take(SampleSize).SkipWhile(record => record[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)).ToList();
        if (sample.Count == 0)
        {
            throw new InvalidDataException("The file is empty.");
        }

        sample = FooterLines.Trim(sample);
        var above = sample[..Start(sample)];
        sample.RemoveRange(0, above.Count);
        var valueColumns = FindValueColumns(sample);
        var hasHeader = options.HasHeader ?? HasHeader(sample, valueColumns, notes);

        // With no header to end it, a line as wide as the table is no title, but a row with gaps.
        while (!hasHeader && above is [.., var last] && last.Cells.Length == sample[0].Cells.Length)
        {
            sample.Insert(0, last);
            above.Remove(last);
        }

        if (above.Count > 0)
        {
            notes.Add(new($"Skipped {(above.Count == 1 ? "a line" : $"{above.Count} lines")} above the table, from {above[0].Witness}."));
        }

        if (!hasHeader)
        {
            return new(NamesOf(new Record(0, []), sample.Max(record => record.Width)), sample[0].Line, valueColumns);
        }

        var header = sample[0];
        if (sample.Count > 2 && (options.HasSecondHeader ?? HasSecondHeader(sample, valueColumns, notes)))
        {
            // Names are all different; group names above them and units below them repeat, or leave gaps.
            (header, var other) = Variety(sample[1]) > Variety(header) ? (sample[1], header) : (header, sample[1]);
            notes.Add(Note.Doubt($"The header has two lines. The names come from line {header.Line}; {other.Witness} was skipped.")
                .Offering($"Keep line {sample[1].Line} as a row", new() { HasSecondHeader = false }));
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
            notes.Add(new Note(message, IsDoubt: above.Count < first.Filled).Offering("Read it as the header", new() { HasHeader = true }));
        }
        else if ((above.Count == 0 || above.Any(Cells.IsValue)) && sample.Count > 1)
        {
            notes.Add(new Note($"{first.Witness} was taken as the header, but it could be a row.", IsDoubt: !numbered.NamesPeriods)
                .Offering("Keep it as a row", new() { HasHeader = false }));
        }

        return isHeader;
    }

    /// <summary>A line without values is a heading if it has no name either, or if the line above leaves columns unnamed.</summary>
    private static bool HasSecondHeader(List<Record> sample, List<int> valueColumns, List<Note> notes)
    {
        var (first, second) = (sample[0], sample[1]);
        var hasValues = valueColumns.Any(column => Cells.IsValue(second[column]));
        if (sample.Count <= 3 || valueColumns.Count <= 1 || (hasValues && !new NumberedHeader(second, sample[2..], valueColumns).NamesPeriods))
        {
            return false;
        }

        var names = valueColumns.Select(column => first[column]).Skip(first[0].Length == 0 && valueColumns[0] == 0 ? 1 : 0).ToList();
        var isBelowGroups = Variety(second) > Variety(first) && (names.Contains("") || names.Distinct().Count() < names.Count);
        var isUnits = !hasValues && second.Cells.Index().All(cell => valueColumns.Contains(cell.Index) || Cells.IsBlank(cell.Item) || cell.Item is ['(', .., ')'] or ['[', .., ']']);
        if (!isBelowGroups && !isUnits && !hasValues && valueColumns.Any(column => !Cells.IsBlank(second[column])))
        {
            notes.Add(Note.Doubt($"{second.Witness} was kept as a row, but it could be a second line of the header.")
                .Offering("Leave it out", new() { HasSecondHeader = true }));
        }

        return isBelowGroups || isUnits;
    }

    private static int Variety(Record record) => record.Cells.Where(cell => cell.Length > 0).Distinct().Count();

    private static string[] NamesOf(Record header, int width) => width <= CsvLimits.Columns
        ? [.. Enumerable.Range(0, width).Select(column => Cells.Unwrap(header[column]) is { Length: > 0 } name ? name : $"Column {column + 1}")]
        : throw new InvalidDataException($"The file has {width:N0} columns, and the limit is {CsvLimits.Columns}. Keep fewer columns.");
}
