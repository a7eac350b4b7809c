namespace Diversify.Linq.Benchmarks.Speed;

[Diversifiable]
public class Point
{
    public const double Tolerance = 2;

    public int Id { get; set; }

    [Similar(Tolerance = Tolerance)]
    public double A { get; set; }

    [Similar(Tolerance = Tolerance)]
    public double B { get; set; }

    [Similar(Tolerance = Tolerance)]
    public double C { get; set; }

    [Similar(Tolerance = Tolerance)]
    public double D { get; set; }

    /// <summary>As in Smits, Lesot, Pivert and Reformat (2023): 12 elliptic Gaussian clusters, centred at random in [0, 10]⁴.</summary>
    public static IEnumerable<Point> Generate(int count)
    {
        var random = new Random(2);
        var clusters = Enumerable.Range(0, 12)
            .Select(_ =>
                Enumerable.Range(0, 4)
                    .Select(_ => (Centre: 10 * random.NextDouble(), Spread: 0.2 + (0.8 * random.NextDouble())))
                    .ToArray())
            .ToArray();
        for (var id = 1; id <= count; id++)
        {
            var values =
                Array.ConvertAll(clusters[random.Next(12)], axis => axis.Centre + (axis.Spread * random.Gaussian()));
            yield return new Point { Id = id, A = values[0], B = values[1], C = values[2], D = values[3] };
        }
    }
}

public class PointsDb(DbContextOptions options) : DbContext(options)
{
    public DbSet<Point> Points => Set<Point>();
}
