using System.Security.Cryptography;

namespace Diversify.Linq.Tests.Differential;

/// <summary>
/// Random queries that cross sources, columns, wrappers, operators and trailing LINQ, each compared with its naive
/// answer. <see cref="Settings"/> lists the environment variables that rerun a case or make a long run.
/// </summary>
public class DifferentialTests(ITestOutputHelper output)
{
    [Theory, ClassData(typeof(AllStores))]
    public void Random_queries_give_the_naive_answer(Store store)
    {
        using var tables = new Tables(store);
        var tally = new Tally(store);
        foreach (var number in Settings.Cases)
        {
            var next = CaseOf(Settings.Seed, number);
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

    private static Case CaseOf(int seed, int number)
    {
        // Hashed, since neighbouring seeds start Random on related numbers.
        var hash = SHA256.HashData(BitConverter.GetBytes(((long)seed << 32) + number));
        var random = new Random(BitConverter.ToInt32(hash));
        return random.OneOf(Source.All).NextCase(random);
    }
}
