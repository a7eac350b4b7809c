using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Models;

/// <summary>Every operator goes by what a column means, however it is stored.</summary>
public class StoredFormTests
{
    private static IQueryable<Van> Vans => VansDb.List;

    [Theory, ClassData(typeof(Providers))]
    public void A_converted_number_is_cast_and_computed_with_by_its_meaning(Store store)
    {
        using var db = VansDb.Open(store);
        var alike = Similarity.For<Van>().Number(v => (double)v.Cost, 20).Number(v => v.Deposit * 2, 20);

        AssertAsList(db, vans => vans.Fuzzy(v => ((double)v.Cost).IsAbout(30, 20)));
        AssertAsList(db, vans => vans.Fuzzy(v => (v.Cost + 5).IsAbout(35, 20)));
        AssertAsList(db, vans => vans.Fuzzy(v => Math.Abs((double)(v.Cost - (v.Deposit ?? 0))).IsAtMost(30, 20)));
        AssertAsList(db, vans => vans.Fuzzy(v => (double)v.Cost * 2 < 90 && v.Cost > 15));
        AssertAsList(db, vans => vans.Fuzzy(v => v.Length.IsAbout(2.2, 1.5)));
        AssertAsList(db, vans => vans.Fuzzy(v => (v.Length + 1).IsAbout(2.2, 1.5)));
        AssertAsList(db, vans => vans.Fuzzy(v => v.Year.IsAbout(2015, 3) && (2030 - v.Year).IsAtMost(15, 4)));
        AssertAsList(db, vans => vans.Fuzzy(v => v.Doors.IsAbout(2.25, 1.5) && (v.Doors * 0.5).IsAtLeast(1.25, 2)));
        AssertAsList(db, vans => vans.RankBy(v => (double)v.Cost));
        AssertAsList(db, vans => vans.RankBy(v => v.Cost.IsAbout(30, 20).Value * (double)v.Cost));
        AssertAsList(db, vans => vans.Nearest(Vans.ElementAt(2), 0, alike));
        AssertRelaxesAsList(db, v => (double)v.Cost / 2 < 20 && v.Km > 30);
    }

    [Theory, ClassData(typeof(Providers))]
    public async Task An_enum_stored_as_text_is_ordered_by_its_numbers(Store store)
    {
        using var db = VansDb.Open(store);
        var vocabulary = Vocabulary.For<Van>().Term("good", v => v.Grade >= Grade.Good).Category(v => (int)v.Grade, "grade");

        AssertAsList(db, vans => vans.Fuzzy(v => v.Grade >= Grade.Good ? v.Seats.IsAtLeast(3, 4) : v.Seats.IsAtMost(0, 2)));
        AssertRelaxesAsList(db, v => v.Grade >= Grade.Good && v.Km < 70);
        Assert.Equal(
            new Dictionary<string, int> { ["good"] = 6, ["grade=0"] = 3, ["grade=1"] = 3, ["grade=2"] = 3, ["grade=3"] = 3 },
            await (await db.Vans.Explore(vocabulary).QueryAsync([])).CountTermsAsync());
        Assert.Equal(3, (await db.Vans.Explore(vocabulary).QueryAsync(["good", "grade=3"])).Count);
    }

    [Theory, ClassData(typeof(Providers))]
    public void Narrow_column_types_round_no_argument(Store store)
    {
        using var db = VansDb.Open(store);
        var alike = Similarity.For<Van>().Number(v => v.Stars, 2.25).Number(v => v.Load, 1.1).Number(v => v.Tax, 7);

        AssertAsList(db, vans => vans.Fuzzy(v => v.Stars.IsAbout(2.25, 0.75)));
        AssertAsList(db, vans => vans.Fuzzy(v => v.Stars.IsAtMost(1, 500)));
        AssertAsList(db, vans => vans.Fuzzy(v => (v.Stars * 0.25).IsAbout(0.55, 0.33)));
        AssertAsList(db, vans => vans.Fuzzy(v => v.Load.IsAbout(1.100000001, 0.7)));
        AssertAsList(db, vans => vans.Fuzzy(v => v.Tax.IsAbout(5, 4)));
        AssertAsList(db, vans => vans.Nearest(new Van { Stars = 2.1, Load = 1.3, Tax = 4 }, 0.3, alike));
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_projection_with_a_column_that_cannot_be_sorted_is_ranked(Store store)
    {
        using var db = VansDb.Open(store);

        Assert.Equal([3, 2, 4], db.Vans.Select(v => new { v.Notes, v.Id }).Fuzzy(v => v.Id.IsAbout(3, 2)).Select(row => row.Item.Id));
    }

    [Theory, ClassData(typeof(Providers))]
    public async Task Inferring_from_a_projection_goes_by_converted_values(Store store)
    {
        using var db = VansDb.Open(store);
        var (cheap, dear) = (new { Cost = 10m }, new { Cost = 40m });

        var (expected, actual) = (await Similarity.InferAsync(Vans.Select(v => new { v.Cost })), await Similarity.InferAsync(db.Vans.Select(v => new { v.Cost })));

        Assert.InRange(expected.Between(cheap, dear), 0.1, 0.9);
        Assert.Equal(expected.Between(cheap, dear), actual.Between(cheap, dear), 9);
    }

    [Fact]
    public async Task SQLite_refuses_a_category_of_offsets_which_it_cannot_compare()
    {
        using var db = VansDb.Open(Store.Sqlite);

        var error = await Assert.ThrowsAsync<NotSupportedException>(() => db.Vans.Explore(Vocabulary.For<Van>().Category(v => v.Checked)).QueryAsync([]));

        Assert.Contains("Checked", error.Message);
    }

    private static void AssertAsList(VansDb db, Func<IQueryable<Van>, IQueryable<Scored<Van>>> query)
    {
        var (expected, actual) = (query(Vans).ToList(), query(db.Vans).ToList());
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Select(row => row.Item.Id), actual.Select(row => row.Item.Id));
        Assert.Equal(expected.Select(row => row.Score), actual.Select(row => row.Score), (a, b) => Math.Abs(a - b) < 1e-11);
    }

    private static void AssertRelaxesAsList(VansDb db, Expression<Func<Van, bool>> wish) => Assert.Equal(
        Vans.Relax(wish, 12).AsEnumerable().Select(row => (row.Item.Id, row.Score)),
        db.Vans.Relax(wish, 12).AsEnumerable().Select(row => (row.Item.Id, row.Score)));
}
