namespace Playground.Csv;

/// <summary>A CSV file as a typed table. Opening it takes one pass to settle the types; reading its rows takes another.</summary>
internal sealed class CsvTable
{
    private readonly Records _records;
    private readonly string _separator;
    private readonly Layout _layout;
    private readonly List<Note> _notes = [];
    private readonly int _footerLine;

    /// <exception cref="InvalidDataException">The file holds no table. The message says why.</exception>
    public CsvTable(byte[] bytes, ReadingOptions options, Action<double>? progress = null)
    {
        Encoding = FileText.EncodingOf(bytes, options.Encoding, _notes);
        _records = new Records(bytes, Encoding);
        _separator = Separators.Detect(_records, options.Separator);
        _layout = Layout.Detect(_records.Read(_separator), options, _notes);
        var profiles = Array.ConvertAll(_layout.Names, name => new ColumnProfile(name));
        var footer = new Footer(_layout, profiles, _notes);
        Profile(profiles, options.HasFooter == false ? Body(progress) : footer.RowsOf(Body(progress), options.HasFooter == true));
        _footerLine = footer.FirstLine;
        Columns = new ColumnTyping(profiles, options, _separator, _notes).Decide();
    }

    public System.Text.Encoding Encoding { get; }

    public IReadOnlyList<CsvColumn> Columns { get; }

    /// <summary>What was skipped or guessed. Complete once the rows have been read.</summary>
    public IReadOnlyList<Note> Notes => [.. _notes.Distinct()];

    public IEnumerable<object?[]> ReadRows(Action<double>? progress = null)
    {
        var unread = new (int Count, Witness? First)[Columns.Count];
        foreach (var record in Body(progress).TakeWhile(record => record.Line < _footerLine))
        {
            var row = new object?[Columns.Count];
            for (var i = 0; i < row.Length; i++)
            {
                var cell = record[Columns[i].Source];
                row[i] = Columns[i].Read(cell);
                if (row[i] is null && !Cells.IsBlank(Cells.Unwrap(cell)))
                {
                    unread[i] = (unread[i].Count + 1, unread[i].First ?? new(record.Line, cell));
                }
            }

            yield return row;
        }

        foreach (var (column, (count, first)) in Columns.Zip(unread).Where(pair => pair.Second.Count > 0))
        {
            var expected = column switch
            {
                { Half: not null } => "a place",
                { Kind: ColumnKind.Number } => "a number",
                { Kind: ColumnKind.Date } => "a date",
                _ => "yes or no",
            };
            _notes.Add(Note.Doubt(
                $"Column {Note.Quote(column.Name)}: {first} is not {expected}, and was left empty{(count > 1 ? $", like {count - 1:N0} more" : "")}. Change the column's type to keep it."));
        }
    }

    private void Profile(ColumnProfile[] profiles, IEnumerable<Record> rows)
    {
        var (cells, shortRows, firstShortLine, isGarbled) = (0L, 0, 0, false);
        foreach (var record in rows)
        {
            if (record.Width > profiles.Length)
            {
                throw new InvalidDataException(
                    $"Line {record.Line} has {record.Width} cells, but the table has {profiles.Length} columns. Put quotation marks around a cell that holds the separator, or choose another separator.");
            }

            if ((cells += profiles.Length) > CsvLimits.Cells)
            {
                throw new InvalidDataException($"The table has more than the limit of {CsvLimits.Cells:N0} cells. Keep fewer rows or columns.");
            }

            if (record.Cells.Length < profiles.Length && shortRows++ == 0)
            {
                firstShortLine = record.Line;
            }

            if (!isGarbled && (isGarbled = record.Cells.Any(cell => cell.Contains('\uFFFD'))))
            {
                _notes.Add(Note.Doubt($"Line {record.Line} has bytes that are not {Encoding.WebName}. If letters look wrong, choose its encoding."));
            }

            for (var i = 0; i < profiles.Length; i++)
            {
                profiles[i].Add(record.Line, record[i]);
            }
        }

        if (shortRows > 0)
        {
            _notes.Add(Note.Doubt($"Line {firstShortLine} has fewer cells than the table has columns{(shortRows > 1 ? $", like {shortRows - 1:N0} more" : "")}. The last columns were left empty."));
        }
    }

    private IEnumerable<Record> Body(Action<double>? progress) =>
        _records.Read(_separator, progress).SkipWhile(record => record.Line < _layout.FirstLine);
}
