namespace Diversify.Linq.Shaping;

/// <summary><c>AtMostPer</c>. When the best rows do not fill the page, it asks for more without the groups that are full.</summary>
internal sealed class CappedMatches(MatchSet inner, MethodCallExpression call) : ShapedMatches(inner)
{
    private readonly Levels _key = new([call.Arguments[1].AsLambda()!], inner.Layout);
    private readonly int _most = call.Argument<int>(2);

    public override async ValueTask<long> CountAsync(QueryRun run) =>
        (await Inner.Unscored.GroupSizesAsync(run, _key).ConfigureAwait(false)).Sum(size => Math.Min(size, _most));

    protected override Pass Begin(Demand demand, QueryRun run) => new Capping(this, demand, run);

    // The demand's test is not passed on, since a row that fails it still takes a place in its group.
    private sealed class Capping(CappedMatches cap, Demand demand, QueryRun run)
        : Pass(cap._key.Spreading(
            new(Page.Saturated((2L * demand.Count) + 8), demand.Floor) { IsOpenEnded = demand.IsOpenEnded }, demand.Count / cap._most))
    {
        private List<Row> _read = [];

        public override async ValueTask<Reading?> TakeAsync(Reading reading)
        {
            _read = reading.After(_read, Need, cap.Source);
            var groups = await cap._key.NumberAsync(_read, run).ConfigureAwait(false);
            var sizes = new int[_read.Count];
            List<Row> kept = [.. _read.Where((_, row) => ++sizes[groups[0][row]] <= cap._most).Take(demand.Most)];
            if (reading.IsAll || kept.Count >= demand.Count)
            {
                return reading with { Rows = kept };
            }

            Need = new(Page.Saturated(4L * Need.Count), demand.Floor, cap._key.NotInFullGroup(_read, groups, cap._most));
            return null;
        }
    }
}
