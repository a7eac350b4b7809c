using System.Text;
using Playground.Csv;

namespace Playground.Tests.Csv;

/// <summary>All that reading a file gives.</summary>
internal sealed record Read(string[] Names, ColumnKind[] Kinds, List<object?[]> Rows, IReadOnlyList<Note> Notes)
{
    public string Doubts => string.Join("\n", Notes.Where(note => note.IsDoubt).Select(note => note.Message));

    /// <summary>The reading that the one note with a button offers.</summary>
    public ReadingOptions Offered => Notes.Single(note => note.Offer is not null).Offer.Reading;

    public static Read Text(string text, ReadingOptions? options = null) => Bytes(Encoding.UTF8.GetBytes(text), options);

    public static Read Bytes(byte[] bytes, ReadingOptions? options = null)
    {
        var table = new CsvTable(bytes, options ?? new());
        var rows = table.ReadRows().ToList();
        return new([.. table.Columns.Select(column => column.Name)], [.. table.Columns.Select(column => column.Kind)], rows, table.Notes);
    }

    public object?[] Column(int position) => [.. Rows.Select(row => row[position])];
}
