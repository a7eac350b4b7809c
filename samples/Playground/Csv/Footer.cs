namespace Playground.Csv;

/// <summary>Finds where a table's rows end. A footer starts at a line that is surely no row; a line in doubt is kept.</summary>
/// <param name="layout">Tells which columns hold numbers or dates.</param>
/// <param name="profiles">The columns, to which the caller adds each row before it asks for the next.</param>
/// <param name="notes">Takes the notes.</param>
internal sealed class Footer(Layout layout, ColumnProfile[] profiles, List<Note> notes)
{
    private const int MostLines = 200;
    private int _rows;
    private int _gaps;

    /// <summary>The line on which the footer starts. Known once the rows have been read.</summary>
    public int FirstLine { get; private set; } = int.MaxValue;

    /// <param name="records">All that stands below the header.</param>
    /// <param name="isStated">Whether the visitor says that there is a footer, which settles the lines in doubt.</param>
    public IEnumerable<Record> RowsOf(IEnumerable<Record> records, bool isStated)
    {
        var held = new Queue<Record>();
        foreach (var record in records)
        {
            held.Enqueue(record);
            if (held.Count > MostLines)
            {
                yield return Counted(held.Dequeue());
            }
        }

        for (; held.TryPeek(out var first); held.Dequeue())
        {
            var isDetails = StandsApart(first) && FooterLines.IsMarked(first) && profiles.Length > 2;
            if (_rows > 0 && held.All(line => MightBelong(line) || (isDetails && line.Filled <= 2)))
            {
                if (IsSure(first) || isStated || isDetails || (StandsApart(first) && first.Filled == 1 && first.Label.Contains(' ')))
                {
                    LeaveOut(held);
                    yield break;
                }

                notes.Add(Note.Doubt($"{first.Witness} was kept as a row, but it could be a total or a remark.")
                    .Offering("Leave it out", new() { HasFooter = true }));
            }

            yield return Counted(first);
        }
    }

    private Record Counted(Record row)
    {
        _rows++;
        _gaps += row.FollowsBlank ? 1 : 0;
        return row;
    }

    private bool StandsApart(Record line) => line.FollowsBlank && _gaps * 2 < _rows;

    private bool HasValue(Record line) => layout.ValueColumns.Any(column => Cells.IsValue(line[column]));

    private bool MightBelong(Record line) => IsSure(line) || (profiles.Length == 1
        ? FooterLines.IsMarked(line)
        : !IsCategory(line) && (FooterLines.IsTotal(line) || (_rows > 2 && AllAddUp(line))
            || (!HasValue(line) && (line.Filled == 1 || FooterLines.IsMarked(line)))));

    private bool IsSure(Record line) => !IsCategory(line) && (IsSurelyTotal(line) || IsSurelyRemark(line));

    /// <summary>Whether the rows above have the line's label too.</summary>
    private bool IsCategory(Record line) =>
        FooterLines.NameOf(line) is var name && profiles.ElementAtOrDefault(Array.IndexOf(line.Cells, name))?.Distinct.Contains(name) == true;

    private bool IsSurelyTotal(Record line) =>
        FooterLines.NameOf(line).Length == 0 ? line[0].Length == 0 && _rows > 2 && layout.ValueColumns.Count < profiles.Length && AllAddUp(line)
        : FooterLines.IsTotal(line) ? layout.ValueColumns.Any(column => AddsUp(line, column) || Averages(line, column))
        : FooterLines.MentionsTotal(line) && layout.ValueColumns.Any(column => AddsUp(line, column));

    private bool IsSurelyRemark(Record line) => FooterLines.IsMarked(line) && (profiles.Length == 1
        ? StandsApart(line) || layout.ValueColumns.Count > 0
        : (line.Filled == 1 || !HasValue(line))
            && (line.Cells.Length != profiles.Length || (line.Filled == 1 && FooterLines.IsRemark(line))));

    private bool AllAddUp(Record line) =>
        layout.ValueColumns.Where(column => !Cells.IsBlank(line[column])).ToList() is [_, ..] filled && filled.All(column => AddsUp(line, column));

    private bool AddsUp(Record line, int column) => _rows > 1 && Matches(line, column, 1, 1e-9);

    private bool Averages(Record line, int column) =>
        line.Cells.Count(cell => !Cells.IsBlank(cell) && !Cells.IsValue(cell)) == 1 && profiles[column].Distinct.Count > 1 && Matches(line, column, profiles[column].Present, 0.005);

    private bool Matches(Record line, int column, int times, double slack) =>
        Enum.GetValues<DecimalMark>().Any(mark =>
            NumberSpelling.Read(line[column], mark, out _) * times is { } sum and not 0
            && Math.Abs(sum - profiles[column].Sum(mark)) <= slack * Math.Abs(sum));

    private void LeaveOut(Queue<Record> lines)
    {
        FirstLine = lines.Peek().Line;
        var listed = string.Join("; ", lines.Select(line => line.Witness));
        notes.Add(new Note($"Skipped below the table: {listed}.", IsDoubt: !lines.All(IsSure)).Offering("Keep as rows", new() { HasFooter = false }));
    }
}
