using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;

namespace Diversify.Linq.Running;

/// <summary>One of EF's services that has no plug-ins, so that ours stands in front of it.</summary>
internal sealed class WrappedService<TService>(ServiceDescriptor? registered)
    where TService : class
{
    public static void Wrap<TWrapper>(IServiceCollection services, ServiceLifetime lifetime)
        where TWrapper : TService
    {
        if (!services.Any(service => service.ServiceType == typeof(WrappedService<TService>)))
        {
            services.AddSingleton(new WrappedService<TService>(LastIn(services))).Add(new(typeof(TService), typeof(TWrapper), lifetime));
        }
    }

    /// <summary>Makes the application's own, if it has one, or else the provider's.</summary>
    public TService Create(IServiceProvider services, IDbContextOptions options)
    {
        var wrapped = registered ?? OfDatabaseProvider(options);
        var replaced = options.FindExtension<CoreOptionsExtension>()?.ReplacedServices;
        var type = replaced?.GetValueOrDefault((typeof(TService), wrapped.ImplementationType))
            ?? replaced?.GetValueOrDefault((typeof(TService), null)) ?? wrapped.ImplementationType;
        return (TService)(type is null
            ? wrapped.ImplementationInstance ?? wrapped.ImplementationFactory!(services)
            : ActivatorUtilities.CreateInstance(services, type));
    }

    private static ServiceDescriptor? LastIn(IServiceCollection services) => services.LastOrDefault(service => service.ServiceType == typeof(TService));

    /// <summary>When UseDiversify comes first, the provider finds ours there and adds none.</summary>
    private static ServiceDescriptor OfDatabaseProvider(IDbContextOptions options)
    {
        var own = new ServiceCollection();
        options.Extensions.First(extension => extension.Info.IsDatabaseProvider).ApplyServices(own);
        return LastIn(own)!;
    }
}
