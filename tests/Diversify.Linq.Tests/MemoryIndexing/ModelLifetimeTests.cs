using Diversify.Linq.Planning;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.Extensions.Caching.Memory;

namespace Diversify.Linq.Tests.MemoryIndexing;

/// <summary>A copy belongs to a model, and EF's cache holds only so many models and compiled queries.</summary>
public class ModelLifetimeTests
{
    private readonly TestDatabase _database = new(Store.Sqlite);

    [Fact]
    public async Task A_copy_serves_though_there_are_more_models_than_EF_keeps()
    {
        var options = GoodsDb.KeyedByDeclaration(_database.Options<GoodsDb>()).ReplaceService<IModelCustomizer, OwnCustomizer>().Options;
        await LoadAsync(options, new());

        foreach (var tenant in Enumerable.Range(1, 60))
        {
            await using var other = new GoodsDb(options, new(MaxBytes: tenant));
            _ = other.Model;
        }

        await AssertServedAsync(options, new());
    }

    [Theory, InlineData(Freshness.Log, true), InlineData(Freshness.Log, false), InlineData(Freshness.MaxAge, true)]
    public async Task Contexts_from_before_and_after_a_load_are_served_though_the_cache_is_full(Freshness freshness, bool isProviderFirst)
    {
        using var full = new MemoryCache(new MemoryCacheOptions { SizeLimit = 99 });
        await using var plain = GoodsDb.Open(_database, new());
        var builder = isProviderFirst ? new DbContextOptionsBuilder() : new DbContextOptionsBuilder().UseDiversify();
        builder.UseSqlite(plain.Database.GetConnectionString()).UseDiversify().UseMemoryCache(full).AmongMany();
        await using var pooled = new GoodsDb(builder.Options, GoodsModel.Of(freshness));
        _ = pooled.Model;

        await LoadAsync(builder.Options, GoodsModel.Of(freshness));

        await pooled.CheckAsync();
        await AssertServedAsync(builder.Options, GoodsModel.Of(freshness));
    }

    [Fact]
    public void A_model_without_a_memory_index_is_still_built_anew_when_the_application_clears_the_cache()
    {
        using var cache = new MemoryCache(new MemoryCacheOptions());
        var options = _database.Options<GoodsDb>().UseMemoryCache(cache).Options;
        using GoodsDb before = new(options, new(IsIndexed: false)), after = new(options, new(IsIndexed: false));
        var first = before.Model;

        cache.Clear();

        Assert.NotSame(first, after.Model);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void An_applications_own_source_chooses_every_model(bool namesTheOld)
    {
        var options = _database.Options<GoodsDb>();
        _ = namesTheOld ? options.ReplaceService<IModelSource, ModelSource, OwnSource>() : options.ReplaceService<IModelSource, OwnSource>();
        using GoodsDb one = new(options.Options, new(MaxBytes: 1)), other = new(options.Options, new(MaxBytes: 2));

        Assert.Equal([1, 2], new[] { one, other }.Select(db => MemoryIndex.AllIn(db.Model).Single().MaxBytes));
    }

    [Fact]
    public async Task Copies_do_not_pile_up_where_every_context_gets_a_new_model()
    {
        var options = _database.Options<GoodsDb>().EnableServiceProviderCaching(false).Options;
        await LoadAsync(options, new());

        for (var refresh = 0; refresh < 2 * MemoryStore.MostTwins; refresh++)
        {
            await using var db = new GoodsDb(options, new());
            await db.EnsureAsync();
            await db.CheckAsync();
            Assert.InRange(MemoryStore.On(db).Length, 1, MemoryStore.MostTwins);
        }
    }

    private static async Task LoadAsync(DbContextOptions options, GoodsModel model)
    {
        await using var db = new GoodsDb(options, model).With(Good.Many(50));
        await db.EnsureAsync();
    }

    private static async Task AssertServedAsync(DbContextOptions options, GoodsModel model)
    {
        await using var db = new GoodsDb(options, model);
        await db.CheckAsync();
    }

    /// <summary>Gives a test EF's services, and so its cache, to itself.</summary>
    private sealed class OwnCustomizer(ModelCustomizerDependencies dependencies) : RelationalModelCustomizer(dependencies);

    /// <summary>Builds a model for each context, though their keys are equal.</summary>
    private sealed class OwnSource(ModelSourceDependencies dependencies) : ModelSource(dependencies)
    {
        public override IModel GetModel(DbContext context, ModelCreationDependencies modelCreationDependencies, bool designTime)
        {
            ((MemoryCache)Dependencies.MemoryCache).Clear();
            return base.GetModel(context, modelCreationDependencies, designTime);
        }
    }
}
