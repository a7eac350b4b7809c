namespace Diversify.Linq.Running;

/// <summary>The net effect of a run of <c>Skip</c> and <c>Take</c>: rows <paramref name="Start"/> up to <paramref name="End"/>.</summary>
internal readonly record struct Page(int Start, int End)
{
    /// <summary>An end that no <c>Take</c> has set.</summary>
    public const int All = int.MaxValue;

    public static int Saturated(long count) => (int)Math.Min(count, All);

    public static Page Of(IEnumerable<Step> steps) => steps.Aggregate(new Page(0, All), (page, step) =>
    {
        CapturedValues.TryEvaluate(step.Call.Arguments[1], out var count);
        var position = Math.Min(page.End, Saturated((long)page.Start + Math.Max(0, (int)count!)));
        return step.Call.Method.Name == nameof(Queryable.Skip)
            ? page with { Start = position }
            : page with { End = position };
    });
}
