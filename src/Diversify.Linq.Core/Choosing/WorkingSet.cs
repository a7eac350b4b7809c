namespace Diversify.Linq.Choosing;

/// <summary>Guards the strategies that keep up to k numbers for each candidate, so that a large k cannot exhaust memory.</summary>
internal static class WorkingSet
{
    public static void Check(long numbers, string strategy)
    {
        if (numbers > Limits.StoredDistances)
        {
            throw new InvalidOperationException(FormattableString.Invariant(
                $"{strategy} keeps up to k distances for each candidate, and at most {Limits.StoredDistances:N0} in all. Lower k, add Take(n) before Diversify, or use Strategy.Mmr()."));
        }
    }
}
