using System.Globalization;
using Diversify.Linq.Tests.TextIndexing;

namespace Diversify.Linq.Tests.Operating;

/// <summary>Two processes, each of which runs three releases, search and refresh while the database is written and operated.</summary>
public class OperationsTests(ITestOutputHelper output)
{
    [Fact]
    public async Task After_every_step_a_write_succeeds_and_a_search_is_right_or_fails_by_name()
    {
        if (Environment.GetEnvironmentVariable(Application.PipeVariable) is { } pipe)
        {
            await Application.ServeAsync(pipe);
            return;
        }

        using var child = new Application($"{GetType().FullName}.{TestContext.Current.TestMethod.MethodName}");
        foreach (var store in ChosenStores.Some(Store.Sqlite, Store.PostgreSql))
        {
            await RunAsync(store, child, Setting("DIVERSIFY_STEPS", 150), Setting("DIVERSIFY_SEED", 1));
        }
    }

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    /// <summary>Writes, searches and perhaps refreshes in a transaction, and commits or not.</summary>
    private static async Task<Reply> InTransactionAsync(Store store, Administrator admin, Random random)
    {
        await using var db = Releases.Open(store, Releases.Old, admin.Address + ";Pooling=false");
        await using var transaction = await db.Database.BeginTransactionAsync();
        try
        {
            await db.Database.ExecuteSqlRawAsync(admin.AnyWrite());
            await (random.Next(3) == 0 && !admin.IsWriting ? db.Database.EnsureSearchIndexesAsync() : Task.CompletedTask);
            await db.Database.ExecuteSqlRawAsync(admin.AnyWrite());
            var reply = await Application.SearchAsync(db, isNewRelease: false, admin.Words());
            await (random.Next(2) == 0 ? transaction.CommitAsync() : transaction.RollbackAsync());
            return reply;
        }
        catch (InvalidOperationException error) when (Application.IsNamed(error))
        {
            return new(null, "refused");
        }
    }

    private async Task RunAsync(Store store, Application child, int steps, int seed)
    {
        var (random, ways, history) = (new Random(seed), new SortedDictionary<string, int>(), new List<string>());
        using var admin = new Administrator(store, random);
        for (var step = 1; step <= steps; step++)
        {
            var choice = random.Next(100);
            history.Add(choice switch { < 7 => await admin.OperateAsync(), < 15 => "slow write", < 35 => "refresh", < 43 => "race", < 50 => "transaction", _ => "write" });
            (history[^1] == "slow write" || (admin.IsWriting && random.Next(5) == 0) ? admin.WriteSlowly : (Action?)null)?.Invoke();
            Reply[] replies = history[^1] switch
            {
                "refresh" => [await RefreshAsync(random.Next(2) == 0, TextIndexed()), await RefreshAsync(random.Next(2) == 0, Release.InMemory)],
                "race" when (random.Next(3) == 0 ? Release.InMemory : TextIndexed()) is var release =>
                    (await Task.WhenAll(RefreshAsync(inChild: true, release), RefreshAsync(inChild: false, release), Task.Run(WriteMany)))[..2],
                "transaction" => [await InTransactionAsync(store, admin, random)],
                _ => [],
            };

            admin.Write();
            Reply[] searches =
                [await AskAsync(random.Next(2) == 0, TextIndexed(), admin.Words()), await AskAsync(random.Next(2) == 0, Release.InMemory, admin.Words())];
            foreach (var reply in replies.Concat(searches))
            {
                Assert.True(reply.Wrong is null, $"{store}, DIVERSIFY_SEED={seed}, step {step}, after {string.Join(", ", history.TakeLast(25))}: {reply.Wrong}");
                ways[reply.Way] = ways.GetValueOrDefault(reply.Way) + 1;
            }
        }

        output.WriteLine($"{store}: {steps} steps; {string.Join(", ", ways.Select(way => $"{way.Value} {way.Key}"))}");
        Assert.All(["indexed", "in memory"], way => Assert.InRange(ways.GetValueOrDefault(way), steps / 3, 2 * steps));

        // Without its column the new release can only be refused.
        Release TextIndexed() => random.Next(admin.HasBody ? 2 : 12) == 0 ? Release.New : Release.Old;

        Reply WriteMany()
        {
            Enumerable.Range(0, 5).ToList().ForEach(_ => admin.Write());
            return new(null, "");
        }

        // It would wait for the open transaction before it made triggers.
        async Task<Reply> RefreshAsync(bool inChild, Release release)
        {
            await using var db = new Request(store, admin.Address, release, Text: null).Open();
            return admin.IsWriting && !(await db.Database.GetSearchIndexStatusAsync())[0].IsServing
                ? new(null, "put off")
                : await AskAsync(inChild, release, text: null);
        }

        Task<Reply> AskAsync(bool inChild, Release release, string? text) =>
            (inChild ? child.AskAsync : (Func<Request, Task<Reply>>)Application.HereAsync)(new(store, admin.Address, release, text));
    }
}
