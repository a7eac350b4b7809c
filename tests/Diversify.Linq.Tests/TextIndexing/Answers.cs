namespace Diversify.Linq.Tests.TextIndexing;

/// <summary>Compares a search on a table with the same search on a list of its rows.</summary>
internal static class Answers
{
    /// <summary>Rare words, of which tests move "w007" and bring in "fresh".</summary>
    public const string Text = "w007 w011 fresh";

    public static async Task ComeFromTheIndexAsync<T>(
        IQueryable<T> table, TextSearch<T> fields, Func<IQueryable<T>, IQueryable<T>>? globalFilter = null)
        where T : class, INumbered
    {
        var report = await AreRightAsync(table, fields, globalFilter);

        Assert.DoesNotContain("streams", report.IndexAdvice ?? "", StringComparison.Ordinal);
        Assert.Contains(report.Statements, sent => sent.Purpose is "read the candidates" or "find rows in the text index");
        Assert.DoesNotContain(report.Statements, statement => statement.Purpose == "read the filtered rows");

        // The backlog is read once for the process, not for each search.
        var searching = report.Statements.Where(statement => statement.Purpose != "read changed rows");
        Assert.InRange(searching.Sum(statement => statement.RowsRead), 1, Note.Enough / 4);
    }

    public static async Task AreStreamedAsync<T>(IQueryable<T> table, TextSearch<T> fields, string advice = "EnsureSearchIndexesAsync")
        where T : class, INumbered
    {
        var report = await AreRightAsync(table, fields, globalFilter: null);

        Assert.Contains(advice, report.IndexAdvice, StringComparison.Ordinal);
    }

    private static async Task<Explanation<Scored<T>>> AreRightAsync<T>(
        IQueryable<T> table, TextSearch<T> fields, Func<IQueryable<T>, IQueryable<T>>? globalFilter)
        where T : class, INumbered
    {
        var list = (await table.IgnoreQueryFilters().AsNoTracking().ToListAsync()).AsQueryable();
        var expected = (globalFilter?.Invoke(list) ?? list).Search(Text, fields).ToList();

        var report = await table.AsNoTracking().Search(Text, fields).Take(expected.Count + 1).ExplainAsync();

        Assert.NotEmpty(expected);
        Assert.Equal(Scores(expected), Scores(report.Rows));
        return report;
    }

    private static List<(int, double)> Scores<T>(IEnumerable<Scored<T>> rows)
        where T : INumbered => [.. rows.Select(row => (row.Item.Number, Math.Round(row.Score, 12))).Order()];
}
