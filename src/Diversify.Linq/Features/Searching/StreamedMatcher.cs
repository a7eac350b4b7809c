using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>
/// A search without an index: one pass counts the table's words, and one more reads the rows that pass the filters.
/// </summary>
internal sealed class StreamedMatcher(SearchedRows rows) : TextMatcher(rows, new(rows.Query, isOpen: true)), IReadsRows, IRowReader
{
    private readonly List<Row> _matches = [];
    private readonly List<(object?[]? Cells, RowWords Words)> _found = [];
    private (int Count, double Floor) _wanted;

    public long RowsStreamed { get; private set; }

    public async ValueTask OpenAsync(QueryRun run)
    {
        var (settings, isWhole) = (Rows.Query.Settings, Population.IsWhole(Rows.Source) && !Rows.Fields.AreFiltered);
        var size = new TableSize(0, new long[settings.Fields.Length]);
        if (!isWhole)
        {
            var all = new TextFields(settings, new RowLayout(Population.Of(Rows.Source)));
            await all.ReadAsync(
                all.Layout.Source.Query, "count the table's words", run, cells => size.Add(Finder.Read(all.Of(cells))))
                .ConfigureAwait(false);
        }

        // Which forms count is known only at the end, so each row that holds any is kept, without its text.
        Expression[] passes = Rows.Filter is null ? [] : [Conditions.NumberIf(Rows.Filter)];
        await Rows.Fields.ReadAsync(Rows.Ties.Ordered(Rows.Source.Query), "stream the fields", run, Take, passes)
            .ConfigureAwait(false);

        (Scorer, RowsStreamed) = (new(Rows.Query, Finder.Forms, Rows.Query.KnowledgeFrom(Finder.Forms), size), size.Rows);
        if (settings.Requires == WordsRequired.Most)
        {
            Scorer.WordsNeeded = _found.Aggregate(Scorer.WordsNeeded, (most, row) => Math.Max(most, Scorer.WordsIn(row.Words) ?? 0));
        }

        _matches.AddRange(_found.Where(row => row.Cells is not null)
            .Select((row, arrival) => new Row(row.Cells!, Scorer.Score(row.Words), Rows.Ties.PositionOf(row.Cells!, arrival)))
            .Where(row => row.Score > 0));
        Row.Sort(_matches);
        _found.RemoveAll(_ => Rows.Query.Purpose != TextPurpose.Completion);

        void Take(object?[] cells)
        {
            var words = WordsOf(cells);
            words.MarkHeld();
            if (isWhole)
            {
                size.Add(words);
            }

            var isResult = passes.Length == 0 || NumberLine.OfBoxed(cells[^1]) > 0;
            if ((words.Hits.Count > 0 || Rows.Query.Words is []) && (isResult || settings.Requires == WordsRequired.Most))
            {
                _found.Add((isResult ? Rows.Layout.WithoutPassing(cells) : null, words.Copy()));
            }
        }
    }

    public override ValueTask<Dictionary<WordForm, long>> CountCompletionsAsync(List<WordForm> completions, int take)
    {
        var counts = completions.ToDictionary(form => form, _ => 0L);
        _found.ForEach(row => Tally(row.Words, counts));
        return new(counts);
    }

    public ValueTask<IRowReader> ReaderAsync(Expression? test) => new(this);

    public int CountAsCheap(Demand demand) => demand.IsOpenEnded ? Page.All : demand.Count;

    public (double? Cost, double? Rows) EstimateAll(double floor) => default;

    public ValueTask<LevelSearch> AimAsync(int count, double floor)
    {
        _wanted = (count, floor);
        return new(LevelSearch.None);
    }

    public ValueTask<List<Row>> RowsAsync() =>
        new([.. _matches.Take(_wanted.Count).TakeWhile(row => row.Score >= _wanted.Floor).Select(row => row.At(row.Position))]);
}
