namespace Diversify.Linq.Tests.Planning;

public class Gauge
{
    public int Id { get; set; }

    /// <summary>Spread evenly from 0 to 1,000, and different in every row.</summary>
    public double Level { get; set; }

    public int Site { get; set; }

    public bool IsFaulty { get; set; }
}

/// <summary>A table without indexes, which SQL fills quickly to any size.</summary>
public class Gauges(DbContextOptions options) : DbContext(options)
{
    public static Gauges Create(Store store, int rows, SqlLog? log = null) => Create<Gauges>(store, rows, log);

    public static TGauges Create<TGauges>(Store store, int rows, SqlLog? log = null)
        where TGauges : Gauges
    {
        var db = new TestDatabase(store).Seed<TGauges>([]).Open<TGauges>(log);
        db.Add(1, rows);
        return db;
    }

    public void Add(int from, int to)
    {
        var digits = $"({string.Join(" UNION ALL ", Enumerable.Range(0, 50).Select(digit => $"SELECT {digit} AS n"))})";
        var sql = this.Quoted($"""
            INSERT INTO "Gauges" ("Id", "Level", "Site", "IsFaulty")
            SELECT id, (id * 7919 % 100003) * 0.00999913717, id % 3, id % 499 = 0
            FROM (SELECT {from} + a.n + 50 * b.n + 2500 * c.n AS id FROM {digits} a, {digits} b, {digits} c) ids
            WHERE id <= {to} ORDER BY id
            """);
        Database.ExecuteSqlRaw(sql);
    }

    public IQueryable<Scored<Gauge>> Near(double level) =>
        Set<Gauge>().AsNoTracking().Fuzzy(g => g.Level.IsAbout(level, 200));

    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<Gauge>().ToTable("Gauges").Property(gauge => gauge.Id).ValueGeneratedNever();
}

/// <summary>The same, with an index on each column.</summary>
public sealed class IndexedGauges(DbContextOptions options) : Gauges(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);
        modelBuilder.Entity<Gauge>().HasIndex(gauge => gauge.Level);
        modelBuilder.Entity<Gauge>().HasIndex(gauge => gauge.Site);
        modelBuilder.Entity<Gauge>().HasIndex(gauge => gauge.IsFaulty);
    }
}
