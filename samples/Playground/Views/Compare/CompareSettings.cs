using Playground.Csv;
using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>The candidates nearest to a query, best first, and how they were found.</summary>
internal sealed record Pool<T>(List<Scored<T>> Candidates, ShownRow? Query, Evidence Evidence);

/// <summary>What the comparison and its trade-off chart have in common: a pool of candidates, and strategies to run on it.</summary>
internal abstract record CompareSettings
{
    public bool ByText { get; init; }

    public int Row { get; init; } = 1;

    public string Text { get; init; } = "";

    public string? TextColumn { get; init; }

    public int Pool { get; init; }

    public int K { get; init; }

    public string[] Strategies { get; init; } = [];

    public double MaxLoss { get; init; }

    public double MinDistance { get; init; }

    public int Window { get; init; } = 10;

    /// <summary>Whether texts are compared by <c>Topic</c> in place of <c>Text</c>.</summary>
    public bool ByTopic { get; init; }

    public SimilaritySettings Similarity { get; init; } = [];

    protected IEnumerable<StrategyChoice> Choices(double diversity) =>
        Strategies.Distinct().Select(name => new StrategyChoice(name, diversity, MaxLoss, MinDistance, Window));

    protected Task<Measures> MeasureAsync<T>(
        IReadOnlyList<Scored<T>> picks, Pool<T> pool, Similarity<T> alike, CancellationToken cancellation) =>
        Measures.OfAsync(picks, alike, ByTopic ? pool.Candidates : null, cancellation);

    protected async Task<(Pool<T> Pool, Similarity<T> Alike)> FindPoolAsync<T>(Search<T> search)
        where T : NumberedRow, new()
    {
        Settings.CheckK(K);
        SettingException.ThrowIfOutside(Pool, 1, 2000, "pool");
        Settings.CheckList(Strategies, "strategies", ifEmpty: "Tick at least one strategy.");
        Settings.CheckFraction(MaxLoss, "maxLoss");
        Settings.CheckFraction(MinDistance, "minDistance");
        SettingException.ThrowIfOutside(Window, 1, Settings.MostPicks, "window");

        // The pool does not depend on k or diversity, so their sliders need not read the table again.
        var alike = Similarity.Build<T>(search.Table, ByTopic);
        var pool = await Recent.GetAsync(
            (search.Table.Path, alike.Code, Pool, ByText ? (object)(TextColumn, Text) : Row),
            () => ByText ? NearTextAsync(search, alike) : NearRowAsync(search, alike));
        return (pool, alike.Value);
    }

    private async Task<Pool<T>> NearRowAsync<T>(Search<T> search, Coded<Similarity<T>> alike)
        where T : NumberedRow, new()
    {
        var query = (await search.LoadAsync([Row], "row"))[0];
        var candidates = await search.Rows.Nearest(query, similarity: alike.Value).Take(Pool).ToListAsync(search.Cancellation);
        return new(candidates, search.Table.Show(query), search.Evidence(alike.Code, $"""
            var query = await db.Rows.SingleAsync(r => r.RowNumber == {Row});
            var pool = await db.Rows.Nearest(query, similarity: alike)
                .Take({Pool}).ToListAsync();
            """));
    }

    private async Task<Pool<T>> NearTextAsync<T>(Search<T> search, Coded<Similarity<T>> alike)
        where T : NumberedRow, new()
    {
        var column = search.Table.Find(TextColumn, "textColumn");
        SettingException.ThrowIf(column.Kind is not (ColumnKind.Text or ColumnKind.Category), "textColumn", "Choose a column of text.");
        SettingException.ThrowIf(!Text.Any(char.IsLetterOrDigit), "text", "Type a word to look for.");
        var byWords = Diversify.Linq.Similarity.For<T>().Text(Lambdas<T>.Read<string?>(column));
        var candidates = await search.Rows.Nearest(search.Table.NewRow<T>((column, Text)), similarity: byWords).Take(Pool).ToListAsync(search.Cancellation);
        return candidates.Count == 0
            ? throw new SettingException("text", $"No row has any of these words in {column.Name}.")
            : new(candidates, null, search.Evidence(alike.Code, $$"""
                var query = new Row { {{column.Property}} = {{Literal(Text)}} };
                var byWords = Similarity.For<Row>().Text(r => r.{{column.Property}});
                var pool = await db.Rows.Nearest(query, similarity: byWords)
                    .Take({{Pool}}).ToListAsync();
                """));
    }
}
