using Playground.Queries;
using Playground.Tables;

namespace Playground.Views;

/// <summary>What the page needs to know of a table to draw its controls.</summary>
internal static class TableDescription
{
    public static object Of(string id, string name, Table table) => new
    {
        Id = id,
        Name = name,
        table.RowCount,
        table.Stride,
        table.Encoding,
        table.Notes,
        Columns = table.Summaries,
        Similarity = table.InferredSimilarity,
        Explorable = table.Summaries.Where(Terms.Suit).Select(summary => summary.Column.Property),
        Searchable = TableWriter.TextIndexed(table.Columns).Select(column => column.Property),
        table.Credit,
        Timed = table.Columns.Where(column => TimesOfDay.AreIn(table, column))
            .Select(column => new { column.Property, Thirds = TimesOfDay.Thirds(table, column) }),
        HasMap = table.RowCount <= SimilarityMap.MostRows,
        Model = CSharp.Model(table.Columns),
    };
}
