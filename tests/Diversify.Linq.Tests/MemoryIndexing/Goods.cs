using Diversify.Linq.Tests.TextIndexing;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace Diversify.Linq.Tests.MemoryIndexing;

public enum Size
{
    Small,
    Medium,
    Large,
}

public class Good
{
    private static readonly string?[] Colours = ["red", "Red", "RED", "grün", "GRÜN", "grun", "blue", "blue ", null];

    public static TextSearch<Good> Fields { get; } =
        TextSearch.For<Good>().Field(g => g.Name, 2).Field(g => g.Maker.Name).Field(g => g.Badges.Select(b => b.Name));

    public static Vocabulary<Good> Facets { get; } = Vocabulary.For<Good>()
        .Category(g => g.Maker.Name, "Maker").Category(g => g.Size).Tags(g => g.Badges.Select(b => b.Name), "Badge").Ranges(g => g.Stock, [10, 50])
        .Interval(g => g.Weight).Hierarchy("Tree", g => g.Maker.Name, g => g.Size).Category(g => g.Maker.Id, "By", label: g => g.Maker.Name);

    public int Id { get; set; }

    public int Tenant { get; set; }

    public string Name { get; set; } = "";

    public string? Colour { get; set; }

    public Size Size { get; set; }

    public int Stock { get; set; }

    public double? Weight { get; set; }

    public string Notes { get; set; } = "";

    public int MakerId { get; set; }

    public GoodsMaker Maker { get; set; } = null!;

    public List<Badge> Badges { get; } = [];

    public static List<Good> Many(int count)
    {
        var random = new Random(count);
        GoodsMaker[] makers = [.. Enumerable.Range(1, 7).Select(id => new GoodsMaker { Id = id, Name = $"maker{(char)('a' + id)}" })];
        Badge[] badges = [.. Enumerable.Range(1, 5).Select(id => new Badge { Id = id, Name = $"badge{(char)('a' + id)}" })];
        List<Good> goods = [.. Enumerable.Range(1, count).Select(id => new Good
        {
            Id = id,
            Tenant = id % 2,
            Name = Note.TextOf(id),
            Colour = Colours[random.Next(Colours.Length)],
            Size = (Size)random.Next(3),
            Stock = random.Next(100),
            Weight = random.Next(9) == 0 ? null : random.Next(400) / 4.0,
            Maker = makers[random.Next(makers.Length)],
        })];
        goods.ForEach(good => good.Badges.AddRange(badges.Where(_ => random.Next(4) == 0)));
        return goods;
    }
}

public class GoodsMaker
{
    public int Id { get; set; }

    public string Name { get; set; } = "";
}

public class Badge
{
    public int Id { get; set; }

    public string Name { get; set; } = "";
}

/// <summary>How the goods are mapped and indexed.</summary>
public sealed record GoodsModel(TimeSpan? MaxAge = null, long? MaxBytes = null, string? Collation = null, bool IsIndexed = true)
{
    public static GoodsModel Of(Freshness freshness) => new(freshness == Freshness.Log ? null : TimeSpan.FromHours(1));
}

public sealed class GoodsDb(DbContextOptions options, GoodsModel model) : DbContext(options)
{
    public DbSet<Good> Goods => Set<Good>();

    /// <summary>Null sees every tenant's.</summary>
    public int? Tenant { get; set; }

    private GoodsModel Declared => model;

    public static GoodsDb Open(TestDatabase database, GoodsModel model, string addressSuffix = "", List<string>? warnings = null)
    {
        var options = KeyedByDeclaration(database.Options<GoodsDb>());
        var db = new GoodsDb((warnings is null ? options : options.UseLoggerFactory(new WarningLog(warnings))).Options, model);
        if (addressSuffix is not "")
        {
            db.Database.SetConnectionString(db.Database.GetConnectionString() + addressSuffix);
        }

        return db;
    }

    public static DbContextOptionsBuilder<GoodsDb> KeyedByDeclaration(DbContextOptionsBuilder<GoodsDb> options) =>
        options.ReplaceService<IModelCacheKeyFactory, KeyByDeclaration>();

