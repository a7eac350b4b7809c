namespace Diversify.Linq.Shaping;

/// <summary>A <c>Where</c> that cannot go before the ranking. It asks for more until enough rows have passed.</summary>
internal sealed class FilteredMatches(MatchSet inner, Stage filter) : ShapedMatches(inner)
{
    protected override Pass Begin(Demand demand, QueryRun run) => new Filtering(demand, filter, run);

    private sealed class Filtering(Demand demand, Stage filter, QueryRun run)
        : Pass(demand with { Count = Page.Saturated(4L * demand.Count), IsLimit = false })
    {
        public override async ValueTask<Reading?> TakeAsync(Reading reading)
        {
            var passed = await filter.RunAsync(reading.Rows, run).ConfigureAwait(false);
            Need = Need with { Count = Page.Saturated(8L * reading.Rows.Count) };
            return reading.IsAll || passed.Count >= demand.Count ? reading with { Rows = [.. passed.Take(demand.Most)] } : null;
        }
    }
}
