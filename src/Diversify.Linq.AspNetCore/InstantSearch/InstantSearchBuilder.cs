using Diversify.Linq.AspNetCore;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Diversify.Linq;

/// <summary>Declares what an InstantSearch endpoint serves.</summary>
/// <typeparam name="TContext">The context that its queries start from.</typeparam>
public sealed class InstantSearchBuilder<TContext>
    where TContext : DbContext
{
    private readonly List<Func<IEnumerable<ServedIndex>>> _indexes = [];

    internal InstantSearchBuilder()
    {
    }

    /// <summary>What one call may ask for.</summary>
    public InstantSearchLimits Limits { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); } = new();

    /// <summary>Adds an index. Go on with <see cref="InstantSearchIndex{T}.Hits"/>, which it needs.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="name">The client's <c>indexName</c>.</param>
    /// <param name="query">The rows that may be seen. It holds for every hit, count and facet value.</param>
    /// <param name="fields">What is searched. The default is the one generated for <typeparamref name="T"/>.</param>
    public InstantSearchIndex<T> Index<T>(string name, Func<TContext, IQueryable<T>> query, TextSearch<T>? fields = null)
    {
        ArgumentNullException.ThrowIfNull(query);
        return Index(name, (db, _) => query(db), fields);
    }

    /// <summary>Adds an index whose rows depend on the call, as on its user or its route.</summary>
    /// <inheritdoc cref="Index{T}(string, Func{TContext, IQueryable{T}}, TextSearch{T})"/>
    public InstantSearchIndex<T> Index<T>(string name, Func<TContext, HttpContext, IQueryable<T>> query, TextSearch<T>? fields = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(query);

        // A search checks its fields as it is written, so a mistake shows at start-up.
        _ = Array.Empty<T>().AsQueryable().Search("", fields);
        var index = new InstantSearchIndex<T>(name, http => query(http.RequestServices.GetRequiredService<TContext>(), http), fields);
        _indexes.Add(index.Build);
        return index;
    }

    internal Dictionary<string, ServedIndex> Build()
    {
        var indexes = new Dictionary<string, ServedIndex>();
        return _indexes.SelectMany(build => build()).FirstOrDefault(index => !indexes.TryAdd(index.Name, index)) is { } twice
            ? throw new InvalidOperationException($"Two indexes or sort orders are named '{twice.Name}'. Give each a name of its own.")
            : indexes;
    }
}
