namespace Playground.Csv;

/// <summary>Finds where a table's rows end, and notes each line that is left out.</summary>
/// <param name="layout">Tells which columns hold numbers or dates.</param>
/// <param name="profiles">The columns, to which the caller adds each row before it asks for the next.</param>
/// <param name="notes">Takes the notes.</param>
internal sealed class Footer(Layout layout, ColumnProfile[] profiles, List<Note> notes)
{
    private const int MostLines = 200;
    private const string Remedy = "If a row is among them, say that the file has no footer.";
    private int _rows;
    private int _gaps;

    /// <summary>The line on which the footer starts. Known once the rows have been read.</summary>
    public int FirstLine { get; private set; } = int.MaxValue;

    public IEnumerable<Record> RowsOf(IEnumerable<Record> records)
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

        var tail = held.ToList();
        var details = DetailsStart(tail);
        var lastSureRow = tail[..details].FindLastIndex(record => !CouldBelong(record));
        for (var i = 0; i < tail.Count; i++)
        {
            if (i > lastSureRow && _rows > 0 && (i == details || Opens(tail[i])))
            {
                LeaveOut(tail[i..]);
                yield break;
            }

            if (i >= lastSureRow && _rows > 0 && LooksLikeTotal(tail[i]))
            {
                notes.Add(Note.Doubt(
                    $"{tail[i].Witness} was kept as a row, but it could be a total. If it is, delete it."));
            }

            yield return Counted(tail[i]);
        }
    }

    /// <summary>Where a last block of pairs such as "Exported, 2024-03-01" starts, below a wider table.</summary>
    private static int DetailsStart(List<Record> tail) =>
        tail.FindLastIndex(record => record.FollowsBlank) is > 0 and var start && FooterLines.IsMarked(tail[start])
        && tail[0].Filled > 2 && tail.Skip(start).All(record => record.Filled <= 2) ? start : tail.Count;

    private Record Counted(Record row)
    {
        _rows++;
        _gaps += row.FollowsBlank ? 1 : 0;
        return row;
    }

    private bool CouldBelong(Record record) =>
        !Fits(record) || FooterLines.IsRule(record) || FooterLines.IsRemark(record)
        || FooterLines.MentionsTotal(record) || IsUnlabelled(record)
        || (FooterLines.IsMarked(record) && record.Cells.Length != profiles.Length);

    private bool Opens(Record record)
    {
        if (FooterLines.IsRule(record))
        {
            return true;
        }

        // A label that the rows above have too is a category.
        var name = FooterLines.NameOf(record);
        if (profiles.ElementAtOrDefault(Array.IndexOf(record.Cells, name))?.Distinct.Contains(name) == true)
        {
            return false;
        }

        var standsApart = record.FollowsBlank && _gaps * 2 < _rows;
        if (profiles.Length == 1)
        {
            return FooterLines.IsMarked(record) && (standsApart || layout.ValueColumns.Count > 0);
        }

        return IsSurelyTotal(record) || IsPlainTotal(record) || FooterLines.IsRemark(record)
            || (FooterLines.IsMarked(record) && (!Fits(record) || record.Cells.Length != profiles.Length))
            || (!Fits(record) && IsProse(record, standsApart));
    }

    /// <summary>Whether the record has a value where rows have one, or in a table of words, a second cell.</summary>
    private bool Fits(Record record) => layout.ValueColumns.Count > 0
        ? layout.ValueColumns.Any(column => Cells.IsValue(record[column]))
        : record.Filled > 1 && record.Width <= profiles.Length;

    /// <summary>Tells a sentence from a row that has a name and nothing else.</summary>
    private bool IsProse(Record record, bool standsApart)
    {
        var words = record.Witness.Text.AsSpan().Count(' ') + 1;
        var isRagged = record.Cells.Length != profiles.Length;
        var mostInName = layout.ValueColumns.Contains(0) ? 1 : 2 + (isRagged ? 0 : profiles[0].MeanWords);
        return record[0].Length > 0
            && ((standsApart && isRagged) || (record.Filled == 1 && words > (standsApart ? 1 : mostInName)));
    }

    private bool IsUnlabelled(Record record) =>
        record[0].Length == 0 && TextCells(record) == 0 && layout.ValueColumns.Count < profiles.Length;

    private static bool IsPlainTotal(Record record) => FooterLines.IsTotal(record) && TextCells(record) == 1;

    private bool IsSurelyTotal(Record record) =>
        IsUnlabelled(record) ? _rows > 2 && AllAddUp(record)
        : IsPlainTotal(record) ? layout.ValueColumns.Any(column => AddsUp(record, column) || Averages(record, column))
        : FooterLines.MentionsTotal(record) && _rows > 1 && layout.ValueColumns.Any(column => AddsUp(record, column));

    private bool IsSurelyRemark(Record record) =>
        FooterLines.IsMarked(record) && (record.Filled == 1 || !Fits(record))
        && (FooterLines.IsRemark(record) || record.Cells.Length != profiles.Length);

    private bool LooksLikeTotal(Record record) =>
        profiles.Length > 1 && (FooterLines.IsTotal(record) || (_rows > 2 && AllAddUp(record)));

    private bool AllAddUp(Record record) =>
        layout.ValueColumns.Where(column => !Cells.IsBlank(record[column])).ToList() is [_, ..] filled
        && filled.All(column => AddsUp(record, column));

    private bool AddsUp(Record record, int column) => Matches(record, column, 1, 1e-9);

    private bool Averages(Record record, int column) => Matches(record, column, profiles[column].Present, 0.005);

    private bool Matches(Record record, int column, int times, double slack) =>
        Enum.GetValues<DecimalMark>().Any(mark =>
            NumberSpelling.Read(record[column], mark, out _) * times is { } sum and not 0
            && Math.Abs(sum - profiles[column].Sum(mark)) <= slack * Math.Abs(sum));

    private static int TextCells(Record record) =>
        record.Cells.Count(cell => !Cells.IsBlank(cell) && !Cells.IsValue(cell));

    private void LeaveOut(List<Record> lines)
    {
        FirstLine = lines[0].Line;
        var isSure =
            lines.All(record => FooterLines.IsRule(record) || IsSurelyTotal(record) || IsSurelyRemark(record));
        var listed = string.Join("; ", lines.Select(record =>
            FooterLines.IsRule(record) ? $"the rule on line {record.Line}"
            : FooterLines.IsTotal(record) || IsSurelyTotal(record) ? $"the totals {record.Witness}"
            : record.Witness.ToString()));
        notes.Add(new($"Skipped below the table: {listed}.{(isSure ? "" : $" {Remedy}")}", IsDoubt: !isSure));
    }
}
