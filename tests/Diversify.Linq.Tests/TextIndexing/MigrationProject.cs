using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations.Design;
using Microsoft.Extensions.DependencyInjection;

namespace Diversify.Linq.Tests.TextIndexing;

/// <summary>Does what <c>dotnet ef migrations add</c> and a build do, with EF's scaffolder and Roslyn.</summary>
internal sealed class MigrationProject(Store store, bool diversifyFirst = false)
{
    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly string _address = AddressOfNew(store);
    private readonly List<SyntaxTree> _migrations = [];
    private Assembly _built = typeof(Note).Assembly;

    public EvolvingContext Open(Action<ModelBuilder> model)
    {
        var options = new DbContextOptionsBuilder();
        _ = diversifyFirst ? options.UseDiversify() : options;
        _ = store == Store.Sqlite
            ? options.UseSqlite(_address, sqlite => sqlite.MigrationsAssembly(_built))
            : options.UseNpgsql(_address, npgsql => npgsql.MigrationsAssembly(_built));
        _ = diversifyFirst ? options : options.UseDiversify();
        options.ReplaceService<IModelCacheKeyFactory, KeyByModel>()
            .ConfigureWarnings(warnings => warnings.Log(CoreEventId.ManyServiceProvidersCreatedWarning));
        return new(options.Options, model);
    }

    /// <summary>Adds a migration to a model, and opens a context that has it.</summary>
    public EvolvingContext Add(string name, Action<ModelBuilder> model)
    {
        using var db = Open(model);
        var services = new ServiceCollection().AddDbContextDesignTimeServices(db);
        var provider = Assembly.Load(db.Database.ProviderName!);
        var providerServices = provider.GetCustomAttribute<DesignTimeProviderServicesAttribute>()!.TypeName;
        ((IDesignTimeServices)Activator.CreateInstance(provider.GetType(providerServices)!)!)
            .ConfigureDesignTimeServices(services);
        using var container = services.AddEntityFrameworkDesignTimeServices().BuildServiceProvider();
        var code = container.GetRequiredService<IMigrationsScaffolder>().ScaffoldMigration(name, "Scaffolded");

        _migrations.Add(CSharpSyntaxTree.ParseText(code.MigrationCode));
        _migrations.Add(CSharpSyntaxTree.ParseText(code.MetadataCode));
        var compilation = CSharpCompilation.Create(
            $"Migrations{Guid.NewGuid():N}",
            [.. _migrations, CSharpSyntaxTree.ParseText(code.SnapshotCode)],
            References,
            new(OutputKind.DynamicallyLinkedLibrary));
        using var image = new MemoryStream();
        Assert.DoesNotContain(compilation.Emit(image).Diagnostics, found => found.Severity == DiagnosticSeverity.Error);
        _built = Assembly.Load(image.ToArray());
        return Open(model);
    }

    private static string AddressOfNew(Store store)
    {
        using var db = new TestDatabase(store).Open<NotesContext>();
        return db.Database.GetConnectionString()!;
    }
}

internal sealed class KeyByModel : IModelCacheKeyFactory
{
    public object Create(DbContext context, bool designTime) => (((EvolvingContext)context).Build, designTime);
}

public class EvolvingContext(DbContextOptions options, Action<ModelBuilder> build) : DbContext(options)
{
    public Action<ModelBuilder> Build => build;

    protected override void OnModelCreating(ModelBuilder modelBuilder) => build(modelBuilder);
}
