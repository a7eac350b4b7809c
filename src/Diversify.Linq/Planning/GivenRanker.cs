namespace Diversify.Linq.Planning;

/// <summary>Rows that already have scores, and are loaded whole: a list of them, or the result of an inner query.</summary>
internal sealed class GivenRanker<T>(Expression scoredRows, RowLayout layout, Subqueries subqueries) : Ranker(layout)
{
    public override bool IsInRankOrder => false;

    public override async ValueTask<List<Row>> ReadAsync(QueryRun run, int count)
    {
        var rows = await subqueries.ListAsync<Scored<T>>(scoredRows, "read the scored rows", run).ConfigureAwait(false);
        return [.. rows.Select((row, position) => new Row([row.Item], row.Score, position))];
    }

    public override Expression Retrieval() => scoredRows;
}
