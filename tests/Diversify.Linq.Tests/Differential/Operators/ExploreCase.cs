namespace Diversify.Linq.Tests.Differential;

/// <summary>The rows of a concept, and the count of each term among them.</summary>
internal sealed class ExploreCase<T> : Case
    where T : class
{
    private readonly Draw<T> _draw;
    private readonly Term<bool> _first;
    private readonly Term<bool> _second;
    private readonly Term<object?> _category;
    private readonly Vocabulary<T> _vocabulary;
    private readonly string[] _asked;

    public ExploreCase(Draw<T> draw)
    {
        (_draw, _first, _second, _category) = (draw, draw.Crisp(), draw.Crisp(), draw.Column(Columns.Categories));
        _asked = [.. TermsOf(draw.Items(1)[0]).Where(_ => draw.Random.Next(3) == 0)];
        var (first, second) = (draw.Lambda<bool>(_first.Body), draw.Lambda<bool>(_second.Body));
        var category = draw.Lambda(_category.Body);
        _vocabulary = typeof(Vocabulary<T>).GetMethods().Single(method => method.Name == "Category" && method.GetParameters().Length == 2)
            .MakeGenericMethod(category.ReturnType)
            .Invoke(Vocabulary.For<T>().Term("a", first).Term("b", second), [category, "c"]) as Vocabulary<T>;
    }

    public override string Text =>
        $"{_draw.Source.Text}.Explore(a: {_first.Text}, b: {_second.Text}, category c: {_category.Text})"
        + $".QueryAsync({Prose.List(_asked)})";

    public override string Shape => _draw.Source.Name;

    public override IReadOnlySet<string> Traits => _draw.Traits;

    public override Difference? Compare(Tables tables)
    {
        var rows = _draw.Source.Naive(tables.Store).FindAll(row => !_asked.Except(TermsOf(row)).Any());
        var expected = Lines(rows.Count, rows, rows.SelectMany(TermsOf).CountBy(term => term));
        List<object> Read() => Task.Run(() => ReadAsync(tables)).GetAwaiter().GetResult();
        return Difference.Between("Explore", expected, Read, ordered: false);
    }

    private static List<object> Lines(
        int count, IEnumerable<object> rows, IEnumerable<KeyValuePair<string, int>> terms) =>
        [$"{count} rows", .. rows, .. terms.Select(term => $"{term.Key}:{term.Value}")];

    private async Task<List<object>> ReadAsync(Tables tables)
    {
        var concept = await _draw.Source.Open(tables).Explore(_vocabulary).QueryAsync(_asked);
        return Lines(concept.Count, concept.Items, await concept.CountTermsAsync());
    }

    private IEnumerable<string> TermsOf(Item row) => new[]
    {
        _first.Meaning(row) ? "a" : null,
        _second.Meaning(row) ? "b" : null,
        _category.Meaning(row) is { } value ? $"c={value}" : null,
    }.OfType<string>();
}
