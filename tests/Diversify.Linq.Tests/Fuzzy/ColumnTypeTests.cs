using System.Globalization;
using System.Linq.Expressions;

namespace Diversify.Linq.Tests;

/// <summary>Every column type gives the degree that plain C# gives, and no cut drops a row.</summary>
public class ColumnTypeTests
{
    private static readonly DateTime Noon = new(2024, 2, 28, 12, 0, 0, DateTimeKind.Utc);

    [Theory, ClassData(typeof(Providers))]
    public void Each_type_scores_as_in_csharp(Store store)
    {
        var rows = Rows(store);
        using var db = new TestDatabase(store).Seed<TypesDb>(rows).Open<TypesDb>();
        Expression<Func<Typed, Degree>>[] conditions =
        [
            t => t.Tiny.IsAbout(250, 300),
            t => t.Whole.IsAbout(2.5, 2),
            t => t.Whole.IsAtLeast(3e9, 3e9),
            t => !t.Whole.IsAbout(-3e9, 3e9 + 4),
            t => t.Huge.IsAtLeast(9e18, 1e18),
            t => t.Light.IsBetween(0.1, 0.3, 0.2),
            t => t.Light.IsAtMost(0.3f, 0),
            t => t.Money.IsAbout(9.995m, 1.505m),
            t => t.Money.IsAtMost(1e20, 1e20),
            t => !t.Money.IsAtLeast(10.5m, 1m),
            t => t.Cents.IsAbout(10m, 2m),
            t => t.AsDouble.IsAbout(10m, 2m),
            t => t.Moment.IsAbout(Noon.AddDays(1), TimeSpan.FromHours(30)),
            t => t.Moment.IsAtLeast(Noon.AddHours(14).AddMicroseconds(1_999_998), TimeSpan.Zero),
            t => t.Moment.IsAtMost(Noon, TimeSpan.MaxValue),
            t => t.Offset.IsAbout(new DateTimeOffset(2024, 2, 29, 3, 0, 0, TimeSpan.FromHours(5)), TimeSpan.FromHours(20)),
            t => t.Day.IsBetween(new DateOnly(2024, 2, 29), new DateOnly(2024, 3, 1), TimeSpan.FromDays(2.5)),
            t => !t.Day.IsAbout(new DateOnly(2024, 3, 1), TimeSpan.FromDays(2.5)),
            t => t.Clock.IsAbout(new TimeOnly(13, 0), TimeSpan.FromHours(7)),
            t => t.Span.IsAbout(TimeSpan.FromHours(-3), TimeSpan.FromDays(2)),
        ];

        foreach (var culture in new[] { "", "tr-TR", "de-DE" })
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            Assert.All(conditions, condition =>
            {
                var degree = condition.Compile();
                foreach (var alpha in rows.Select(row => degree(row).Value).Distinct())
                {
                    var expected = Ranked.By(rows, row => degree(row).Value, alpha);
                    var actual = db.Set<Typed>().Fuzzy(condition, alpha).ToList();
                    Assert.NotEmpty(expected);
                    Assert.Equal(expected.Select(row => (row.Item.Id, Math.Round(row.Score, 11))), actual.Select(row => (row.Item.Id, Math.Round(row.Score, 11))));
                }
            });
        }
    }

    [Theory, ClassData(typeof(Providers))]
    public void Similarity_compares_converted_values_by_meaning(Store store)
    {
        var rows = Rows(store);
        using var db = new TestDatabase(store).Seed<TypesDb>(rows).Open<TypesDb>();
        var alike = Similarity.For<Typed>().Number(t => t.Cents, 3).Number(t => t.Money, 3).Date(t => t.Ticks, TimeSpan.FromDays(1)).Date(t => t.Offset, TimeSpan.FromDays(1));

        Assert.Equal(
            Ranked.By(rows, row => alike.Between(row, rows[3]), 0.5).Select(row => row.Item.Id),
            db.Set<Typed>().Nearest(rows[3], 0.5, alike).Select(row => row.Item.Id));
    }

    [Fact]
    public void A_date_stored_as_a_number_is_refused_by_name()
    {
        using var db = new TestDatabase(Store.Sqlite).Seed<TypesDb>([]).Open<TypesDb>();

        var error = Assert.Throws<NotSupportedException>(() => db.Set<Typed>().Fuzzy(t => t.Ticks.IsAbout(Noon, TimeSpan.FromDays(1))).ToList());

        Assert.Contains("Typed.Ticks", error.Message);
        Assert.Contains("Nearest", error.Message);
    }

    // Npgsql stores an offset only as UTC, and DuckDB's provider a TimeSpan only within one day.
    private static List<Typed> Rows(Store store) => [.. Enumerable.Range(0, 8).Select(i => new Typed
    {
        Id = i + 1,
        Tiny = (byte)(i * 36),
        Whole = i == 7 ? int.MaxValue : i,
        Huge = long.MaxValue - (i * 200_000_000_000_000_000),
        Light = i / 10f,
        Money = 8.49m + (i * 0.5m),
        Cents = 8.25m + (i * 0.5m),
        AsDouble = 8.25m + (i * 0.5m),
        Moment = Noon.AddHours(i * 7).AddMicroseconds(i * 999_999),
        Ticks = Noon.AddHours(i * 7),
        Offset = new DateTimeOffset(Noon.AddHours(i * 5).AddMilliseconds(i % 2 * 250)).ToOffset(TimeSpan.FromHours(store == Store.Sqlite ? i - 4 : 0)),
        Day = DateOnly.FromDateTime(Noon).AddDays(i - 2),
        Clock = new TimeOnly(3 * i, 30, 0, i * 10),
        Span = TimeSpan.FromHours(store == Store.DuckDb ? i * 3 : (i - 3) * 11).Add(TimeSpan.FromMilliseconds(i % 2 * 125)),
    })];

    public class Typed
    {
        public int Id { get; set; }
        public byte Tiny { get; set; }
        public int Whole { get; set; }
        public long Huge { get; set; }
        public float Light { get; set; }
        public decimal Money { get; set; }
        public decimal Cents { get; set; }
        public decimal AsDouble { get; set; }
        public DateTime Moment { get; set; }
        public DateTime Ticks { get; set; }
        public DateTimeOffset Offset { get; set; }
        public DateOnly Day { get; set; }
        public TimeOnly Clock { get; set; }
        public TimeSpan Span { get; set; }
    }

    public class TypesDb(DbContextOptions options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            var typed = modelBuilder.Entity<Typed>();
            typed.Property(t => t.Id).ValueGeneratedNever();
            typed.Property(t => t.Money).HasPrecision(6, 2);
            typed.Property(t => t.Cents).HasConversion(amount => (long)(amount * 100), cents => cents / 100m);
            typed.Property(t => t.AsDouble).HasConversion<double>();
            typed.Property(t => t.Ticks).HasConversion(time => time.Ticks, ticks => new DateTime(ticks, DateTimeKind.Utc));
        }
    }
}
