using System.Linq.Expressions;
using Diversify.Linq.Tests.Relaxing;

namespace Diversify.Linq.Tests.Differential;

internal sealed class RelaxCase<T> : Case
    where T : class
{
    private readonly Draw<T> _draw;
    private readonly RelaxMethod _method;
    private readonly Term<bool>[] _conditions;
    private readonly Expression<Func<T, bool>> _wish;
    private readonly Likeness<T>? _alike;
    private readonly Dictionary<int, Func<Item, double?>> _sizes;
    private readonly Ranking<T>? _search;
    private readonly int _k;
    private readonly int _extraMisses;
    private readonly double _diversity;
    private readonly Ending<Relaxed<T>, T> _ending;

    public RelaxCase(Draw<T> draw)
    {
        var random = draw.Random;
        (_draw, _method) = (draw, random.OneOf(Enum.GetValues<RelaxMethod>()));

        var conditions = random.Several(2, 4, draw.Sized).DistinctBy(condition => condition.Test.Text).ToList();
        _conditions = [.. conditions.Select(condition => condition.Test)];
        _sizes = conditions.Index()
            .Where(condition => condition.Item.Size is not null)
            .ToDictionary(condition => condition.Index, condition => condition.Item.Size!);
        _wish = draw.Lambda<bool>(_conditions.Select(condition => condition.Body).Aggregate(Expression.AndAlso));
        _alike = random.Next(2) == 0 ? new(draw) : null;
        (_k, _diversity, _extraMisses) = (random.Next(1, 8), random.OneOf(0, 0.25, 0.5, 1), random.Next(2));
        _ending = new(draw);
        _search = draw.Source.IsEntities && Searches<T>.IsOffered(draw) && random.Next(3) == 0 ? Searches<T>.Next(draw) : null;
        draw.Traits.Add(Refusals.SeveralStatements);
    }

    public override string Text =>
        $"q = {_draw.Source.Text}{(_search is null ? "" : $".Search({_search.Arguments}).Select(r => r.Item)")}"
        + $".Relax(x => {string.Join(" && ", _conditions.Select(condition => condition.Text))}, "
        + $"{_k}, {_alike?.Text ?? "null"}, {_diversity}, {_extraMisses}, {_method}){_ending.Text}";

    public override string Shape => _draw.Source.Name;

    public override IReadOnlySet<string> Traits => _draw.Traits;

    public override Difference? Compare(Tables tables)
    {
        var meanings = Array.ConvertAll(_conditions, condition => condition.Meaning);
        var rows = _draw.Source.Naive(tables.Store);
        var found = _search?.Naive(rows).ConvertAll(row => row.Item);
        rows = found is null ? rows : tables.Store == Store.List ? found : rows.FindAll(found.Contains);
        Func<Item, Item, double>? gap = _alike is null ? null : (row, chosen) => 1 - _alike.Redundancy(row, chosen);
        var relax = new NaiveRelax<Item>(rows, meanings, gap, _k, _diversity) { Sizes = _sizes };
        var naive = relax.Answer(_method, _extraMisses)
            .ConvertAll(row => new Scored<Item>(row, 1 - ((double)relax.Misses(row) / meanings.Length)));

        var source = _draw.Source.Open(tables);
        IQueryable<Relaxed<T>> Query() =>
            (_search?.Apply(source).Select(row => row.Item) ?? source).Relax(_wish, _k, _alike?.Similarity, _diversity, _extraMisses, _method);
        return _ending.Compare(tables, Query, naive) is { } difference
            ? _ending.Diagnose(tables, "Relax", Query, naive) ?? difference
            : null;
    }
}
