namespace Diversify.Linq.Searching;

/// <summary>For a text that only excludes. Every other row scores 1, so the best are the first in the order of ties.</summary>
internal sealed class FirstRowsReading(TextMatcher matcher, Expression? filter, QueryRun run) : IRowReader
{
    private const int Growth = 8;

    private (int Count, double Floor) _wanted;

    public int CountAsCheap(Demand demand) => demand.Count;

    public (double? Cost, double? Rows) EstimateAll(double floor) => default;

    public ValueTask<LevelSearch> AimAsync(int count, double floor)
    {
        _wanted = (count, floor);
        return new(LevelSearch.None);
    }

    public async ValueTask<List<Row>> RowsAsync()
    {
        var (search, matches) = (matcher.Rows, new List<Row>());
        var ordered = search.Source.Query.Where(search.Source.Item, filter).OrderBy(search.Source.Item, search.Ties.Keys);
        for (var (limit, read) = (0L, 0L); read == limit && matches.Count < _wanted.Count && _wanted.Floor <= 1;)
        {
            (limit, read) = (Page.Saturated(Math.Max(Growth * limit, 2L * _wanted.Count)), 0);
            matches.Clear();
            await search.Fields.ReadAsync(limit == Page.All ? ordered : ordered.Take((int)limit), "read the first rows", run, cells =>
            {
                if (matcher.Scorer.Score(matcher.WordsOf(cells)) > 0 && matches.Count < _wanted.Count)
                {
                    matches.Add(new(search.Layout.WithoutPassing(cells), 1, search.Ties.PositionOf(cells, read)));
                }

                read++;
            }).ConfigureAwait(false);
        }

        return matches;
    }
}
