using System.Linq.Expressions;
using System.Text.Json;
using Diversify.Linq.AspNetCore;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq;

/// <summary>Declares what one index of an InstantSearch endpoint shows, counts and sorts by.</summary>
/// <typeparam name="T">The type of the rows.</typeparam>
public sealed class InstantSearchIndex<T>
{
    private readonly string _name;
    private readonly Func<HttpContext, IQueryable<T>> _query;
    private readonly TextSearch<T>? _fields;
    private readonly List<(string Name, Func<IQueryable<Scored<T>>, IQueryable<Scored<T>>> Order)> _orders = [];
    private Vocabulary<T> _facets = Vocabulary.For<T>();
    private Func<IQueryable<Scored<T>>, IQueryable<Scored<T>>>? _shape;
    private HitReader<T>? _hits;

    internal InstantSearchIndex(string name, Func<HttpContext, IQueryable<T>> query, TextSearch<T>? fields) =>
        (_name, _query, _fields) = (name, query, fields);

    /// <summary>Says what a hit holds. Nothing else of a row leaves the server, besides the values of its facets.</summary>
    /// <typeparam name="THit">An object, which is written with the application's JSON options. Its <c>Id</c> is the <c>objectID</c>.</typeparam>
    /// <param name="projection">Makes it from a row, in SQL.</param>
    public InstantSearchIndex<T> Hits<THit>(Expression<Func<T, THit>> projection)
        where THit : class
    {
        ArgumentNullException.ThrowIfNull(projection);
        if (typeof(System.Collections.IEnumerable).IsAssignableFrom(typeof(THit)))
        {
            throw new ArgumentException("A hit is an object. Select one, as in p => new { p.Id, p.Name }.", nameof(projection));
        }

        _hits = async (rows, json, cancellationToken) =>
            (await rows.Select(projection).ToListAsync(cancellationToken).ConfigureAwait(false))
                .ConvertAll(hit => JsonSerializer.SerializeToNode(hit, json)!.AsObject());
        return this;
    }

    /// <summary>Says what can be counted and filtered by. A facet's name is the client's <c>attribute</c>.</summary>
    /// <param name="vocabulary">The facets. The levels of a hierarchy named <c>Category</c> are <c>Category.lvl0</c>, <c>Category.lvl1</c> and so on.</param>
    public InstantSearchIndex<T> Facets(Vocabulary<T> vocabulary)
    {
        ArgumentNullException.ThrowIfNull(vocabulary);
        _facets = vocabulary;
        return this;
    }

    /// <summary>Boosts, caps or varies the hits while they are in order of relevance. Facets count the matches before it.</summary>
    /// <param name="shape">Gets the matches that pass the client's filters, as in <c>rows =&gt; rows.AtMostPer(p =&gt; p.Brand, 3)</c>.</param>
    public InstantSearchIndex<T> Shape(Func<IQueryable<Scored<T>>, IQueryable<Scored<T>>> shape)
    {
        ArgumentNullException.ThrowIfNull(shape);
        _shape = shape;
        return this;
    }

    /// <summary>Adds another order of the same matches, for the sort-by widget. Rows that tie stay in order of relevance.</summary>
    /// <param name="name">The <c>indexName</c> that asks for it.</param>
    /// <param name="order">Sorts the matches, as in <c>rows =&gt; rows.OrderBy(r =&gt; r.Item.Price)</c>.</param>
    public InstantSearchIndex<T> SortBy(string name, Func<IQueryable<Scored<T>>, IOrderedQueryable<Scored<T>>> order)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(order);
        _orders.Add((name, order));
        return this;
    }

    internal IEnumerable<ServedIndex> Build()
    {
        var hits = _hits ?? throw new InvalidOperationException($"The index '{_name}' does not say what a hit holds. Call Hits on it.");
        var index = new ServedIndex<T>(_name, new(_facets.Lexicon), _query, _fields, hits) { Shape = _shape };
        return [index, .. _orders.Select(sort => index with { Name = sort.Name, Shape = null, Order = sort.Order })];
    }
}
