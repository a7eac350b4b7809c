using System.Linq.Expressions;

namespace Diversify.Linq.Benchmarks.Faceting;

/// <summary>A page's facets and ticks, and the same counts by hand: one GROUP BY for each facet.</summary>
public sealed class FacetPage
{
    private readonly Dictionary<string, Func<IQueryable<Article>, Task<List<int>>>> _counts = [];
    private readonly Dictionary<string, Expression<Func<Article, bool>>> _tests = [];

    public FacetPage(params string[] facets)
    {
        foreach (var name in facets)
        {
            Vocabulary = name switch
            {
                "Maker" => Category(name, a => a.Maker.Name),
                "Aisle" => Category(name, a => a.Aisle),
                "Color" => Category(name, a => a.Color),
                "Size" => Category(name, a => a.Size),
                "Stars" => Category(name, a => a.Stars),
                "Seller" => Category(name, a => a.Seller),
                "InStock" => Category(name, a => a.InStock),
                "Price" => Vocabulary.Ranges(a => a.Price, [50, 100, 250]),
                _ => Vocabulary.Tags(a => a.Labels.Select(label => label.Name), name),
            };
            _counts.TryAdd(name, name == "Price"
                ? rows => CountAsync(rows.GroupBy(a => a.Price < 50 ? 0 : a.Price < 100 ? 1 : a.Price < 250 ? 2 : 3))
                : rows => CountAsync(rows.SelectMany(a => a.Labels).GroupBy(label => label.Name)));
        }
    }

    public Vocabulary<Article> Vocabulary { get; } = Linq.Vocabulary.For<Article>();

    public List<string> Ticked { get; } = [];

    public FacetPage Tick(string term, Expression<Func<Article, bool>> test)
    {
        Ticked.Add(term);
        _tests[term.Split('=')[0]] = test;
        return this;
    }

    public IQueryable<Article> Passing(IQueryable<Article> rows, string? except = null) =>
        _tests.Where(test => test.Key != except).Aggregate(rows, (passing, test) => passing.Where(test.Value));

    /// <summary>Every count that is not 0, in order.</summary>
    public async Task<List<int>> CountByHandAsync(IQueryable<Article> rows)
    {
        List<int> counts = [];
        foreach (var (name, count) in _counts)
        {
            counts.AddRange(await count(Passing(rows, except: name)));
        }

        return [.. counts.Order()];
    }

    private static Task<List<int>> CountAsync<TKey, TRow>(IQueryable<IGrouping<TKey, TRow>> groups) =>
        groups.Select(group => group.Count()).ToListAsync();

    private Vocabulary<Article> Category<TValue>(string name, Expression<Func<Article, TValue>> value)
    {
        _counts[name] = rows => CountAsync(rows.GroupBy(value));
        return Vocabulary.Category(value, name);
    }
}
