using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Diversify.Linq.Benchmarks.Searching;

namespace Diversify.Linq.Benchmarks.Memory;

/// <summary>The exact top 10 of vectors in a memory index, beside one pass of dot products over one array.</summary>
public sealed class VectorSuite : ISuite
{
    private const int Length = 384;

    private static readonly Similarity<Embedded> Alike = Similarity.For<Embedded>().Vector(row => row.Vector);

    public string Name => "memory-vectors";

    public async Task RunAsync(bool quick)
    {
        var (rows, random) = (quick ? 20_000 : 200_000, new Random(9));
        float[] Drawn()
        {
            float[] vector = [.. Enumerable.Range(0, Length).Select(_ => random.NextSingle() - 0.5f)];
            TensorPrimitives.Divide(vector, TensorPrimitives.Norm(vector), vector);
            return vector;
        }

        float[] all = [.. Enumerable.Range(0, rows).SelectMany(_ => Drawn())];
        var targets = Enumerable.Range(0, 10).ToDictionary(number => $"{number}", _ => new Embedded { Vector = Drawn() });
        using var database = new BenchmarkDatabase<VectorsDb>(Engine.Sqlite);
        await using var db = database.Open();
        await db.Database.OpenConnectionAsync();
        await using (var transaction = await db.Database.BeginTransactionAsync())
        {
            for (var row = 0; row < rows; row++)
            {
                await db.Database.ExecuteSqlAsync(
                    $"INSERT INTO Rows VALUES ({row}, {MemoryMarshal.AsBytes(all.AsSpan(row * Length, Length)).ToArray()})");
            }

            await transaction.CommitAsync();
        }

        Console.WriteLine($"Loaded in {await Laps.TimeAsync(() => db.Database.EnsureSearchIndexesAsync()) / 1e3:F1} s.");
        Task<List<int>> OursAsync(string target) => db.Rows.Nearest(targets[target], 0, Alike).Take(10).Select(row => row.Item.Id).ToListAsync();
        var products = new float[rows];
        Side[] sides = [new("Nearest", OursAsync), new("One pass", target => Task.FromResult(Pass(all, targets[target].Vector, products)))];
        await Laps.WarmAsync([.. targets.Keys], sides);
        Laps.Print($"{rows:N0} vectors of {Length} floats", await Laps.RaceAsync([.. targets.Keys], sides));
        var expected = Pass(all, targets["0"].Vector, products).Index().OrderByDescending(row => row.Item).Take(10).Select(row => row.Index);
        if (!expected.SequenceEqual(await OursAsync("0")))
        {
            throw new InvalidOperationException("The two sides disagree.");
        }
    }

    private static float[] Pass(float[] all, float[] target, float[] products)
    {
        for (var row = 0; row < products.Length; row++)
        {
            products[row] = TensorPrimitives.Dot(all.AsSpan(row * Length, Length), target);
        }

        return products;
    }
}

public sealed class Embedded
{
    public int Id { get; set; }

    public float[] Vector { get; set; } = [];
}

public sealed class VectorsDb(DbContextOptions<VectorsDb> options) : DbContext(options)
{
    public DbSet<Embedded> Rows => Set<Embedded>();

    protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Embedded>()
        .HasMemoryIndex(row => row.Vector)
        .Property(row => row.Vector)
        .HasConversion(vector => Bytes(vector), bytes => Floats(bytes));

    private static byte[] Bytes(float[] vector) => MemoryMarshal.AsBytes(vector.AsSpan()).ToArray();

    private static float[] Floats(byte[] bytes) => MemoryMarshal.Cast<byte, float>(bytes).ToArray();
}
