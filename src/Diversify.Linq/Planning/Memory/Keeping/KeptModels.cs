using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>
/// Gives out the same model of a memory index for as long as a copy or a context holds it. EF's cache drops or refuses models when
/// it is full, as it is at about forty, and a copy serves only the model that loaded it.
/// </summary>
internal sealed class KeptModels(IServiceProvider services, WrappedService<IModelSource> wrapped, IModelCacheKeyFactory keys) : IModelSource
{
    private static readonly ConditionalWeakTable<IModel, StrongBox<bool>> IsIndexed = [];

    private readonly ConcurrentDictionary<object, WeakReference<IModel>> _kept = [];
    private readonly Lock _changing = new();
    private IModelSource? _source;

    public IModel GetModel(DbContext context, ModelCreationDependencies modelCreationDependencies, bool designTime)
    {
        // One source for all, since it is what keeps two OnModelCreating from running at once.
        var source = _source ?? LazyInitializer.EnsureInitialized(ref _source, () => wrapped.Create(services, context.GetService<IDbContextOptions>()));

        // Another source than EF's may choose a model by more than its key.
        if (designTime || source.GetType() != typeof(ModelSource))
        {
            return source.GetModel(context, modelCreationDependencies, designTime);
        }

        var key = keys.Create(context, designTime);
        return Find(key) ?? KeptIfIndexed(key, source.GetModel(context, modelCreationDependencies, designTime));
    }

    private IModel? Find(object key) => _kept.TryGetValue(key, out var held) && held.TryGetTarget(out var model) ? model : null;

    private IModel KeptIfIndexed(object key, IModel model)
    {
        if (!IsIndexed.GetOrAdd(model, static model => new(DeclaredPaths.MemoryColumns.RootsIn(model) is not [])).Value)
        {
            return model;
        }

        lock (_changing)
        {
            foreach (var gone in _kept.Keys.Where(each => Find(each) is null))
            {
                _kept.TryRemove(gone, out _);
            }

            var first = Find(key) ?? model;
            _kept[key] = new(first);
            return first;
        }
    }
}
