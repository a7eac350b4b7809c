using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Migrations;

namespace Diversify.Linq.Tests.TextIndexing;

/// <summary>Some releases of one application, whose models of the notes differ.</summary>
internal static class Releases
{
    public static readonly TextSearch<Note> NameOnly = TextSearch.For<Note>().Field(n => n.Name);

    public static void Plain(ModelBuilder model) => Notes(model).Ignore(n => n.Body);

    public static void Old(ModelBuilder model) => Notes(model).Ignore(n => n.Body).HasTextIndex(n => n.Name);

    public static void New(ModelBuilder model) => Notes(model).HasTextIndex(n => new { n.Name, n.Body });

    public static void InMemory(ModelBuilder model) => Notes(model).Ignore(n => n.Body).HasMemoryIndex(n => n.Number, text: n => n.Name);

    public static EntityTypeBuilder<Note> Notes(ModelBuilder model)
    {
        var note = model.Entity<Note>().ToTable("Notes");
        note.HasKey(n => n.Number);
        note.Property(n => n.Number).ValueGeneratedNever();
        return note;
    }

    public static DbContextOptions Options(Store store, string address, bool retries = false)
    {
        var options = new DbContextOptionsBuilder();
        _ = store == Store.Sqlite
            ? options.UseSqlite(address)
            : options.UseNpgsql(address, npgsql => _ = retries ? npgsql.EnableRetryOnFailure(10, TimeSpan.FromMilliseconds(5), null) : npgsql);
        return options.UseDiversify()
            .ReplaceService<IModelCacheKeyFactory, KeyByModel>()
            .ConfigureWarnings(warnings => warnings.Log(CoreEventId.ManyServiceProvidersCreatedWarning))
            .Options;
    }

    public static EvolvingContext Open(Store store, Action<ModelBuilder> model, string? address = null, bool retries = false) =>
        new(Options(store, address ?? NewAddress(store), retries), model);

    public static string NewAddress(Store store)
    {
        using var db = new TestDatabase(store).Open<NotesContext>();
        return db.Database.GetConnectionString()!;
    }

    /// <summary>Runs what a migration from one model to another holds.</summary>
    public static void Migrate(DbContext? from, DbContext to)
    {
        static IModel? ModelOf(DbContext? db) => db?.GetService<IDesignTimeModel>().Model;
        var operations = to.GetService<IMigrationsModelDiffer>()
            .GetDifferences(ModelOf(from)?.GetRelationalModel(), ModelOf(to)!.GetRelationalModel());
        to.GetService<IMigrationCommandExecutor>().ExecuteNonQuery(
            to.GetService<IMigrationsSqlGenerator>().Generate(operations, ModelOf(to)),
            to.GetService<Microsoft.EntityFrameworkCore.Storage.IRelationalConnection>());
    }

    public static List<string> OurObjects(DbContext db)
    {
        var all = db.Database.IsSqlite()
            ? "SELECT name FROM sqlite_master"
            : "SELECT relname::text FROM pg_class UNION SELECT proname::text FROM pg_proc UNION SELECT tgname::text FROM pg_trigger";
        return db.Database.SqlQueryRaw<string>(all).ToList().FindAll(name => name.StartsWith("_diversify", StringComparison.Ordinal));
    }
}