    /// <summary>Makes the tables and saves the rows, but does not load the index.</summary>
    public GoodsDb With(IEnumerable<Good> goods)
    {
        Database.EnsureCreated();
        AddRange(goods);
        SaveChanges();
        ChangeTracker.Clear();
        return this;
    }

    public Task EnsureAsync() => Database.EnsureSearchIndexesAsync();

    public async Task<SearchIndexStatus> StatusAsync() => Assert.Single(await Database.GetSearchIndexStatusAsync());

    /// <summary>Runs SQL whose names are in double quotes.</summary>
    public void Run(string sql) => Database.ExecuteSqlRaw(Database.IsMySql() ? sql.Replace('"', '`') : sql);

    /// <summary>Fails unless a page's queries give what they give on a list of the rows, by the index or wholly without it.</summary>
    public async Task CheckAsync(bool isServed = true)
    {
        var rows = await Goods.IgnoreQueryFilters().AsNoTracking().Include(g => g.Maker).Include(g => g.Badges).OrderBy(g => g.Id).ToListAsync();
        var expected = await PageAsync(rows.AsQueryable().Where(g => Tenant == null || g.Tenant == Tenant));
        Func<Task<List<string>>> page = () => PageAsync(Goods.AsNoTracking());
        Assert.Equal(expected, await (isServed ? ServedQueries.AllAsync(page) : ServedQueries.NoneAsync(page)));
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var good = modelBuilder.Entity<Good>().HasQueryFilter(g => Tenant == null || g.Tenant == Tenant);
        good.Property(g => g.Id).ValueGeneratedNever();
        good.Property(g => g.Size).HasConversion<string>();
        good.Property(g => g.Colour).UseCollation(model.Collation);
        good.HasMany(g => g.Badges).WithMany();
        modelBuilder.Entity<GoodsMaker>().ToTable("Makers").Property(m => m.Id).ValueGeneratedNever();
        modelBuilder.Entity<Badge>().ToTable("Badges").Property(b => b.Id).ValueGeneratedNever();
        _ = model.Collation == "blind" ? modelBuilder.HasCollation("blind", "und-u-ks-level1", "icu", deterministic: false) : null;
        _ = !model.IsIndexed ? good : good.HasMemoryIndex(
            g => new { g.Colour, g.Size, g.Stock, g.Weight, Maker = g.Maker.Name, Badges = g.Badges.Select(b => b.Name) },
            text: g => new { g.Name, Maker = g.Maker.Name, Badges = g.Badges.Select(b => b.Name) },
            model.MaxAge,
            model.MaxBytes);
    }

    private static async Task<List<string>> PageAsync(IQueryable<Good> goods)
    {
        var found = goods.Search("renamed makerc badgeb w007", Good.Fields);
        var near = goods.Fuzzy(g => g.Stock.IsAbout(40, 32) && g.Weight.IsAtMost(20, 64));
        var counts = await found.CountFacetsAsync(Good.Facets, ["Size=Small", "Weight=1..90", "Tree=makerc", "Tree=makerb"]);
        List<Scored<Good>> rows =
        [
            .. found.Boost(g => g.Stock.IsAtLeast(90, 64), 0.25).AtMostPer(g => g.Maker.Name, 3).Take(12),
            .. found.OrderByDescending(row => row.Item.Stock).ThenBy(row => row.Item.Id).Skip(3).Take(5),
            .. near.Where(row => row.Item.Badges.Any(b => b.Name == "badgec")).Take(10),
        ];
        return
        [
            .. rows.Select(row => $"{row.Item.Id} {row.Item.Name} {row.Score:F10}"),
            .. counts.Facets.SelectMany(facet => facet.Value, (_, value) => $"{value}"),
            $"{found.Count()} {near.Count()} {string.Join(' ', counts.Bounds)}",
        ];
    }

    private sealed class KeyByDeclaration : IModelCacheKeyFactory
    {
        public object Create(DbContext context, bool designTime) => (((GoodsDb)context).Declared, designTime);
    }
}
