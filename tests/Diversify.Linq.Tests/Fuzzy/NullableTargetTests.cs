using System.Linq.Expressions;

namespace Diversify.Linq.Tests;

/// <summary>A null target is no condition, wherever it comes from. Plain C# is the reference.</summary>
public class NullableTargetTests
{
    private static readonly DateTime Noon = new(2024, 2, 28, 12, 0, 0, DateTimeKind.Utc);
    private static readonly TimeSpan EightDays = TimeSpan.FromDays(8);
    private static readonly (int? Low, int? High)[] Forms = [(10, 12), (10, null), (null, 12), (null, null)];

    private static readonly Offer[] Rows =
    [
        .. new int?[] { null, 1, 8, 11, 16 }.SelectMany(price => Forms.Select(form => (price, form))).Select((row, i) => new Offer
        {
            Id = i + 1,
            Price = row.price,
            Low = row.form.Low,
            High = row.form.High,
            Listed = Day(row.price),
            From = Day(row.form.Low),
            To = Day(row.form.High),
        }),
    ];

    [Theory, ClassData(typeof(AllStores))]
    public void A_target_from_a_form(Store store)
    {
        using var table = new Table<Offer>(store, Rows);
        foreach (var (low, high) in Forms)
        {
            var (real, money, start, end) = ((double?)low, (decimal?)high, Day(low), Day(high));
            AssertAsInCSharp(
                table.Query,
                o => o.Price.IsAbout(low, 8),
                o => o.Id.IsAbout(real, 8),
                o => o.Price.IsAtMost(money, 8),
                o => o.Price.IsAtLeast(low, 0),
                o => o.Price.IsBetween(low, high, 8),
                o => !o.Price.IsBetween(low, high, 8),
                o => o.Price.IsAbout(low, 8) && o.Id.IsAtMost(high, 8),
                o => o.Listed.IsAbout(start, EightDays),
                o => o.Listed.IsAtMost(end, EightDays),
                o => o.Listed.IsAtLeast(start, EightDays),
                o => o.Listed.IsBetween(start, end, EightDays));
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_nullable_column_as_the_target(Store store)
    {
        using var table = new Table<Offer>(store, Rows);
        AssertAsInCSharp(
            table.Query,
            o => o.Price.IsAbout(o.Low, 8),
            o => !o.Price.IsAbout(o.Low, 8),
            o => o.Id.IsAtMost(o.High, 8),
            o => o.Price.IsAtLeast(o.Low, 0),
            o => o.Price.IsBetween(o.Low, o.High, 8),
            o => o.Listed.IsAbout(o.From, EightDays),
            o => o.Listed.IsBetween(o.From, o.To, EightDays));
    }

    [Theory, ClassData(typeof(Databases))]
    public void One_compiled_query_serves_null_and_given_targets(Store store)
    {
        using var table = new Table<Offer>(store, Rows);
        var about = EF.CompileQuery((DbContext db, int? target) =>
            db.Set<Offer>().Fuzzy(o => o.Price.IsAbout(target, 8), 0, Logic.MinMax).Select(row => row.Item.Id));
        var between = EF.CompileQuery((DbContext db, int? low, int? high) =>
            db.Set<Offer>().OrderBy(o => o.Id).Select(o => o.Price.IsBetween(low, high, 8).Value));
        var until = EF.CompileQuery((DbContext db, DateTime? limit) =>
            db.Set<Offer>().OrderBy(o => o.Id).Select(o => o.Listed.IsAtMost(limit, EightDays).Value));

        foreach (var (low, high) in Forms.Concat(Forms))
        {
            Assert.Equal(Ranked.By(Rows, o => o.Price.IsAbout(low, 8).Value).Select(row => row.Item.Id), about(table.Db, low));
            Assert.Equal(Rows.Select(o => o.Price.IsBetween(low, high, 8).Value), between(table.Db, low, high).Select(Rounded));
            Assert.Equal(Rows.Select(o => o.Listed.IsAtMost(Day(high), EightDays).Value), until(table.Db, Day(high)).Select(Rounded));
        }
    }

    /// <summary>Checks each condition inside <c>Fuzzy</c> and in <c>OrderBy</c>.</summary>
    private static void AssertAsInCSharp(IQueryable<Offer> offers, params Expression<Func<Offer, Degree>>[] conditions) =>
        Assert.All(conditions, condition =>
        {
            var value = Expression.Lambda<Func<Offer, double>>(Expression.Property(condition.Body, nameof(Degree.Value)), condition.Parameters);
            var degree = value.Compile();

            Assert.Equal(
                Ranked.By(Rows, degree).Select(row => (row.Item.Id, row.Score)),
                offers.Fuzzy(condition).ToList().Select(row => (row.Item.Id, Rounded(row.Score))));
            Assert.Equal(Rows.OrderBy(degree).Select(o => o.Id), offers.OrderBy(value).ThenBy(o => o.Id).Select(o => o.Id).ToList());
        });

    private static double Rounded(double degree) => Math.Round(degree, 9);

    private static DateTime? Day(int? days) => days is { } count ? Noon.AddDays(count) : null;

    public class Offer
    {
        public int Id { get; set; }

        public int? Price { get; set; }

        public int? Low { get; set; }

        public int? High { get; set; }

        public DateTime? Listed { get; set; }

        public DateTime? From { get; set; }

        public DateTime? To { get; set; }
    }
}
