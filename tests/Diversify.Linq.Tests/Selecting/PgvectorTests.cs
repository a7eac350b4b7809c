using Manual.Retrieval;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Pgvector;
using Pgvector.EntityFrameworkCore;

namespace Diversify.Linq.Tests.Selecting;

/// <summary>The manual's own code, on the real extension with an HNSW index.</summary>
public class PgvectorTests
{
    private const int Dimensions = 6;

    private static readonly string[] Words = ["reed", "heron", "tide", "marsh", "mud", "eel", "fog", "dyke"];
    private static readonly Vector Question = new("[1,0,0,0,0,0]");
    private static readonly Similarity<Passage> Alike = Similarity.For<Passage>().Vector(p => p.Embedding.Memory);
    private static readonly Lazy<string> Seeded = new(Seed);

    private readonly SqlLog _log = new();

    [Fact]
    public async Task Without_the_settings_the_index_cuts_the_pool_to_40()
    {
        await using var db = Open(Seeded.Value);

        Assert.Equal(40, await Pool(db, Question).CountAsync());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task The_recipe_chooses_from_the_whole_pool_also_under_a_filter(int every)
    {
        await using var db = Open(Seeded.Value);

        var context = await VectorSearch.InPostgres(db, db.Set<Passage>().Where(p => p.Id % every == 0), Question);

        // The pool, the winners, and one more read at the end of each.
        Assert.Equal(200 + 10 + 2, _log.Reads);
        Assert.Equal(10, db.ChangeTracker.Entries().Count());
        Assert.Equal(10, context.DistinctBy(row => row.Item.Id).Count());
        Assert.All(context, row => Assert.Equal(Cosine(row.Item), row.Score, 1e-5));

        // The index is approximate, so which rows end the pool is not fixed.
        var nearest = NewPassages().Where(p => p.Id % every == 0).OrderByDescending(Cosine).Select(p => p.Id).ToList();
        Assert.Equal(nearest[0], context[0].Item.Id);
        Assert.All(context, row => Assert.InRange(nearest.IndexOf(row.Item.Id), 0, 220));
    }

    [Fact]
    public async Task The_recipes_settings_do_not_outlast_it()
    {
        await using var db = Open(Seeded.Value);
        await db.Database.OpenConnectionAsync();

        await VectorSearch.InPostgres(db, db.Set<Passage>(), Question);

        Assert.Equal(40, await Pool(db, Question).CountAsync());
    }

    [Fact]
    public async Task The_settings_can_be_in_the_connection_string()
    {
        await using var db = Open(Seeded.Value + " -c hnsw.ef_search=200 -c hnsw.iterative_scan=strict_order");
        var pool = await Pool(db, Question).ToListAsync();

        var context = await Pool(db, Question).Diversify(10, Strategy.Mmr(0.3), Alike).ToListAsync();

        Assert.Equal(200, pool.Count);
        Assert.Equal(
            pool.Diversify(10, Strategy.Mmr(0.3), Alike).Select(row => row.Item.Id),
            context.Select(row => row.Item.Id));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Hybrid_search_fuses_both_rankings_and_loads_only_the_winners(int every)
    {
        const string Text = "heron marsh";
        await using var db = Open(Seeded.Value + " -c hnsw.ef_search=200 -c hnsw.iterative_scan=strict_order");
        await db.Database.EnsureSearchIndexesAsync();
        var passages = db.Set<Passage>().Where(p => p.Id % every == 0);

        var context = await VectorSearch.Hybrid(passages, Text, Question);

        // The index is approximate, so its ranking is asked for. The words are ranked on a list.
        var (all, question) = (NewPassages(), Question);
        var byMeaning = await passages.OrderBy(p => p.Embedding.CosineDistance(question)).Take(100)
            .Select(p => p.Id).ToListAsync();
        var byWords = all.AsQueryable().Where(p => p.Id % every == 0)
            .Search(Text, TextSearch.For<Passage>().Field(p => p.Text)).Take(100).Select(row => row.Item.Id).ToList();
        var expected = all
            .Select(p => new Scored<Passage>(p, Share(byWords.IndexOf(p.Id)) + Share(byMeaning.IndexOf(p.Id))))
            .Where(row => row.Score > 0)
            .Diversify(10, Strategy.Mmr(0.3), Alike);
        Assert.Equal(expected.Select(row => (row.Item.Id, row.Score)), context.Select(row => (row.Item.Id, row.Score)));
        Assert.Equal((100, 100), (byWords.Count, byMeaning.Count));
        Assert.Equal(10, db.ChangeTracker.Entries().Count());

        static double Share(int place) => place < 0 ? 0 : 0.5 * 61 / (61 + place);
    }

    private static IQueryable<Scored<Passage>> Pool(DbContext db, Vector question) => db.Set<Passage>()
        .OrderBy(p => p.Embedding.CosineDistance(question)).Take(200)
        .RankBy(p => 1 - p.Embedding.CosineDistance(question));

    private static double Cosine(Passage passage)
    {
        var vector = passage.Embedding.ToArray();
        return vector[0] / Math.Sqrt(vector.Sum(x => (double)x * x));
    }

    private static List<Passage> NewPassages()
    {
        var random = new Random(5);
        Vector Next() => new(Enumerable.Range(0, Dimensions).Select(_ => random.NextSingle() - 0.5f).ToArray());
        return [.. Enumerable.Range(1, 1500).Select(id => new Passage { Id = id, Text = TextOf(id), Embedding = Next() })];
    }

    private static string TextOf(int id) =>
        string.Join(' ', Words.Where((_, place) => id % (place + 4) == 0).Append($"passage {id}"));

    private static string Seed()
    {
        // On a table this small the planner would not choose the index by itself.
        var address = PostgresServer.WithPgvector.ConnectionString("passages")
            + ";Options=-c enable_seqscan=off -c enable_sort=off";
        using var db = new PassagesDb(address, new SqlLog());
        db.Database.EnsureCreated();
        db.AddRange(NewPassages());
        db.SaveChanges();
        return address;
    }

    private PassagesDb Open(string address) => new(address, _log);

    private sealed class PassagesDb(string address, SqlLog log) : DbContext
    {
        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder
            .UseNpgsql(address, npgsql => npgsql.UseVector())
            .ConfigureWarnings(warnings => warnings.Log(CoreEventId.ManyServiceProvidersCreatedWarning))
            .AddInterceptors(log)
            .UseDiversify();

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            var passage = modelBuilder.HasPostgresExtension("vector").Entity<Passage>();
            passage.Property(p => p.Id).ValueGeneratedNever();
            passage.Property(p => p.Embedding).HasColumnType($"vector({Dimensions})");
            passage.HasTextIndex(p => p.Text);
            passage.HasIndex(p => p.Embedding).HasMethod("hnsw").HasOperators("vector_cosine_ops");
        }
    }
}
