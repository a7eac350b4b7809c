namespace Diversify.Linq.Benchmarks.Speed;

public class Flat
{
    public int Id { get; set; }

    public int Rent { get; set; }

    public double Area { get; set; }

    /// <summary>The same as <see cref="Rent"/>, but in no index.</summary>
    public int PlainRent { get; set; }

    /// <summary>The same as <see cref="Area"/>, but in no index.</summary>
    public double PlainArea { get; set; }

    public string District { get; set; } = "";

    /// <summary>Generated flats: areas are log-normal, rents follow them with noise, and 200 districts are uneven in size.</summary>
    public static IEnumerable<Flat> Generate(int count)
    {
        var random = new Random(1);
        for (var id = 1; id <= count; id++)
        {
            var area = Math.Round(65 * Math.Exp(0.4 * random.Gaussian()), 1);
            var rent = (int)(area * 14 * Math.Exp(0.25 * random.Gaussian()));
            yield return new Flat { Id = id, Rent = rent, Area = area, PlainRent = rent, PlainArea = area, District = $"District {(int)(200 * Math.Pow(random.NextDouble(), 2))}" };
        }
    }
}

public class FlatsDb(DbContextOptions<FlatsDb> options) : DbContext(options)
{
    public DbSet<Flat> Flats => Set<Flat>();
}

internal static class RandomExtensions
{
    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
}
