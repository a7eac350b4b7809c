namespace Diversify.Linq.Tests.Differential;

/// <summary>One query, which is the same on every store.</summary>
internal abstract class Case
{
    public abstract string Text { get; }

    /// <summary>The name of the source's shape.</summary>
    public abstract string Shape { get; }

    public abstract IReadOnlySet<string> Traits { get; }

    /// <summary>Null if the store gives the naive answer; otherwise the earliest stage at which it does not.</summary>
    public abstract Difference? Compare(Tables tables);
}

internal static class Cases<T>
    where T : class
{
    /// <summary>An operator that neither ranks nor selects is a kind of case of its own, added here.</summary>
    public static readonly Func<Draw<T>, Case>[] All =
    [
        .. Enumerable.Repeat<Func<Draw<T>, Case>>(draw => new RankedCase<T>(draw), 9),
        .. Enumerable.Repeat<Func<Draw<T>, Case>>(draw => new RelaxCase<T>(draw), 2),
        draw => new ExploreCase<T>(draw),
        draw => new FacetCase<T>(draw),
    ];
}
