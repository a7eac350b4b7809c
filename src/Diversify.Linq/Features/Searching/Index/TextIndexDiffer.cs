using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Microsoft.Extensions.DependencyInjection;

namespace Diversify.Linq.Searching;

/// <summary>Adds the SQL of text indexes to what the provider's differ finds. EF has no plug-in for that.</summary>
internal sealed class TextIndexDiffer(Lazy<IMigrationsModelDiffer> inner) : IMigrationsModelDiffer
{
    public static void Wrap(IServiceCollection services)
    {
        var earlier = Registered(services);
        services.AddScoped<IMigrationsModelDiffer>(provider =>
            new TextIndexDiffer(new(() => Create(earlier ?? OfDatabaseProvider(provider), provider))));
    }

    public bool HasDifferences(IRelationalModel? source, IRelationalModel? target) =>
        inner.Value.HasDifferences(source, target)
        || OnlyIn(source, target).Count > 0 || OnlyIn(target, source).Count > 0;

    public IReadOnlyList<MigrationOperation> GetDifferences(IRelationalModel? source, IRelationalModel? target) =>
    [
        .. OnlyIn(source, target).SelectMany(index => index.Store.Drop()).Select(Operation),
        .. inner.Value.GetDifferences(source, target),

        // EnsureSearchIndexesAsync may have made it before any migration did.
        .. OnlyIn(target, source)
            .SelectMany(index => index.Store.Drop().Concat(index.Store.Create()))
            .Select(Operation),
    ];

    private static SqlOperation Operation(string sql) => new() { Sql = $"{sql};" };

    private static List<TextIndex> OnlyIn(IRelationalModel? model, IRelationalModel? other) =>
        [.. IndexesOf(model).ExceptBy(IndexesOf(other).Select(IdentityOf), IdentityOf)];

    private static (string, string) IdentityOf(TextIndex index) => (index.Shape.Name, index.Shape.Fingerprint);

    private static List<TextIndex> IndexesOf(IRelationalModel? model) =>
        model is null ? []
        : TextIndex.AllIn(model.Model).FindAll(index => !index.Root.IsTableExcludedFromMigrations());

    private static ServiceDescriptor? Registered(IServiceCollection services) =>
        services.LastOrDefault(service => service.ServiceType == typeof(IMigrationsModelDiffer));

    /// <summary>When UseDiversify comes first, the provider finds a differ there and adds none.</summary>
    private static ServiceDescriptor OfDatabaseProvider(IServiceProvider provider)
    {
        var services = new ServiceCollection();
        provider.GetRequiredService<IDbContextOptions>().Extensions
            .First(extension => extension.Info.IsDatabaseProvider)
            .ApplyServices(services);
        return Registered(services)!;
    }

    private static IMigrationsModelDiffer Create(ServiceDescriptor service, IServiceProvider provider) =>
        (IMigrationsModelDiffer)(service.ImplementationInstance
            ?? service.ImplementationFactory?.Invoke(provider)
            ?? ActivatorUtilities.CreateInstance(provider, service.ImplementationType!));
}
