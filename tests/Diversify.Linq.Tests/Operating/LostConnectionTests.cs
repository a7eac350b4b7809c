using System.Text.RegularExpressions;
using Diversify.Linq.Tests.Planning;
using Diversify.Linq.Tests.TextIndexing;

namespace Diversify.Linq.Tests.Operating;

public class LostConnectionTests
{
    [Theory, InlineData(Store.PostgreSql), InlineData(Store.MariaDb)]
    public async Task A_transaction_commits_whole_or_not_at_all_wherever_an_operator_loses_its_connection(Store store)
    {
        var database = Ledger.Create(store);
        using var wire = WireTo(store);
        await using var witness = database.Open<Ledger>();
        var (id, cuts) = (Ledger.Rows, 0);
        foreach (var (name, query) in Ledger.Operators)
        {
            for (var (requests, isCut) = (0, true); isCut; requests++, id += 2)
            {
                await using var db = Through(wire, database.Open<Ledger>());
                KnownFacts.Of<Stock>(db).CheckAfter(TimeSpan.Zero, listsIndexes: true);
                var error = await Record.ExceptionAsync(async () =>
                {
                    var transaction = await db.Database.BeginTransactionAsync();
                    await SaveAsync(db, id + 1);
                    wire.CutAfter(requests);
                    await query(db.Stocks);
                    isCut = wire.WasCut;
                    wire.CutAfter(-1);
                    await SaveAsync(db, id + 2);
                    await transaction.CommitAsync();
                });

                var saved = await witness.Stocks.CountAsync(s => s.Id > id);
                Assert.True(isCut ? saved == 0 && Ledger.IsLostConnection(error) : saved == 2, $"{name}, request {requests}: {saved} rows, {error}");
                cuts += isCut ? 1 : 0;
            }
        }

        Assert.True(cuts > Ledger.Operators.Count + 8, $"Only {cuts} statements were cut.");
    }

    [Theory, InlineData(Store.PostgreSql), InlineData(Store.MariaDb)]
    public async Task Outside_a_transaction_the_statistics_do_not_hide_a_lost_session(Store store)
    {
        using var wire = WireTo(store);
        await using var db = Through(wire, Ledger.Create(store).Open<Ledger>());
        for (var (requests, isCut) = (0, true); isCut; requests++)
        {
            await db.Database.OpenConnectionAsync();
            KnownFacts.Of<Stock>(db).CheckAfter(TimeSpan.Zero, listsIndexes: true);
            wire.CutAfter(requests);

            var error = await Record.ExceptionAsync(() => Ledger.Near(db.Stocks).Take(5).ToListAsync());

            Assert.Equal(isCut = wire.WasCut, Ledger.IsLostConnection(error));
            Assert.True(isCut || requests > 2, "No statistics were read.");
            wire.CutAfter(-1);
            await db.Database.CloseConnectionAsync();
        }
    }

    [Fact]
    public async Task A_retrying_strategy_gets_a_search_past_any_dropped_statement()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        using var wire = WireTo(Store.PostgreSql);
        for (var (requests, isCut) = (0, true); isCut; requests++)
        {
            notes.Run($"""UPDATE "Notes" SET "Name" = 'fresh r{requests}' WHERE "Number" = 7""");
            await using var db = Through(wire, Releases.Open(Store.PostgreSql, Releases.New, notes.Address, retries: true));
            await db.Set<Note>().CountAsync();
            wire.CutAfter(requests);

            var found = await db.Set<Note>().Search($"r{requests}", Note.Fields).Take(3).ExplainAsync();

            (isCut, _) = (wire.WasCut, Assert.Single(found.Rows, row => row.Item.Number == 7));
            Assert.Null(found.IndexAdvice);
            Assert.True(isCut || requests > 4, "The search sent too few statements.");
            wire.CutAfter(-1);
        }
    }

    private static Wire WireTo(Store store) => new(store == Store.PostgreSql ? PostgresServer.Shared.Port : MariaDbServer.Shared.Port);

    private static TContext Through<TContext>(Wire wire, TContext db)
        where TContext : DbContext
    {
        db.Database.SetConnectionString(Regex.Replace(db.Database.GetConnectionString()!, @"Port=\d+", $"Port={wire.Port}"));
        return db;
    }

    private static Task<int> SaveAsync(Ledger db, int id)
    {
        db.Add(new Stock { Id = id, Name = "w007" });
        return db.SaveChangesAsync();
    }
}
