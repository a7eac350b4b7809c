using System.Security.Cryptography;
using Diversify.Linq.Tests.MemoryIndexing;

namespace Diversify.Linq.Tests.Differential;

/// <summary>
/// Random queries that cross sources, columns, wrappers, operators and trailing LINQ, each compared with its naive
/// answer. <see cref="Settings"/> lists the environment variables that rerun a case or make a long run.
/// </summary>
public class DifferentialTests(ITestOutputHelper output)
{
    [Theory, ClassData(typeof(AllStores))]
    public void Random_queries_give_the_naive_answer(Store store) => Run(store, memory: null, Source.All);

    [Theory, ClassData(typeof(MemoryStores))]
    public void A_memory_index_gives_the_naive_answer(Store store, Freshness freshness)
    {
        using var served = new ServedQueries();
        Run(store, freshness, Array.FindAll(Source.All, source => source.IsEntities));

        // The others relax, read a computed text, or compute what only the database can.
        output.WriteLine($"{served}");
        Assert.True(Settings.OnlyCases is not null || served.Share > 0.5, $"{served}");
    }

    private void Run(Store store, Freshness? memory, Source[] sources)
    {
        using var tables = new Tables(store, memory);
        var tally = new Tally(store);
        foreach (var number in Settings.Cases)
        {
            var next = CaseOf(Settings.Seed, number, sources);
            tables.ForgetTracked();
            tables.Seem(isLarge: number % 2 == 1, isNew: number % 6 == 0);
            tally.Add(number, next, next.Compare(tables));
        }

        output.WriteLine(
            string.Join(
                "\n\n", [.. tables.Log?.Statements.Where(sql => sql.Contains("Diversify")) ?? [], tally.Summary]));
        Assert.True(tally.Failed == 0, tally.Summary + tally.Failures);
        Assert.True(Settings.OnlyCases is not null || tally.ComparedEnough, $"Too few cases were compared. {tally.Summary}");
    }

    private static Case CaseOf(int seed, int number, Source[] sources)
    {
        // Hashed, since neighbouring seeds start Random on related numbers.
        var hash = SHA256.HashData(BitConverter.GetBytes(((long)seed << 32) + number));
        var random = new Random(BitConverter.ToInt32(hash));
        return random.OneOf(sources).NextCase(random);
    }
}
