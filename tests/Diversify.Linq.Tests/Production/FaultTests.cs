using System.Data.Common;
using Diversify.Linq.Tests.Models;
using DuckDB.EFCoreProvider.Extensions;

namespace Diversify.Linq.Tests;

public class FaultTests
{
    private static readonly Similarity<Listing> Alike = Similarity.For<Listing>().Number(l => l.Price, 50);
    private static readonly Listing Example = new() { Price = 150 };

    private static readonly Func<IQueryable<Listing>, IQueryable<Scored<Listing>>>[] Plans =
    [
        source => source.Fuzzy(l => l.Price.IsAbout(150, 50)).Take(8),
        source => source.Fuzzy(l => l.Price.IsAbout(150, 50)).ScatteredOn(l => l.City, 8),
        source => source.Fuzzy(l => l.Price.IsAbout(150, 50)).Take(30).Diversify(8, similarity: Alike),
        source => source.Nearest(Example, 0, Alike).Take(8),
        source => source.ByExample([Example], 0, Alike, scoring: ExampleScoring.Closest).Diversify(8),
    ];

    public static TheoryData<Store, bool> EitherSize =>
        [.. from store in Databases.Stores from looksLarge in new[] { false, true } select (store, looksLarge)];

    [Theory, MemberData(nameof(EitherSize))]
    public void Rows_that_change_between_statements_leave_a_sound_answer(Store store, bool looksLarge)
    {
        var log = new SqlLog();
        var database = Seeded(store, 800, looksLarge);
        using var db = database.Open<ListingsDb>(log);
        Action<IQueryable<Listing>>[] changes =
        [
            best => best.ExecuteDelete(),
            best => best.ExecuteUpdate(set => set.SetProperty(l => l.Price, l => l.Price + 11)),
            best => best.ExecuteUpdate(set => set.SetProperty(l => l.District, 0)),
        ];
        foreach (var (plan, change, moment) in from plan in Plans from change in changes from moment in new[] { 1, 2, 3, -1 } select (plan, change, moment))
        {
            using var transaction = db.Database.BeginTransaction();
            using var writer = new ListingsDb(Writer(database, db));
            writer.Database.UseTransaction(
                Microsoft.EntityFrameworkCore.Storage.DbContextTransactionExtensions.GetDbTransaction(transaction));
            log.Clear();

            // At -1, the best rows change before every statement.
            log.BeforeStatement = before =>
            {
                if (before == moment || moment < 0)
                {
                    var best = writer.Listings.Where(l => l.District > 0)
                        .OrderBy(l => Math.Abs(l.Price - 150))
                        .ThenBy(l => l.Id)
                        .Take(moment < 0 ? 2 : 25)
                        .Select(l => l.Id)
                        .ToList();
                    change(writer.Listings.Where(l => best.Contains(l.Id)));
                }
            };

            var rows = plan(db.Listings.AsNoTracking().Where(l => l.District > 0)).ToList();

            Assert.InRange(rows.Count, moment < 0 ? 1 : 8, 8);
            Assert.Distinct(rows.Ids());
            Assert.All(
                rows,
                row =>
                    Assert.Equal(
                        (true, Math.Round(Alike.Between(row.Item, Example), 9)),
                        (row.Item.District > 0, Math.Round(row.Score, 9))));
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task A_cancelled_token_stops_every_operator(Store store)
    {
        using var listings = new Listings(store);
        foreach (var query in EveryOperator.On(listings.Query, l => l.Price, l => l.City, Example))
        {
            await Assert.ThrowsAnyAsync<OperationCanceledException>(
                () => query.ToListAsync(new CancellationToken(canceled: true)));
            await Assert.ThrowsAnyAsync<OperationCanceledException>(
                () => query.CountAsync(new CancellationToken(canceled: true)));
            await Assert.ThrowsAnyAsync<OperationCanceledException>(
                () => query.ExplainAsync(new CancellationToken(canceled: true)));
        }

        Assert.Empty(listings.Log.Statements);
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Cancelling_stops_scoring_and_selecting_within_a_pass(Store store)
    {
        using var listings = new Listings(store);
        foreach (var isSelecting in new[] { false, true })
        {
            using var cancellation = new CancellationTokenSource();
            var comparisons = 0;
            var counting = Similarity.For<Listing>().Custom(l => l.Price, (a, b) =>
            {
                if (++comparisons == 100)
                {
                    cancellation.Cancel();
                }

                return 1.0 / (1 + Math.Abs(a - b));
            });
            var query = isSelecting
                ? listings.Query.RankBy(l => l.Rating / 5).Take(2000).Diversify(50, Strategy.Gmc(), counting)
                : listings.Query.Nearest(Example, 0, counting);

            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => query.ToListAsync(cancellation.Token));
            Assert.InRange(comparisons, 100, isSelecting ? 5000 : 101);
        }
    }

    [Fact]
    public async Task Cancelling_stops_a_running_statement()
    {
        using var listings = new Listings(Store.PostgreSql);
        using var cancellation = new CancellationTokenSource();
        listings.Log.BeforeStatement = _ => cancellation.CancelAfter(200);
        var endless = listings.Db.Listings.FromSqlRaw("""SELECT l.* FROM "Listings" l, pg_sleep(3600)""");

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => Plans[1](endless).ToListAsync(cancellation.Token));

        Assert.Equal(8, await Plans[1](listings.Query).CountAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_connection_dropped_before_any_statement_is_the_providers_error_and_the_context_goes_on(
        bool looksLarge)
    {
        var log = new SqlLog();
        var database = Seeded(Store.PostgreSql, 300, looksLarge);
        await using var db = database.Open<ListingsDb>(log);
        foreach (var plan in Plans)
        {
            // The first run learns the table's size, which settles how many statements the later ones take.
            var expected = (await plan(db.Listings).ToListAsync()).Ids();
            log.Clear();
            await plan(db.Listings).ToListAsync();
            Assert.NotEmpty(log.Statements);
            foreach (var moment in Enumerable.Range(0, log.Statements.Count))
            {
                log.Clear();
                log.BeforeStatement = before =>
                {
                    if (before == moment)
                    {
                        using var other = database.Open<ListingsDb>();
                        other.Database.ExecuteSql($"SELECT pg_terminate_backend({((Npgsql.NpgsqlConnection)db.Database.GetDbConnection()).ProcessID}, 5000)");
                    }
                };

                var error = await Assert.ThrowsAnyAsync<Exception>(() => plan(db.Listings).ToListAsync());

                log.BeforeStatement = null;
                Assert.IsType<DbException>(error as DbException ?? error.InnerException, exactMatch: false);
                Assert.Equal(expected, (await plan(db.Listings).ToListAsync()).Ids());
            }
        }
    }

    /// <summary>The library guesses levels only on a large table. The added rows match nothing.</summary>
    private static TestDatabase Seeded(Store store, int count, bool looksLarge)
    {
        var rows = Listings.Generate(looksLarge ? 2_500 : count);
        rows[count..].ForEach(row => row.Price = 5_000);
        return new TestDatabase(store).Seed<ListingsDb>(rows);
    }

    /// <summary>Options for a second context on the same connection, so that its changes can be rolled back.</summary>
    private static DbContextOptions Writer(TestDatabase database, DbContext db) => (database.Store switch
    {
        Store.Sqlite => new DbContextOptionsBuilder().UseSqlite(db.Database.GetDbConnection()),
        Store.DuckDb => new DbContextOptionsBuilder().UseDuckDB(db.Database.GetDbConnection()),
        Store.MariaDb =>
            new DbContextOptionsBuilder().UseMySql(db.Database.GetDbConnection(), TestDatabase.MariaDbVersion),
        _ => new DbContextOptionsBuilder().UseNpgsql(db.Database.GetDbConnection()),
    }).ConfigureWarnings(warnings => warnings.Log(Microsoft.EntityFrameworkCore.Diagnostics.CoreEventId.ManyServiceProvidersCreatedWarning)).Options;
}
