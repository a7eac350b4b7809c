using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Microsoft.Extensions.DependencyInjection;

namespace Diversify.Linq.Searching;

/// <summary>Adds the SQL of text indexes and change logs to what another differ finds. EF has no plug-in for that.</summary>
internal sealed class TextIndexDiffer(IServiceProvider services) : IMigrationsModelDiffer
{
    private static readonly (Type, Type?) AnyDiffer = (typeof(IMigrationsModelDiffer), null);

    /// <summary>The application's own differ, if it has one, or else the provider's.</summary>
    private IMigrationsModelDiffer Inner
    {
        get
        {
            var wrapped = services.GetRequiredService<Wrapped>().Service ?? OfDatabaseProvider();
            var replaced = ReplacedIn(services.GetRequiredService<IDbContextOptions>());
            var type = replaced?.GetValueOrDefault((typeof(IMigrationsModelDiffer), wrapped.ImplementationType))
                ?? replaced?.GetValueOrDefault(AnyDiffer) ?? wrapped.ImplementationType;
            return field ??= (IMigrationsModelDiffer)(type is null
                ? wrapped.ImplementationInstance ?? wrapped.ImplementationFactory!(services)
                : ActivatorUtilities.CreateInstance(services, type));
        }
    }

    public static void Wrap(IServiceCollection services) =>
        services.AddSingleton(new Wrapped(Registered(services))).AddScoped<IMigrationsModelDiffer, TextIndexDiffer>();

    /// <summary>Exempts this differ from an earlier <c>ReplaceService</c>, so that it wraps the replacement.</summary>
    public static void KeepIn(DbContextOptionsBuilder options) => _ = ReplacedIn(options.Options)?.ContainsKey(AnyDiffer) == true
        ? options.ReplaceService<IMigrationsModelDiffer, TextIndexDiffer, TextIndexDiffer>()
        : options;

    /// <summary>How migrations come to make a context's indexes.</summary>
    public static string RemedyIn(DbContext context)
    {
        var lacking = context.GetService<IMigrationsModelDiffer>() is TextIndexDiffer ? null
            : !IFunctionsExtension.IsIn(context) ? "UseDiversify() in the context's options"
            : context.GetInfrastructure().GetService<Wrapped>() is null
                ? "AddEntityFrameworkDiversify() on the services given to UseInternalServiceProvider"
            : "UseDiversify() after the ReplaceService of IMigrationsModelDiffer";
        return lacking is null ? "add a migration" : $"add a migration once they include the index, which takes {lacking}";
    }

    public bool HasDifferences(IRelationalModel? source, IRelationalModel? target) =>
        Inner.HasDifferences(source, target) || OnlyIn(source, target).Count > 0 || OnlyIn(target, source).Count > 0;

    public IReadOnlyList<MigrationOperation> GetDifferences(IRelationalModel? source, IRelationalModel? target) =>
    [
        .. OnlyIn(source, target).SelectMany(shape => Script(source!, shape, creates: false)),
        .. Inner.GetDifferences(source, target),
        .. OnlyIn(target, source).SelectMany(shape => Script(target!, shape, creates: true)),
    ];

    /// <summary>It drops first in any case, since <c>EnsureSearchIndexesAsync</c> may have come before the migration.</summary>
    private static IEnumerable<SqlOperation> Script(IRelationalModel model, IndexShape shape, bool creates) =>
        Database.Of(model.Model).Indexes!.Script(shape, IndexPlace.Unknown, creates).Select(sql => new SqlOperation { Sql = $"{sql};" });

    private static List<IndexShape> OnlyIn(IRelationalModel? model, IRelationalModel? other) =>
        [.. ShapesOf(model).ExceptBy(ShapesOf(other).Select(IdentityOf), IdentityOf)];

    private static (string, string) IdentityOf(IndexShape shape) => (shape.Stem, string.Join('\n', shape.Tables.Select(table => table.Schema)));

    private static IEnumerable<IndexShape> ShapesOf(IRelationalModel? model) => model is null ? []
        : TextIndex.StoredIn(model.Model).Where(index => !index.Root.IsTableExcludedFromMigrations()).Select(index => index.Shape);

    private static IReadOnlyDictionary<(Type, Type?), Type>? ReplacedIn(IDbContextOptions options) =>
        options.FindExtension<CoreOptionsExtension>()?.ReplacedServices;

    private static ServiceDescriptor? Registered(IServiceCollection services) =>
        services.LastOrDefault(service => service.ServiceType == typeof(IMigrationsModelDiffer));

    /// <summary>When UseDiversify comes first, the provider finds a differ there and adds none.</summary>
    private ServiceDescriptor OfDatabaseProvider()
    {
        var own = new ServiceCollection();
        services.GetRequiredService<IDbContextOptions>().Extensions.First(extension => extension.Info.IsDatabaseProvider).ApplyServices(own);
        return Registered(own)!;
    }

    private sealed record Wrapped(ServiceDescriptor? Service);
}
