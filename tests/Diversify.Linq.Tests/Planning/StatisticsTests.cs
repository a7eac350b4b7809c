using System.Text.RegularExpressions;
using Diversify.Linq.Databases;
using Diversify.Linq.Planning;
using Npgsql;

namespace Diversify.Linq.Tests.Planning;

public class StatisticsTests
{
    [Theory, ClassData(typeof(Databases))]
    public void They_follow_a_table_that_grows_and_shrinks(Store store)
    {
        using var db = Gauges.Create(store, rows: 500);
        double? RowsAfter(Action change)
        {
            change();
            KnownFacts.Of<Gauge>(db).CheckAfter(TimeSpan.Zero);
            Assert.Equal(5, db.Near(400).Take(5).AsEnumerable().Count());
            return KnownFacts.Of<Gauge>(db).Facts.Rows;
        }

        Assert.Equal(500, RowsAfter(() => { }));
        Assert.InRange(RowsAfter(() => db.Add(from: 501, to: 40_000))!.Value, 30_000, 50_000);
        Assert.NotNull(KnownFacts.Of<Gauge>(db).Facts.Sample);
        Assert.InRange(RowsAfter(() => Shrink(db))!.Value, 500, 1_500);

        // PostgreSQL publishes its count of live rows when it likes, and gives pages back at a VACUUM.
        static void Shrink(Gauges db)
        {
            db.Set<Gauge>().Where(gauge => gauge.Id % 40 != 0).ExecuteDelete();
            _ = db.Database.IsNpgsql() ? db.Database.ExecuteSqlRaw("VACUUM FULL") : 0;
        }
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.PostgreSql)]
    public void Each_database_has_its_own(Store store)
    {
        using var small = Gauges.Create(store, rows: 300);

        // Other tests can push the model out of EF's cache, so it is handed over.
        using var large = new Gauges(new TestDatabase(store).Seed<Gauges>([]).Options<Gauges>().UseModel(small.Model).Options);
        large.Add(1, 20_000);

        Assert.All([small, large], db => Assert.Equal(3, db.Near(100).Take(3).AsEnumerable().Count()));

        Assert.Same(small.Model, large.Model);
        Assert.Equal(
            (true, false), (KnownFacts.Of<Gauge>(small).Facts.IsSmall, KnownFacts.Of<Gauge>(large).Facts.IsSmall));
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.PostgreSql)]
    [InlineData(Store.MariaDb)]
    public async Task An_index_that_the_model_lacks_is_used_and_no_longer_advised(Store store)
    {
        using var db = Gauges.Create(store, rows: 40_000);
        var query = db.Near(500).Take(5);

        var before = await query.ExplainAsync();
        db.Database.ExecuteSqlRaw(db.Quoted("""CREATE INDEX by_hand ON "Gauges" ("Level")"""));
        KnownFacts.Of<Gauge>(db).CheckAfter(TimeSpan.Zero, listsIndexes: true);
        var after = await query.ExplainAsync();

        Assert.EndsWith("On Gauge, add HasIndex(x => x.Level).", before.IndexAdvice);
        Assert.StartsWith("a filtered scan", before.Statements[0].Plan);
        Assert.Null(after.IndexAdvice);
        Assert.StartsWith("index by_hand", after.Statements[^1].Plan);
        Assert.Equal((5, 5), (after.Statements[^1].EstimatedRows, after.Statements[^1].RowsRead));
        Assert.Contains("5 rows (5 estimated)", after.ToString());
    }

    [Fact]
    public async Task On_SQLite_the_database_takes_the_path_that_was_chosen()
    {
        using var db = Gauges.Create(Store.Sqlite, rows: 100_000);
        db.Database.ExecuteSqlRaw("CREATE INDEX by_site ON Gauges (Site); CREATE INDEX by_level ON Gauges (Level)");
        db.Database.ExecuteSqlRaw("CREATE INDEX by_fault ON Gauges (IsFaulty)");
        var gauges = db.Set<Gauge>();

        Assert.Matches(
            "^SEARCH .* by_level",
            await PlanAsync(gauges.Where(g => g.Site == 1).Fuzzy(g => g.Level.IsAbout(500, 200)).Take(5)));
        Assert.Contains("by_fault", await PlanAsync(gauges.Fuzzy(g => g.IsFaulty && g.Level.IsAbout(500, 400))));
        Assert.StartsWith(
            "SCAN", await PlanAsync(gauges.Where(g => g.Site >= 1).Fuzzy(g => g.Level.IsAbout(500, 300))));

        async Task<string> PlanAsync(IQueryable<Scored<Gauge>> query)
        {
            var sql = (await query.ExplainAsync()).Statements[0].Sql;
            db.Database.OpenConnection();
            using var command = db.Database.GetDbConnection().CreateCommand();
            command.CommandText = "EXPLAIN QUERY PLAN " + Regex.Replace(sql[sql.IndexOf("SELECT", StringComparison.Ordinal)..], @"@\w+", "1");
            using var steps = command.ExecuteReader();
            return string.Join("; ", steps.Cast<System.Data.IDataRecord>().Select(step => step.GetString(3)));
        }
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.PostgreSql)]
    public async Task No_statement_holds_a_sampled_value(Store store)
    {
        using var db = Gauges.Create(store, rows: 20_000);
        var stored = db.Set<Gauge>().Select(gauge => gauge.Level).ToList();
        var reports = new[] { await db.Set<Gauge>().RankBy(g => g.Level).Take(50).ExplainAsync(), await db.Near(1_100).Take(50).ExplainAsync() };

        var numbers = reports.SelectMany(report => report.Statements)
            .SelectMany(statement => Regex.Matches(statement.Sql, @"\d+\.\d{3,}"))
            .Select(number => double.Parse(number.Value, System.Globalization.CultureInfo.InvariantCulture))
            .ToList();

        Assert.Contains(numbers, number => number is > 900 and < 1_000);
        Assert.DoesNotContain(numbers, number => stored.Exists(level => Math.Abs(level - number) < 1e-8));
    }

    [Fact]
    public void A_first_query_that_an_index_may_serve_waits_for_no_sample()
    {
        using var db = Gauges.Create(Store.Sqlite, rows: 60_000);
        var query = db.Set<Gauge>().Where(g => g.Id < 30).Fuzzy(g => g.Level.IsAbout(500, 500)).Take(3);

        Assert.Equal(3, query.AsEnumerable().Count());
        Assert.Null(KnownFacts.Of<Gauge>(db).Facts.Sample);
        Assert.Equal(3, query.AsEnumerable().Count());
        Assert.InRange(KnownFacts.Of<Gauge>(db).Facts.Sample!.Count, 900, 1_100);
    }

    [Fact]
    public async Task Without_the_right_to_read_the_catalogue_the_models_indexes_serve_and_the_transaction_goes_on()
    {
        var database = new TestDatabase(Store.PostgreSql).Seed<ListingsDb>(Listings.Generate(3_000));
        using var owner = database.Open<ListingsDb>();
        var role = $"reader{Guid.NewGuid():N}";
        var grants = $"""CREATE ROLE {role} LOGIN; GRANT SELECT ON "Listings" TO {role}; REVOKE SELECT ON pg_index FROM PUBLIC""";
        owner.Database.ExecuteSqlRaw(grants);
        var address = new NpgsqlConnectionStringBuilder(owner.Database.GetConnectionString()) { Username = role };
        using var db = new ListingsDb(database.Options<ListingsDb>().UseNpgsql(address.ConnectionString).Options);
        using var transaction = db.Database.BeginTransaction();

        var report = await db.Listings.Fuzzy(l => l.Price.IsAbout(200, 100)).Take(5).ExplainAsync();

        Ranked.AssertSame(
            Listings.Generate(3_000).AsQueryable().Fuzzy(l => l.Price.IsAbout(200, 100)).Take(5), report.Rows);
        Assert.Null(KnownFacts.Of<Listing>(db).Facts.Indexes);
        Assert.Null(report.IndexAdvice);
        Assert.Equal(3_000, db.Listings.Count());
    }

    [Theory]
    [InlineData("(Id INTEGER PRIMARY KEY, Level REAL, Site INTEGER, IsFaulty INTEGER) WITHOUT ROWID", 1)]
    [InlineData("(Id INTEGER PRIMARY KEY, Level REAL, Site INTEGER, IsFaulty INTEGER)", 50_000)]
    [InlineData("(Id INT PRIMARY KEY, Level REAL, Site INTEGER, IsFaulty INTEGER)", 1)]
    public void A_table_that_EF_would_not_make_gives_the_right_answer(string definition, int keyStep)
    {
        using var db = Gauges.Create(Store.Sqlite, rows: 10_000);
        var script = $"""
            ALTER TABLE Gauges RENAME TO made; CREATE TABLE Gauges {definition};
            INSERT INTO Gauges SELECT Id * {keyStep}, Level, Site, -IsFaulty FROM made;
            CREATE INDEX by_level ON Gauges (Level); CREATE INDEX by_fault ON Gauges (IsFaulty)
            """;
        db.Database.ExecuteSqlRaw(script);
        int[] Answer(IQueryable<Gauge> rows) =>
            [.. rows.Fuzzy(g => g.IsFaulty && g.Level.IsAbout(500, 400)).Take(5).Select(row => row.Item.Id)];

        // The first query may be cheap without a sample, so the second draws it.
        var expected = Answer(db.Set<Gauge>().OrderBy(g => g.Id).ToList().AsQueryable());
        Assert.Equal([expected, expected], [Answer(db.Set<Gauge>()), Answer(db.Set<Gauge>())]);
        Assert.Equal(
            definition.EndsWith("ROWID", StringComparison.Ordinal), KnownFacts.Of<Gauge>(db).Facts.Sample is null);
    }
}

[CollectionDefinition(DisableParallelization = true)]
public class StatisticsStoreRunsAlone;

[Collection(typeof(StatisticsStoreRunsAlone))]
public class StatisticsStoreTests
{
    [Fact]
    public void Memory_is_bounded_by_forgetting_the_least_recently_used()
    {
        using var db = Gauges.Create(Store.Sqlite, rows: 1);
        var values = new double[TableSample.MostRows];
        var sample = new TableSample(
            values.Length,
            Enumerable.Range(0, TableSample.MostColumns).ToDictionary(i => $"c{i}", double[]? (_) => values));
        TableMemory Table(int number) =>
            StatisticsStore.For(db, new StoredTable($"t{number}", null, null), Database.Of(db.Model));

        foreach (var number in Enumerable.Range(0, 40))
        {
            Table(number).Facts = new() { Sample = sample };
            StatisticsStore.Tables.Trim();
        }

        Assert.InRange(StatisticsStore.Tables.Bytes, sample.Bytes, StatisticsStore.MostBytes);
        Assert.Equal((true, false), (Table(39).Facts.Sample is not null, Table(0).Facts.Sample is not null));
    }
}
