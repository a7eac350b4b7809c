using System.Diagnostics;
using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>A search page: the best rows for a typed text, their marks and snippets, a suggestion, completions and counted facets.</summary>
internal sealed record SearchQuestion(string Text, int K) : IQuestion
{
    private const int Pool = 100;
    private const int SnippetLength = 160;

    /// <summary>Whether a memory index answers, in place of the text index.</summary>
    public bool InMemory { get; init; }

    /// <summary>By column. One that is not named has weight 1, and 0 leaves it out.</summary>
    public Dictionary<string, double> Weights { get; init; } = [];

    public bool AllWords { get; init; }

    public string[] Facets { get; init; } = [];

    public string[] Ticked { get; init; } = [];

    public SoftCondition? Boost { get; init; }

    public double BoostWeight { get; init; }

    public string? CapOn { get; init; }

    /// <summary>The most rows with one value of <see cref="CapOn"/>, or 0 for any number.</summary>
    public int Cap { get; init; }

    public double Variety { get; init; }

    public async Task<object> AnswerAsync<T>(Search<T> search)
        where T : NumberedRow, new()
    {
        Settings.CheckK(K);
        Settings.CheckList(Facets, "facets");
        Settings.CheckFraction(BoostWeight, "boostWeight");
        Settings.CheckFraction(Variety, "variety");
        SettingException.ThrowIfOutside(Cap, 0, Settings.MostPicks, "cap");
        var searched = new SearchedColumns(search.Table, Weights);
        await search.Table.EnsureIndexAsync(InMemory).WaitAsync(search.Cancellation);

        var started = Stopwatch.GetTimestamp();
        var table = search.Table;
        var fields = searched.Fields<T>(AllWords);
        var facets = new FacetColumns(table, Facets);
        var vocabulary = facets.Build<T>();
        var matches = Matches(search, fields.Value);
        var page = Page(table, matches.Value.WhereFacets(vocabulary.Value, Ticked), searched);

        var report = await page.Value.ExplainAsync(search.Cancellation);
        var counts = await matches.Value.CountFacetsAsync(vocabulary.Value, Ticked, search.Cancellation);
        var meant = await search.Rows.SuggestAsync(Text, fields.Value, search.Cancellation);
        var marker = await search.Rows.HighlighterAsync(Text, fields.Value, search.Cancellation);
        var completions = await search.Rows.CompleteAsync(Text, fields.Value, take: 5, search.Cancellation);
        var first = searched.Columns[0].Property;
        return new
        {
            Rows = search.Show(report.Rows),
            Marks = report.Rows.Select(row => searched.Each(row.Item, value => marker.Highlight(value).Select(Ends))),
            Snippets = report.Rows.Select(row => searched.Each(row.Item, value => Ends(marker.Snippet(value, SnippetLength)))),
            counts.Total,
            Facets = await facets.ShowAsync(counts, matches.Value, vocabulary.Value, Ticked, search.Cancellation),
            Meant = meant,
            Completions = completions,
            report.UsedMemoryIndex,
            Milliseconds = Stopwatch.GetElapsedTime(started).TotalMilliseconds,
            Evidence = search.Evidence(
                $"{fields.Code}\n{vocabulary.Code}",
                $"var text = {Literal(Text)};\nstring[] ticked = [{string.Join(", ", Ticked.Select(Literal))}];",
                matches.Code,
                page.Code,
                $"""
                var counts = await matches.CountFacetsAsync(facets, ticked);
                var meant = await db.Rows.SuggestAsync(text, fields);
                var completions = await db.Rows.CompleteAsync(text, fields, take: 5);
                var marker = await db.Rows.HighlighterAsync(text, fields);
                var marks = page.Select(x => marker.Highlight(x.Item.{first}));
                var snippets = page.Select(x => marker.Snippet(x.Item.{first}, {SnippetLength}));
                """),
        };

        static int[] Ends(Range range) => [range.Start.Value, range.End.Value];
    }

    private Coded<IQueryable<Scored<T>>> Matches<T>(Search<T> search, TextSearch<T> fields)
        where T : NumberedRow, new()
    {
        const string Code = "var matches = db.Rows.Search(text, fields)";
        var matches = search.Rows.Search(Text, fields);
        if (BoostWeight == 0)
        {
            return new(matches, $"{Code};");
        }

        var (condition, _, declaration) = Boost?.Build<T>(search.Table, "boost")
            ?? throw new SettingException("boost.column", "Choose a column.");
        return new(
            matches.Boost(condition.Value, BoostWeight),
            $"{declaration}{Code}\n    .Boost(r => {condition.Code}, weight: {Literal(BoostWeight)});");
    }

    private Coded<IQueryable<Scored<T>>> Page<T>(Table table, IQueryable<Scored<T>> rows, SearchedColumns searched)
    {
        List<string> calls = [".WhereFacets(facets, ticked)"];
        if (Cap > 0)
        {
            var key = table.Find(CapOn, "capOn");
            rows = rows.AtMostPer(Lambdas<T>.Read<object?>(key), Cap);
            calls.Add($".AtMostPer(r => r.{key.Property}, {Cap})");
        }

        var declaration = "";
        if (Variety > 0)
        {
            var byTopic = searched.ByTopic<T>();
            declaration = $"{byTopic.Code}\n";
            rows = rows.Take(Pool).Diversify(K, Strategy.Representative(Variety), byTopic.Value);
            calls.Add($".Take({Pool})");
            calls.Add($".Diversify(k: {K}, Strategy.Representative(diversity: {Literal(Variety)}), byTopic)");
        }
        else
        {
            rows = rows.Take(K);
            calls.Add($".Take({K})");
        }

        return new(rows, $"{declaration}var page = await matches{Lines(calls)}\n    .ToListAsync();");
    }
}
