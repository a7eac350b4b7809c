using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Models;

/// <summary>Nulls, and the tests that guard against them, mean the same to every operator in every store.</summary>
public class GuardTests
{
    [Theory, ClassData(typeof(AllStores))]
    public async Task A_negated_comparison_keeps_null_rows_wherever_it_stands(Store store)
    {
        using var db = VansDb.Open(store);
        var (vans, no) = (db?.Vans ?? VansDb.List, false);
        Expression<Func<Van, bool>>[] tests = [v => !(v.Km < 30), v => no || !(v.Km < 30), v => v.Km < 30 == no, v => v.Km < 30 != true, v => !no && !(v.Km < 30 && !no), v => v.Km < 30 ? no : !no];
        foreach (var test in tests)
        {
            var asDegree = Expression.Lambda<Func<Van, Degree>>(Expression.Convert(test.Body, typeof(Degree)), test.Parameters);
            var concept = await vans.Explore(Vocabulary.For<Van>().Term("far", test)).QueryAsync([]);

            Assert.Equal(Enumerable.Range(3, 10), vans.Fuzzy(asDegree).Select(row => row.Item.Id));
            Assert.Equal(Enumerable.Range(3, 10), vans.Relax([("far", test), ("any", v => v.Id > 0)], 12).Where(row => row.Score == 1).Select(row => row.Item.Id).AsEnumerable().Order());
            Assert.Equal(10, (await concept.CountTermsAsync())["far"]);
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task What_is_read_through_a_null_navigation_is_missing(Store store)
    {
        using var db = VansDb.Open(store);
        var (vans, dutch) = (db?.Vans ?? VansDb.List, FuzzySet.Categories(("NL", 0.5)));
        var vocabulary = Vocabulary.For<Van>().Category(v => v.Dealer.Country, "in").Term("old", v => v.Dealer.Years > 9).Term("new", v => v.Dealer.Years.IsAtMost(4, 1), alpha: 0.5);
        int[] Ids(Expression<Func<Van, Degree>> condition) => [.. vans.Fuzzy(condition).Select(row => row.Item.Id)];

        Assert.Equal([1, 4, 7, 10], Ids(v => v.Dealer.Years.IsAtMost(4, 1)));
        Assert.Equal([1, 4, 7, 10], Ids(v => v.Dealer.Country.Is(dutch)));
        Assert.Equal([1, 4, 7, 10], Ids(v => v.Dealer.Country == "NL"));
        Assert.Equal([2, 3, 5, 6, 8, 9, 11, 12], Ids(v => !v.Dealer.Years.IsAtMost(4, 1)));
        Assert.Equal([2, 5, 8, 11, 1, 4, 7, 10], vans.RankBy(v => v.Dealer.Years).Select(row => row.Item.Id));
        Assert.Equal(new Dictionary<string, int> { ["in=IT"] = 4, ["in=NL"] = 4, ["new"] = 4, ["old"] = 4 }, await (await vans.Explore(vocabulary).QueryAsync([])).CountTermsAsync());
        Assert.Equal(4, (await vans.Explore(vocabulary).QueryAsync(["in=IT", "old"])).Count);
    }

    [Theory, ClassData(typeof(AllStores))]
    public void An_argument_behind_a_guard_is_not_checked(Store store)
    {
        using var db = VansDb.Open(store);
        var (vans, set, tolerance) = (db?.Vans ?? VansDb.List, (FuzzySet<Grade>)null, -1.0);

        Assert.Equal(12, vans.Fuzzy(v => set == null || v.Grade.Is(set)).Count());
        Assert.Equal(12, vans.Fuzzy(v => set == null ? true : v.Grade.Is(set)).Count());
        Assert.Equal(12, vans.Fuzzy(v => tolerance < 0 || v.Seats.IsAbout(2, tolerance)).Count());
        Assert.ThrowsAny<ArgumentException>(() => vans.Fuzzy(v => (set == null || v.Grade.Is(set)) && v.Seats.IsAbout(2, tolerance)));
        Assert.ThrowsAny<ArgumentException>(() => vans.Fuzzy(v => tolerance > 0 || v.Seats.IsAbout(2, tolerance)).Count());
    }

    [Theory, ClassData(typeof(AllStores))]
    public void Relax_leaves_unmet_what_an_earlier_condition_guards(Store store)
    {
        using var db = VansDb.Open(store);

        var rows = (db?.Vans ?? VansDb.List).Relax(v => v.Seats > 0 && 6 / v.Seats < 4 && v.Id > 0, 12).ToList();

        Assert.Equal([4, 8, 12], rows.Where(row => row.Unmet.Count == 2).Select(row => row.Item.Id).Order());
        Assert.Equal(6, rows.Count(row => row.Score == 1));
    }

    [Fact]
    public void On_a_list_Relax_hides_no_error_that_the_wish_itself_would_meet() =>
        Assert.Throws<DivideByZeroException>(() => VansDb.List.Relax(v => v.Id > 0 && Math.DivRem(6, v.Seats).Quotient < 4, 12).ToList());

    [Theory, ClassData(typeof(Providers))]
    public void Relax_fills_its_places_when_a_join_repeats_a_row(Store store)
    {
        using var db = VansDb.Open(store);

        Assert.Equal([2, 2, 2], db.Set<Fleet>().SelectMany(fleet => fleet.Vans).Relax(v => v.Id == 2 && v.Seats > 0, 3).Select(row => row.Item.Id));
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Tags_may_end_in_a_copy(Store store)
    {
        using var db = VansDb.Open(store);
        var vocabulary = Vocabulary.For<Van>().Tags(v => v.Fleets.Select(fleet => fleet.Id).ToList(), "fleet");

        var counts = await (await (db?.Vans ?? VansDb.List).Explore(vocabulary).QueryAsync([])).CountTermsAsync();

        Assert.Equal(new Dictionary<string, int> { ["fleet=1"] = 7, ["fleet=2"] = 1, ["fleet=3"] = 1 }, counts);
    }

    [Theory, ClassData(typeof(AllStores))]
    public void Rounding_never_takes_an_ordered_average_past_1(Store store)
    {
        using var db = VansDb.Open(store);

        var rows = (db?.Vans ?? VansDb.List).Fuzzy(v => (!Degree.OrderedWeightedAverage(new[] { 0.3, 0.2, 0.1, 0 }, v.Id > 99, v.Id > 1, v.Id > 1, v.Id > 1)).Somewhat(), alpha: 0.1);

        Assert.Equal([1], rows.Select(row => row.Item.Id));
    }
}
