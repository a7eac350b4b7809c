using System.Globalization;

namespace Diversify.Linq.Tests.Differential;

/// <summary>The rows that pass some ticks and the counts of each facet, on a source or on a ranking of it.</summary>
internal sealed class FacetCase<T> : Case
    where T : class
{
    private readonly Draw<T> _draw;
    private readonly Term<bool> _named;
    private readonly Term<object?> _category;
    private readonly Term<double?> _number;
    private readonly Term<object?> _level;
    private readonly Term<double?> _slid;
    private readonly int[] _edges;
    private readonly Ranking<T>? _ranking;
    private readonly int? _cap;
    private readonly Vocabulary<T> _vocabulary;
    private readonly string[] _ticked;

    public FacetCase(Draw<T> draw)
    {
        (_draw, _named) = (draw, draw.Crisp());
        (_category, _number) = (draw.Column(Columns.Categories), draw.Column(Columns.Numbers));
        (_level, _slid) = (draw.Column(Columns.Categories), draw.Column(Columns.Numbers));
        var some = draw.Items(3);
        _edges = [.. some.Select(row => (int)(_number.Meaning(row) ?? 0)).Distinct().Order()];
        _ticked = [.. some.SelectMany(TermsOf).Append("c=nothing").Where(_ => draw.Random.Next(3) == 0).Distinct()];
        _ticked = draw.Random.Next(3) > 0
            ? _ticked
            : [.. _ticked, $"i={(int)(_slid.Meaning(some[0]) ?? 0) - 2}..{(int)(_slid.Meaning(some[0]) ?? 0) + 9}"];
        _ranking = draw.Random.Next(4) switch
        {
            0 => null,
            1 when Searches<T>.IsOffered(draw) => Searches<T>.Next(draw),
            _ => Rankings<T>.By(draw, draw.Column(Columns.Numbers)),
        };
        _cap = _ranking is not null && draw.Random.Next(2) == 0 ? 1_000 : null;

        var (category, number) = (draw.Lambda(_category.Body), draw.Lambda(_number.Body));
        var type = number.ReturnType.Unwrapped();
        var edges = Array.CreateInstance(type, _edges.Length);
        Array.Copy(
            Array.ConvertAll(_edges, edge => Convert.ChangeType(edge, type, CultureInfo.InvariantCulture)),
            edges,
            edges.Length);
        var named = Vocabulary.For<T>().Term("a", draw.Lambda<bool>(_named.Body));
        _vocabulary = With(With(named, "Category", category.ReturnType, category, "c"), "Ranges", type, number, edges, "r");
        var slid = draw.Lambda(_slid.Body);
        _vocabulary = With(_vocabulary, "Interval", slid.ReturnType, slid, "i").Hierarchy("h", [.. new[] { _level, _category }.Select(level =>
            draw.Lambda<object>(System.Linq.Expressions.Expression.Convert(level.Body, typeof(object))))]);
    }

    public override string Text =>
        $"{_draw.Source.Text}{(_ranking is null ? "" : $".{_ranking.Name}({_ranking.Arguments})")}"
        + $"{(_cap is null ? "" : $".AtMostPer(x => 0, {_cap})")}.Facets(a: {_named.Text}, "
        + $"category c: {_category.Text}, ranges r: {_number.Text} at {Prose.List(_edges)}, interval i: {_slid.Text}, "
        + $"hierarchy h: {_level.Text} > c; {Prose.List(_ticked)})";

    public override string Shape => _draw.Source.Name;

    public override IReadOnlySet<string> Traits => _draw.Traits;

    public override Difference? Compare(Tables tables)
    {
        var rows = _draw.Source.Naive(tables.Store);
        rows = _ranking?.Naive(rows).ConvertAll(row => row.Item) ?? rows;
        var counts = "acrh".SelectMany(facet => rows.Where(row => Passes(row, except: facet))
            .SelectMany(TermsOf)
            .Where(term => term[0] == facet && (term.Split(" > ") is not [var top, _] || _ticked.Any(tick => tick.Split(" > ")[0] == top)))
            .CountBy(term => term));
        var passing = rows.FindAll(row => Passes(row, except: null));
        var slid = rows.Where(row => Passes(row, except: 'i')).Select(_slid.Meaning).OfType<double>().Where(double.IsFinite).ToList();
        List<object> expected =
            [$"{passing.Count} rows", slid is [] ? "no bounds" : $"{(float)slid.Min():G5} to {(float)slid.Max():G5}", .. passing, .. _ticked, .. counts.Select(term => $"{term.Key}:{term.Value}")];
        List<object> Read() => Task.Run(() => ReadAsync(tables)).GetAwaiter().GetResult();
        return Difference.Between("Facets", expected, Read, ordered: false);
    }

    private static Vocabulary<T> With(Vocabulary<T> vocabulary, string name, Type type, params object[] arguments) =>
        (Vocabulary<T>)typeof(Vocabulary<T>).GetMethods()
            .Where(method => method.Name == name && method.GetParameters().Length == arguments.Length)
            .Select(method => method.MakeGenericMethod(type))
            .Single(method => method.GetParameters()[0].ParameterType.IsInstanceOfType(arguments[0]))
            .Invoke(vocabulary, arguments);

    private async Task<List<object>> ReadAsync(Tables tables)
    {
        var source = _draw.Source.Open(tables);
        var ranking = _ranking?.Apply(source);
        var shaped = _cap is { } cap ? ranking.AtMostPer(_ => 0, cap) : ranking;
        var counts = await (shaped?.CountFacetsAsync(_vocabulary, _ticked) ?? source.CountFacetsAsync(_vocabulary, _ticked));
        var rows = shaped?.WhereFacets(_vocabulary, _ticked).AsEnumerable().Select(row => row.Item)
            ?? source.WhereFacets(_vocabulary, _ticked);
        var values = counts.Facets.Values.SelectMany(facet => facet).ToList();
        return
        [
            $"{counts.Total} rows",
            counts.Bounds.TryGetValue("i", out var bounds) ? $"{(float)bounds.Min:G5} to {(float)bounds.Max:G5}" : "no bounds",
            .. rows,
            .. values.Where(value => value.IsSelected).Select(value => value.Term),
            .. values.Where(value => value.Count > 0 && value.Term[0] != 'i').Select(value => $"{value.Term}:{value.Count}"),
        ];
    }

    private bool Passes(Item row, char? except) =>
        _ticked.GroupBy(term => term[0]).All(facet => facet.Key == except || facet.Intersect(TermsOf(row)).Any()
            || (facet.Key == 'i' && Array.ConvertAll(facet.Single()[2..].Split(".."), double.Parse) is var ends
                && _slid.Meaning(row) >= ends[0] && _slid.Meaning(row) <= ends[1]));

    private IEnumerable<string> TermsOf(Item row) => new[]
    {
        _named.Meaning(row) ? "a" : null,
        _category.Meaning(row) is { } value ? $"c={value}" : null,
        _number.Meaning(row) is { } number && !double.IsNaN(number)
            ? $"r={_edges.Cast<int?>().LastOrDefault(edge => edge <= number)}.."
                + $"{_edges.Cast<int?>().FirstOrDefault(edge => edge > number)}"
            : null,
    }.OfType<string>().Concat(new[] { _level.Meaning(row), _category.Meaning(row) }.OfType<object>().ToArray() is var path
        ? path.Select((_, depth) => $"h={string.Join(" > ", path[..(depth + 1)])}")
        : []);
}
