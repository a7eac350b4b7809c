using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Relaxing;

public class EdgeCaseTests
{
    [Theory, ClassData(typeof(AllStores))]
    public void Edge_cases_get_the_expected_answer_from_every_method(Store store)
    {
        using var listings = new Listings(store);
        var few = listings.Query.Where(l => l.Id <= 40);
        var byId = Similarity.For<Listing>().Number(l => l.Id, 40);
        var (yes, no) = (true, false);
        Assert.All(Wishes.Methods, method =>
        {
            int[] Ids(Expression<Func<Listing, bool>> wish, int k, double diversity = 0.5) => few.Relax(wish, k, byId, diversity, extraMisses: 3, method).Ids();

            // Enough full matches: they alone come back, spread out.
            Assert.Equal([1, 21, 11], Ids(l => l.Id <= 21 && l.Price > 0, k: 3, diversity: 1));
            Assert.Equal([1, 2, 3], Ids(l => l.Id <= 3 && l.Price > 0, k: 3, diversity: 1));

            // Too few: they come first, however alike they are. Auto chooses among the three nearest of the rest.
            Assert.Equal([1, 2, method == RelaxMethod.Auto ? 5 : 40], Ids(l => l.Id <= 2 && l.Price > 0, k: 3, diversity: 1));

            // One condition; a condition that no row meets; no row meets any; an empty table.
            Assert.Equal([39, 40], Ids(l => l.Id > 38, k: 5));
            Assert.Equal([1, 40], Ids(l => l.City == "?" && l.Id > 0, k: 2));
            Assert.Empty(Ids(l => l.Price < 0 && l.Id < 0, k: 5));
            Assert.Empty(few.Where(l => l.Id < 0).Relax(l => l.HasGarden && l.Price > 0, 5, byId, method: method));

            // A k past the table's size; conditions that do not read the row; none at all.
            Assert.Equal([3, 1, 2, 4], Ids(l => l.Id <= 3 && (l.Id == 3 || l.Id == 4), int.MaxValue));
            Assert.Equal([1, 40], Ids(l => yes && no, k: 2));
            Assert.Equal([1, 40], Ids(l => (!yes || l.Id > 0) && (!no || l.Id < 0), k: 2));
            Assert.Equal([(1, 1.0), (40, 1.0)], few.Relax([], 2, byId, method: method).AsEnumerable().Select(row => (row.Item.Id, row.Score)));
        });
    }

    [Theory, ClassData(typeof(AllStores))]
    public void Duplicate_rows_come_last_and_no_more_often_than_they_occur(Store store)
    {
        using var listings = new Listings(store);
        var rows = listings.Query.Where(l => l.Id <= 7).Select(l => new { Size = l.Id <= 4 ? 1 : l.Id <= 6 ? 2 : 3 });
        Assert.All(Wishes.Methods, method =>
        {
            var sizes = rows.Select(row => row.Size);
            int[] Sizes(int k) => [.. sizes.Relax(size => size > 0 && (size > 9 || size < 0), k, Similarity.For<int>().Category(size => size), method: method).Select(row => row.Item)];

            Assert.Equal([1, 2, 3], Sizes(3));
            Assert.Equal([1, 2, 3, 1, 1, 1], Sizes(6));

            // Auto gives ties to the nearer miss, and the others to the source's order.
            Assert.Equal(
                method == RelaxMethod.Auto ? [3, 2, 2, 1, 1, 1] : [1, 1, 1, 1, 2, 2],
                rows.Relax(row => row.Size > 0 && row.Size > 9, 6, method: method).Select(row => row.Item.Size));
        });
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_null_check_need_not_guard_the_conditions_split_from_it(Store store)
    {
        using var listings = new Listings(store);
        var blank = Listings.All.First(l => l.Area is null && l.City is null).Id;

        var row = listings.Query.Where(l => l.Id == blank).Relax(
            l => l.Area.HasValue && l.Area.Value > 5 && (int)l.Area > 5 && l.City.StartsWith("City") && l.City.Length > 1
                && l.City.Length != 6 && !l.City.StartsWith("City") && l.City.Trim() == null && (l.City.Trim() ?? "none") == "none",
            k: 1).Single();

        Assert.Equal(["Area.HasValue", "Area.Value > 5", "Area > 5", "City.StartsWith(\"City\")", "City.Length > 1"], row.Unmet);
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Ordinary_LINQ_follows_as_in_LINQ_to_Objects(Store store)
    {
        using var listings = new Listings(store);
        var query = listings.Query.Where(l => l.Id < 300).Relax(l => l.Price < 110 && l.Area > 110 && l.HasGarden, 12, Wishes.Alike);
        var rows = query.ToList();

        Assert.Equal(rows.Skip(2).Take(3), query.Skip(2).Take(3));
        Assert.Equal(rows.Where(r => r.Unmet.Contains("HasGarden")).OrderBy(r => r.Item.Price), query.Where(r => r.Unmet.Contains("HasGarden")).OrderBy(r => r.Item.Price));
        Assert.Equal(rows.Select(r => new { r.Item.City, r.Score, Why = string.Join(",", r.Unmet) }), query.Select(r => new { r.Item.City, r.Score, Why = string.Join(",", r.Unmet) }));
        Assert.Equal(rows.Select(r => new { r }).Take(2), query.Select(r => new { r }).Take(2));
        Assert.Equal(rows.SelectMany(r => r.Unmet).Distinct(), query.SelectMany(r => r.Unmet).Distinct());
        Assert.Equal(rows[0], await query.FirstAsync());
        Assert.Equal(12, await query.CountAsync());
        Assert.Equal(rows.Count(r => r.Unmet.Count == 1), await query.CountAsync(r => r.Unmet.Count == 1));
        Assert.Equal(3, query.Select(r => new Scored<Listing>(r.Item, r.Score)).Diversify(3, similarity: Wishes.Alike).Count());
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_ranking_or_a_Take_can_supply_the_rows(Store store)
    {
        using var listings = new Listings(store);
        var expected = Listings.All.OrderByDescending(l => l.Price).Take(30).OrderBy(l => l.Id).AsQueryable().Relax(l => l.HasGarden && l.Area > 110, 30).Ids();

        Assert.All(Wishes.Methods, method =>
        {
            Assert.Equal(expected.Order(), listings.Query.OrderByDescending(l => l.Price).ThenBy(l => l.Id).Take(30).Relax(l => l.HasGarden && l.Area > 110, 30, method: method).Ids().Order());
            Assert.Equal(expected.Order(), listings.Query.RankBy(l => l.Price).Take(30).Select(s => s.Item).Relax(l => l.HasGarden && l.Area > 110, 30, method: method).Ids().Order());
        });
    }

    [Fact]
    public void Without_a_similarity_it_is_the_generated_one_or_else_the_conditions_met()
    {
        var flats = Generated.Flats.Rows.AsQueryable();
        int[] Ids(Similarity<Annotated.Flat>? similarity) => [.. flats.Relax(f => f.Furnished && (f.Rent < 0 || f.Id < 0), 5, similarity).Select(row => row.Item.Id)];

        var unmet = Listings.All.AsQueryable().Relax(l => l.District == 0 && l.District == 1 && l.District == 2, k: 3).Select(row => row.Item.District);

        Assert.Equal(Ids(Annotated.FlatSimilarity.Default), Ids(null));
        Assert.NotEqual(Ids(Similarity.For<Annotated.Flat>().Category(f => f.Furnished)), Ids(null));
        Assert.Equal([0, 1, 2], unmet.Order());
    }
}
