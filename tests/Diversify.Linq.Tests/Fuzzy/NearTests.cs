using System.Globalization;
using System.Linq.Expressions;
using System.Text.RegularExpressions;
using Diversify.Linq.Degrees;
using Diversify.Linq.Model;

namespace Diversify.Linq.Tests;

/// <summary><c>Degree.Near</c>, against a distance that is computed in another way.</summary>
public class NearTests(NearTests.Tables tables) : IClassFixture<NearTests.Tables>
{
    private static readonly (double North, double East)[] Targets =
        [(48.875, 2.375), (-16.5, 179.875), (-16.5, -180), (89.5, 40), (-90, 0), (0, 0), (40.75, 286)];

    // Eighths of a degree are exact in every column type.
    private static readonly Spot[] Rows =
    [
        .. Targets.SelectMany((target, seed) => Around(new Random(seed), target, 12, 1.5))
            .Select(place => ((double?)Math.Round(place.North * 8) / 8, (double?)Math.Round(place.East * 8) / 8))
            .Concat([(null, 2.375), (48.875, null), (null, null), (91, 40), (0, 720), (-48.875, -177.625), (0, 0)])
            .Select((place, i) => Spot.At(i + 1, place.Item1, place.Item2)),
    ];

    [Fact]
    public void Worked_values()
    {
        // A degree of the equator is 111.195 km, and Paris is 343.6 km from London.
        Assert.Equal(1, Degree.Near(0, 1, 0, 0, 112, 0).Value);
        Assert.Equal(0, Degree.Near(0, 1, 0, 0, 111, 0).Value);
        Assert.Equal(0.88805, Degree.Near(0, 179.5, 0, -179.5, 100, 100).Value, 5);
        Assert.Equal(0.564, Degree.Near(48.8566m, 2.3522m, 51.5074, -0.1278, 300, 100).Value, 3);
        Assert.Equal(1, Degree.Near(90, 10, 90, -170, 0, 0).Value);
        Assert.Equal(0, Degree.Near(null, 0, 0, 0, 30_000, 0).Value);
        Assert.Equal(0, Degree.Near(double.NaN, 0, 0, 0, 30_000, 0).Value);
        Assert.Equal(1, Degree.Near(null, null, 0, null, 1, 1).Value);
    }

