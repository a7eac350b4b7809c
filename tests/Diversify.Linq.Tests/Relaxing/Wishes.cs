global using ListingCondition = (string Name, System.Linq.Expressions.Expression<System.Func<Diversify.Linq.Tests.Listing, bool>> Condition);
using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace Diversify.Linq.Tests.Relaxing;

/// <summary>Conditions and a similarity over the shared listings.</summary>
public static class Wishes
{
    private static readonly ConditionalWeakTable<Expression, Func<Listing, double?>> Sizes = [];

    public static RelaxMethod[] Methods { get; } = Enum.GetValues<RelaxMethod>();

    public static Similarity<Listing> Alike { get; } = Similarity.For<Listing>().Number(l => l.Price, 400).Number(l => l.Area, 80).Category(l => l.City).Category(l => l.Kind);

    /// <summary>The same distance by hand. A candidate's missing area earns nothing, and a chosen row's repels no one.</summary>
    public static double Gap(Listing candidate, Listing chosen) => (
        Math.Min(1, Math.Abs(candidate.Price - chosen.Price) / 400.0)
        + (candidate.Area is null ? 0 : chosen.Area is null ? 1 : Math.Min(1, Math.Abs(candidate.Area.Value - chosen.Area.Value) / 80.0))
        + (candidate.City == chosen.City ? 0 : 1)
        + (candidate.Kind == chosen.Kind ? 0 : 1)) / 4;

    /// <summary>Every kind of column, with nulls under negation, a converted enum and an array.</summary>
    public static ListingCondition[] Random(Random random, int count)
    {
        var (price, area, fee, noise) = (random.Next(100, 250), random.Next(30, 120), random.Next(60) / 2m, random.Next(10));
        var (kind, city, since) = ((Kind)random.Next(3), $"City {random.Next(8)}", Listing.FirstDay.AddHours(random.Next(2000)));
        int[] districts = [random.Next(4), 7];
        ListingCondition[] all =
        [
            Sized("price", l => l.Price < price, l => l.Price - price),
            Sized("area", l => l.Area > area, l => area - l.Area),
            Sized("fee", l => l.Fee <= fee, l => (double)(l.Fee - fee)),
            Sized("not noisy", l => !(l.Noise > noise), l => (double?)l.Noise - noise),
            ("kind", l => l.Kind == kind), ("city", l => l.City == city), ("elsewhere", l => l.City != "City 0"),
            Sized("new", l => l.Listed >= since, l => (since - l.Listed)?.TotalHours),
            ("district", l => districts.Contains(l.District)), ("garden", l => l.HasGarden), ("either", l => l.Rating > 4.5 || !(l.Latitude < 49.9)),
            Sized("both", l => !l.HasGarden && !(l.Area >= 40), l => Math.Max(0, (l.Area ?? 0) - 40)),
            Sized("never", l => l.Price < 0, l => l.Price),
        ];
        random.Shuffle(all);
        return all[..count];
    }

    /// <summary>A condition, with its miss written by hand for <see cref="Naive"/>.</summary>
    public static ListingCondition Sized(string name, Expression<Func<Listing, bool>> condition, Func<Listing, double?> size)
    {
        Sizes.Add(condition, size);
        return (name, condition);
    }

    public static NaiveRelax<Listing> Naive(IEnumerable<Listing> rows, ListingCondition[] wish, int k, double diversity = 0.5, bool byConditions = false) =>
        new([.. rows], [.. wish.Select(named => named.Condition.Compile())], byConditions ? null : Gap, k, diversity)
        {
            Sizes = wish.Index()
                .Where(named => Sizes.TryGetValue(named.Item.Condition, out _))
                .ToDictionary(named => named.Index, named => Sizes.GetValue(named.Item.Condition, _ => null)),
        };

    public static int[] Ids(this IEnumerable<Relaxed<Listing>> rows) => [.. rows.Select(row => row.Item.Id)];

    public static void AssertTruthful(IEnumerable<Relaxed<Listing>> rows, ListingCondition[] wish)
    {
        var tests = Array.ConvertAll(wish, named => (named.Name, Holds: named.Condition.Compile()));
        Assert.All(rows, row =>
        {
            Assert.Equal(tests.Where(test => !test.Holds(row.Item)).Select(test => test.Name), row.Unmet);
            Assert.Equal(1 - ((double)row.Unmet.Count / wish.Length), row.Score, 12);
        });
    }
}
