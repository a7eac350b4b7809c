using System.Diagnostics;
using Playground.Csv;
using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>A search page: the best rows for a typed text, their marks, a suggestion, and counted facets.</summary>
internal sealed record SearchQuestion(string Text, int K) : IQuestion
{
    private const int Pool = 100;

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
        await search.Table.EnsureTextIndexAsync(search.Cancellation);
        try
        {
            return await RunAsync(search, searched);
        }
        catch (ArgumentException refusal) when (refusal.ParamName is "text" or "ticked")
        {
            var message = refusal.Message.Replace($" (Parameter '{refusal.ParamName}')", "");
            throw new SettingException(refusal.ParamName, message);
        }
    }

    private async Task<object> RunAsync<T>(Search<T> search, SearchedColumns searched)
        where T : NumberedRow, new()
    {
        var started = Stopwatch.GetTimestamp();
        var table = search.Table;
        var fields = searched.Fields<T>(AllWords);
        var facets = new FacetColumns(table, Facets);
        var vocabulary = facets.Build<T>();
        var matches = Matches(search, fields.Value);
        var page = Page(table, matches.Value.WhereFacets(vocabulary.Value, Ticked), searched);

        var rows = await page.Value.ToListAsync(search.Cancellation);
        var counts = await matches.Value.CountFacetsAsync(vocabulary.Value, Ticked, search.Cancellation);
        var meant = await search.Rows.SuggestAsync(Text, fields.Value, search.Cancellation);
        var marker = await search.Rows.HighlighterAsync(Text, fields.Value, search.Cancellation);
        var marks = rows.ConvertAll(row => searched.Marks(marker, row.Item));
        var first = searched.Columns[0].Property;
        return new
        {
            Rows = search.Show(rows),
            Marks = marks,
            counts.Total,
            Facets = facets.Show(counts),
            Meant = meant,
            Milliseconds = Stopwatch.GetElapsedTime(started).TotalMilliseconds,
            Evidence = search.Evidence(
                $"{fields.Code}\n{vocabulary.Code}",
                $"var text = {Literal(Text)};\nstring[] ticked = [{string.Join(", ", Ticked.Select(Literal))}];",
                matches.Code,
                page.Code,
                $"""
                var counts = await matches.CountFacetsAsync(facets, ticked);
                var meant = await db.Rows.SuggestAsync(text, fields);
                var marker = await db.Rows.HighlighterAsync(text, fields);
                var marks = page.Select(x => marker.Highlight(x.Item.{first}));
                """),
        };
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
            rows = Capped(rows, key);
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

    private IQueryable<Scored<T>> Capped<T>(IQueryable<Scored<T>> rows, Column key) => key.Kind switch
    {
        ColumnKind.Number => rows.AtMostPer(Lambdas<T>.Read<double?>(key), Cap),
        ColumnKind.Date => rows.AtMostPer(Lambdas<T>.Read<DateTime?>(key), Cap),
        ColumnKind.Flag => rows.AtMostPer(Lambdas<T>.Read<bool?>(key), Cap),
        _ => rows.AtMostPer(Lambdas<T>.Read<string?>(key), Cap),
    };
}
