using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>The rows that have some terms, and the smallest steps to fewer rows and to more.</summary>
internal sealed record ExploreQuestion(string[] Columns, string[] Terms) : IQuestion
{
    private const int RowsShown = 10;

    public async Task<object> AnswerAsync<T>(Search<T> search)
        where T : NumberedRow, new()
    {
        Settings.CheckList(Columns, "columns", ifEmpty: "Tick at least one column.");
        var vocabulary = Views.Terms.Build<T>(search.Table, Columns);
        var here = await search.Rows.Explore(vocabulary.Value).QueryAsync(Terms, search.Cancellation);
        var narrower = await here.RefineAsync(search.Cancellation);
        var wider = await here.EnlargeAsync(search.Cancellation);
        var rows = await here.Items.OrderBy(row => row.RowNumber).Take(RowsShown).ToListAsync(search.Cancellation);
        var evidence = search.Evidence(vocabulary.Code, $"""
            var here = await db.Rows.Explore(vocabulary)
                .QueryAsync([{string.Join(", ", Terms.Select(Literal))}]);
            var narrower = await here.RefineAsync();
            var wider = await here.EnlargeAsync();
            var rows = await here.Items.OrderBy(r => r.RowNumber)
                .Take({RowsShown}).ToListAsync();
            """);

        var stride = search.Table.Stride;
        var plotted = await here.Items.Select(row => row.RowNumber).Where(number => (number - 1) % stride == 0).ToListAsync(search.Cancellation);
        return new
        {
            Terms = here.Terms.Order(StringComparer.Ordinal),
            here.Count,
            Narrower = narrower.Select(Show),
            Wider = wider.Select(Show),
            Rows = rows.Select(row => search.Table.Show(row)),
            Shades = search.Shades(plotted.Select(number => new Scored<T>(search.Table.Plotted[(number - 1) / stride], 1))),
            Evidence = evidence,
        };
    }

    private static object Show<T>(Move<T> move) => new
    {
        Changed = move.ChangedTerms.Order(StringComparer.Ordinal),
        Terms = move.Target.Terms.Order(StringComparer.Ordinal),
        move.Target.Count,
    };
}