    [Theory]
    [InlineData(90.5, 0.0, 1, 1, "targetLatitude")]
    [InlineData(double.NaN, null, 1, 1, "targetLatitude")]
    [InlineData(0.0, 361.0, 1, 1, "targetLongitude")]
    [InlineData(null, null, -1, 1, "withinKm")]
    [InlineData(0.0, 0.0, double.PositiveInfinity, 1, "withinKm")]
    [InlineData(0.0, 0.0, 1, -1, "toleranceKm")]
    public void A_bad_argument_is_named_at_the_call(double? north, double? east, double within, double fade, string name)
    {
        var spots = Rows.AsQueryable();
        Assert.Throws<ArgumentOutOfRangeException>(name, () => Degree.Near(0, 0, north, east, within, fade));
        Assert.Throws<ArgumentOutOfRangeException>(
            name, () => spots.Fuzzy(s => Degree.Near(s.North, s.East, north, east, within, fade)));
        Assert.Throws<ArgumentOutOfRangeException>(
            name, () => spots.RankBy(s => s.Id).Boost(s => Degree.Near(s.North, s.East, north, east, within, fade)));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void Every_column_type_gives_the_great_circle(Store store)
    {
        var table = tables[store];
        // In process each query is compiled anew, and there is no SQL to differ.
        foreach (var (north, east) in store is Store.List or Store.InMemory ? Targets[1..2] : Targets)
        {
            double Near(Spot s) => Naive(s, north, east, 40, 120);
            var (exactNorth, exactEast) = ((decimal)north, (decimal)east);
            AssertDegrees(table, s => Degree.Near(s.North, s.East, north, east, 40, 120), Near);
            AssertDegrees(table, s => Degree.Near(s.FloatNorth, s.FloatEast, north, east, 40, 120), Near);
            AssertDegrees(table, s => Degree.Near(s.ExactNorth, s.ExactEast, exactNorth, exactEast, 40, 120), Near);
            AssertDegrees(table, s => !Degree.Near(s.ExactNorth, s.ExactEast, north, east, 40, 120), s => 1 - Near(s));
            AssertDegrees(table, s => Degree.Near(s.North, s.East, north, east, 90, 0), s => Naive(s, north, east, 90, 0));
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public void It_combines_as_any_degree_does(Store store)
    {
        var table = tables[store];
        double? none = null;
        static double Paris(Spot s) => Naive(s, 48.875, 2.375, 0, 300);

        AssertDegrees(table, s => Degree.Near(s.North, s.East, 48.875, 2.375, 0, 300).Very(), s => Paris(s) * Paris(s));
        AssertDegrees(table, s => Degree.Near(s.North, s.East, 48.875, 2.375, 20_016, 0), s => s.IsPlaced ? 1 : 0);
        AssertDegrees(table, s => Degree.Near(s.North, s.East, 48.875, none, 0, 300), _ => 1);
        AssertDegrees(
            table,
            s => Degree.Near(s.North, s.East, 48.875, 2.375, 0, 300) || Degree.Near(s.North, s.East, 0, 0, s.Id, 50),
            s => Math.Max(Paris(s), Naive(s, 0, 0, s.Id, 50)));
        AssertDegrees(
            table,
            s => Degree.Near(48.875, 2.375, s.North, s.East, 0, 300),
            s => s.North is null || s.East is null ? 1 : Paris(s));

        AssertScores(
            s => s.Id * (0.25 + (0.75 * Paris(s))),
            table.Query.RankBy(s => s.Id).Boost(s => Degree.Near(s.North, s.East, 48.875, 2.375, 0, 300), 0.75));
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task It_names_a_term(Store store)
    {
        var table = tables[store];
        var terms = Vocabulary.For<Spot>().Term("Paris", s => Degree.Near(s.North, s.East, 48.875, 2.375, 40, 120), 0.5);
        var paris = await table.Query.Explore(terms).QueryAsync(["Paris"], TestContext.Current.CancellationToken);

        Assert.InRange(paris.Count, 2, 11);
        Assert.Equal(Rows.Count(s => Naive(s, 48.875, 2.375, 40, 120) >= 0.5), paris.Count);
    }

    [Theory, ClassData(typeof(Databases))]
    public void One_compiled_query_serves_every_target(Store store)
    {
        var table = tables[store];
        var ranked = EF.CompileQuery((DbContext db, double? north, double? east, double within) =>
            db.Set<Spot>().Fuzzy(s => Degree.Near(s.FloatNorth, s.FloatEast, north, east, within, 120), 0, Logic.MinMax)
                .Select(row => row));
        foreach (var (north, east) in Targets)
        {
            AssertScores(s => Naive(s, north, east, 40, 120), ranked(table.Db, north, east, 40));
            AssertScores(_ => 1, ranked(table.Db, north, null, 40));
        }
    }

    [Theory, InlineData(Store.List), InlineData(Store.PostgreSql), InlineData(Store.DuckDb)]
    public void NaN_and_infinity_are_missing(Store store)
    {
        double[] values = [0, double.NaN, double.PositiveInfinity, double.NegativeInfinity];
        using var table = new Table<Spot>(
            store,
            [.. values.SelectMany(north => values.Select(east => (north, east)))
                .Select((place, i) => new Spot { Id = i + 1, North = place.north, East = place.east })]);

        Assert.Equal([1], table.Query.Fuzzy(s => Degree.Near(s.North, s.East, 0, 0, 1, 30_000)).Select(s => s.Item.Id));
        Assert.Equal(15, table.Query.Fuzzy(s => !Degree.Near(s.North, s.East, 0, 0, 1, 30_000)).Count());
    }

    [Fact]
    public void The_cut_loses_no_row_and_keeps_few_others()
    {
        var random = new Random(15);
        var (kept, near) = (0, 0);
        for (var round = 0; round < 200; round++)
        {
            var (north, east) = round % 2 == 0
                ? Targets[random.Next(Targets.Length)]
                : ((random.NextDouble() * 180) - 90, (random.NextDouble() * 720) - 360);
            var size = Math.Pow(10, (random.NextDouble() * 6.5) - 2);
            var (within, fade, level) = (size * random.Next(2), size * random.Next(1, 3), random.NextDouble());
            Expression<Func<Spot, Degree>> condition = s => Degree.Near(s.North, s.East, north, east, within, fade);
            var cut = DegreeReader.Read(condition.Body, new(Schema.None, Logic.MinMax, Values.Current)).CutAt(level);
            var passes = Expression.Lambda<Func<Spot, bool>>(cut.Test ?? Expression.Constant(true), condition.Parameters)
                .Compile(preferInterpretation: true);

            var radius = (within + (fade * (1 - level))) / 111.195;
            var spots = Around(random, (north, east), 100, 4 * radius).Concat(Around(random, (north, east), 100, radius, 1))
                .Select(place => new Spot { North = place.North, East = place.East })
                .ToList();
            Assert.DoesNotContain(spots, s => Naive(s, north, east, within, fade) >= level && !passes(s));
            kept += spots.Take(100).Count(passes);
            near += spots.Take(100).Count(s => Naive(s, north, east, within, fade) >= level);
        }

        Assert.InRange(kept, near, 1.5 * near);
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task An_index_finds_the_nearest(Store store)
    {
        var random = new Random(1);
        Spot[] world =
        [
            .. Enumerable.Range(1, 6000)
                .Select(id => Spot.At(id, (random.Next(1441) / 8.0) - 90, (random.Next(2881) / 8.0) - 180)),
        ];
        using var table = new Table<Spot>(store, world);
        foreach (var (north, east) in Targets[..5])
        {
            var query = table.Query.Fuzzy(s => Degree.Near(s.North, s.East, north, east, 0, 700)).Take(3);
            var best = world.Select(s => Naive(s, north, east, 0, 700)).OrderDescending().Take(3);
            Assert.Equal(best, query.Select(row => row.Score).ToList(), (a, b) => Math.Abs(a - b) < 1e-9);

            var explanation = await query.ExplainAsync(TestContext.Current.CancellationToken);
            Assert.All(explanation.Statements, statement =>
            {
                var seek = Regex.Match(statement.Plan, @"index IX_Spot_North_East, over \D*([\d,]+) entries");
                Assert.True(seek.Success, statement.Plan);
                Assert.InRange(double.Parse(seek.Groups[1].Value, CultureInfo.InvariantCulture), 0, world.Length / 10);
            });
            if (store == Store.Sqlite)
            {
                Assert.Contains("INDEX IX_Spot_North_East (North>? AND North<?)", PlanOf(table.Db, explanation.Statements[0].Sql));
            }
        }
    }

    private static string PlanOf(DbContext db, string sql)
    {
        db.Database.OpenConnection();
        using var command = db.Database.GetDbConnection().CreateCommand();
        command.CommandText =
            "EXPLAIN QUERY PLAN " + Regex.Replace(sql[sql.IndexOf("SELECT", StringComparison.Ordinal)..], @"@\w+", "1");
        using var steps = command.ExecuteReader();
        return string.Join("; ", steps.Cast<System.Data.IDataRecord>().Select(step => step.GetString(3)));
    }

    /// <summary>Checks a condition inside <c>Fuzzy</c>, and as a number in a plain query.</summary>
    private static void AssertDegrees(Table<Spot> table, Expression<Func<Spot, Degree>> condition, Func<Spot, double> degree)
    {
        AssertScores(degree, table.Query.Fuzzy(condition));
        var isHalfTrue = Expression.Lambda<Func<Spot, bool>>(
            Expression.GreaterThan(Expression.Property(condition.Body, nameof(Degree.Value)), Expression.Constant(0.5)),
            condition.Parameters);
        if (table.Query is not EnumerableQuery)
        {
            Assert.Equal(Rows.Count(s => degree(s) > 0.5), table.Query.Count(isHalfTrue));
        }
    }

    private static void AssertScores(Func<Spot, double> score, IEnumerable<Scored<Spot>> query)
    {
        var found = query.ToList();
        Assert.NotEmpty(found);
        Assert.Equal(Rows.Where(s => score(s) > 0).Select(s => s.Id), found.Select(row => row.Item.Id).Order());
        Assert.All(found, row => Assert.Equal(score(Rows[row.Item.Id - 1]), row.Score, tolerance: 1e-9));
        Assert.Equal(found.Select(row => row.Score).OrderDescending(), found.Select(row => row.Score));
    }

    private static double Naive(Spot spot, double north, double east, double within, double fade) => RandomCondition.Between(
        NaiveGlobe.Kilometres(spot.North, spot.East, north, east), double.NegativeInfinity, within, fade);

    /// <summary>Places in every direction, from a share of the angle up to all of it.</summary>
    private static List<(double North, double East)> Around(
        Random random, (double North, double East) centre, int count, double degrees, double leastShare = 0) =>
    [
        .. Enumerable.Range(0, count).Select(_ =>
        {
            var angle = double.DegreesToRadians(degrees * (1 - ((1 - leastShare) * random.NextDouble())));
            var (bearing, from) = (random.NextDouble() * Math.Tau, double.DegreesToRadians(centre.North));
            var ahead = Math.Sin(angle) * Math.Cos(bearing);
            var x = (Math.Cos(from) * Math.Cos(angle)) - (Math.Sin(from) * ahead);
            var y = Math.Sin(angle) * Math.Sin(bearing);
            var z = (Math.Sin(from) * Math.Cos(angle)) + (Math.Cos(from) * ahead);
            var east = Math.IEEERemainder(centre.East + double.RadiansToDegrees(Math.Atan2(y, x)), 360);
            var north = double.RadiansToDegrees(Math.Atan2(z, double.Hypot(x, y)));
            return (north, east < 0 && random.Next(4) == 0 ? east + 360 : east);
        }),
    ];

    /// <summary>The rows in each store, for all tests that only read them.</summary>
    public sealed class Tables : IDisposable
    {
        private readonly Dictionary<Store, Table<Spot>> _tables = [];

        public Table<Spot> this[Store store] => _tables.GetValueOrDefault(store) ?? (_tables[store] = new(store, Rows));

        public void Dispose() => _tables.Values.ToList().ForEach(table => table.Dispose());
    }

    [Index(nameof(North), nameof(East))]
    public class Spot
    {
        public int Id { get; set; }

        public double? North { get; set; }

        public double? East { get; set; }

        public float? FloatNorth { get; set; }

        public float? FloatEast { get; set; }

        [Precision(8, 6)]
        public decimal? ExactNorth { get; set; }

        [Precision(9, 6)]
        public decimal? ExactEast { get; set; }

        public bool IsPlaced => NaiveGlobe.Kilometres(North, East, 0, 0) is not null;

        public static Spot At(int id, double? north, double? east) => new()
        {
            Id = id,
            North = north,
            East = east,
            FloatNorth = (float?)north,
            FloatEast = (float?)east,
            ExactNorth = (decimal?)north,
            ExactEast = (decimal?)east,
        };
    }
}
