using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary><c>Search</c>: rows are scored here, from their text.</summary>
internal sealed class SearchRanker : LevelRanker
{
    private readonly SearchedRows _rows;
    private TextMatcher? _matcher;

    public SearchRanker(RowLayout layout, QueryShape shape, TextQuery query)
        : base(layout)
    {
        var filters = ItemFilters.Leading(shape.Steps, layout.Source);
        StepsApplied = filters.Count;
        var filter = Trees.AllPresent(filters);
        _rows = new(query, new(query.Settings, layout), new(layout.Source, shape.TieBreakers), filter);
    }

    public override int StepsApplied { get; }

    public override TieOrder Ties => _rows.Ties;

    public override double Lowest => Threshold.LowestScore(0);

    public override bool ScoresWithoutCells => true;

    public override bool StreamsInSql => !Matchers.HasIndexFor(_rows);

    public override string? Advice => _matcher?.Advice;

    public override async ValueTask<IRowReader> OpenAsync(QueryRun run, Expression? test) =>
        await ((IReadsRows)await MatcherAsync(run).ConfigureAwait(false)).ReaderAsync(test).ConfigureAwait(false);

    public override async ValueTask<MemoryRanking?> InMemoryAsync(MemoryView view)
    {
        if (await view.WhereAsync(view.Rows, _rows.Filter).ConfigureAwait(false) is not { } rows
            || await MemoryMatcher.OpenAsync(_rows, view).ConfigureAwait(false) is not { } matcher)
        {
            return null;
        }

        _matcher = matcher;
        return new TextRanking(matcher, rows);
    }

    public override void StartOver() => _matcher = null;

    public override async ValueTask<Expression?> MatchingRowsAsync(QueryRun run) =>
        await MatcherAsync(run).ConfigureAwait(false) is IndexedMatcher indexed && await indexed.MatchTestAsync().ConfigureAwait(false) is { } test
            ? Filtered(_rows.Source.Query).Where(_rows.Source.Item, test)
            : null;

    /// <summary>Opens the same search again, to read its text for more than scores.</summary>
    public async ValueTask<TextMatcher> OpenForAsync(TextQuery query, QueryRun run)
    {
        var rows = _rows with { Query = query };
        var inMemory = await MemoryView.OpenAsync(rows.Source, run).ConfigureAwait(false) is { } view
            ? await view.TryAsync(() => MemoryMatcher.OpenAsync(rows, view)).ConfigureAwait(false)
            : null;
        run.IndexUsed = inMemory is null ? null : MemoryIndex.Kind;
        return inMemory ?? await Matchers.OpenAsync(rows, run).ConfigureAwait(false);
    }

    /// <summary>The typed words, as the last reading took them; none if nothing had to be read.</summary>
    public async ValueTask<List<ExplainedWord>> WordsAsync()
    {
        if (_matcher is null)
        {
            return [];
        }

        await _matcher.SettleKnownAsync().ConfigureAwait(false);
        var (scorer, knowledge) = (_matcher.Scorer, _rows.Query.KnowledgeFrom(_matcher.Finder.Forms));
        return [.. _rows.Query.Words.Select((word, typed) => new ExplainedWord(
            word.Text,
            knowledge[typed] == Knowledge.Known,
            scorer.Shares[typed],
            TextScorer.Ranked(scorer.Forms[typed].Where(link => link.Form.IsHeld))
                .ConvertAll(link => new ScorePart(link.Form.Word, link.Quality))))];
    }

    public override Expression Retrieval() => _rows.Source.IsList
        ? _rows.Source.Query
        : base.Reload(Filtered(_rows.Source.Query), Layout);

    public override Expression Reload(Expression rows, RowLayout layout) => base.Reload(Filtered(rows), layout);

    public override Row? Reread(object?[] cells, Row winner) =>
        _matcher!.Scorer.Score(_matcher.WordsOf(cells)) is > 0 and var score ? new Row(cells, score, winner.Position) : null;

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout)
    {
        // Otherwise the rows that are broken down are loaded, with their text.
        if (Layout.HasIncludes)
        {
            Layout.KeepPassing();
        }

        return row => [.. _rows.Query.Words.Zip(
            _matcher!.Scorer.Parts(_matcher.WordsOf(row.Cells)), (word, part) => new ScorePart(word.Text, part))];
    }

    private Expression Filtered(Expression rows) => rows.Where(_rows.Source.Item, _rows.Filter);

    private async ValueTask<TextMatcher> MatcherAsync(QueryRun run) =>
        _matcher = _matcher is IReadsRows ? _matcher : await Matchers.OpenAsync(_rows, run).ConfigureAwait(false);
}
