using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Diversify.Linq.Querying;

/// <summary>Adds our plug-ins to EF's services. It has no settings, so all contexts share one service provider.</summary>
internal sealed class DiversifyOptionsExtension : IFunctionsExtension
{
    public DbContextOptionsExtensionInfo Info => field ??= new ExtensionInfo(this);

    public void ApplyServices(IServiceCollection services)
    {
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IInterceptor, DiversifyInterceptor>());
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IInterceptor, SaveWatcher>());
        new EntityFrameworkRelationalServicesBuilder(services)
            .TryAdd<IMethodCallTranslatorPlugin, SqlFunctionTranslator>()
            .TryAdd<IEvaluatableExpressionFilterPlugin, SqlFunctionFilter>()
            .TryAdd<IConventionSetPlugin, JoinAnnotations>()
            .TryAdd<IMemberTranslatorPlugin, DegreeValueTranslator>()
            .TryAdd<IRelationalTypeMappingSourcePlugin, DegreeTypeMapping>();
        WrappedService<IMigrationsModelDiffer>.Wrap<Searching.TextIndexDiffer>(services, ServiceLifetime.Scoped);
        WrappedService<IModelSource>.Wrap<KeptModels>(services, ServiceLifetime.Singleton);
    }

    public void Validate(IDbContextOptions options)
    {
    }

    private sealed class ExtensionInfo(IDbContextOptionsExtension extension) : DbContextOptionsExtensionInfo(extension)
    {
        public override bool IsDatabaseProvider => false;

        public override string LogFragment => "using Diversify ";

        public override int GetServiceProviderHashCode() => 0;

        public override bool ShouldUseSameServiceProvider(DbContextOptionsExtensionInfo other) =>
            other is ExtensionInfo;

        public override void PopulateDebugInfo(IDictionary<string, string> debugInfo) => debugInfo["Diversify"] = "1";
    }
}
