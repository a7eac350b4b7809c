namespace Diversify.Linq.Shaping;

/// <summary>A <c>Where</c> that cannot go before the ranking. It reads on until enough rows have passed.</summary>
internal sealed class FilteredRanker(Ranker inner, Stage filter) : WrappingRanker(inner)
{
    public override async ValueTask<List<Row>> ReadAsync(
        QueryRun run, int count = Page.All, double floor = double.NegativeInfinity)
    {
        for (var asked = Page.Saturated(4L * count); ; asked = Page.Saturated(8L * asked))
        {
            var rows = await Inner.ReadAsync(run, asked, floor).ConfigureAwait(false);
            var passed = await filter.RunAsync(rows, run).ConfigureAwait(false);
            if (passed.Count >= count || rows.Count < asked)
            {
                return [.. passed.Take(count)];
            }
        }
    }
}
