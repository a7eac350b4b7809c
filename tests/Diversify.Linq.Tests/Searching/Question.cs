using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Searching;

/// <summary>One search of articles, for both the library and <see cref="NaiveSearch"/>.</summary>
public sealed record Question(string Text)
{
    private static readonly Expression<Func<Article, string?>>[] Selectors = [a => a.Name, a => a.Body, a => a.Note];

    /// <summary>Of the name, the body and the note. 0 leaves a field out.</summary>
    public double[] Weights { get; init; } = [2, 1, 1];

    public Func<string, string>? Stemmer { get; init; }

    public string[][] Synonyms { get; init; } = [];

    public bool HasPrefixes { get; init; } = true;

    public bool HasTypos { get; init; } = true;

    public bool RequiresAll { get; init; }

    public bool RequiresMost { get; init; }

    public bool HasInfixes { get; init; }

    public bool HasOperators { get; init; }

    public string[] StopWords { get; init; } = [];

    /// <summary>The filter before the search keeps the shops below this.</summary>
    public int? Shops { get; init; }

    /// <summary>The filter after the search keeps the prices below this.</summary>
    public int? Price { get; init; }

    public TextSearch<Article> Fields => With(Selectors.Zip(Weights)
        .Where(each => each.Second > 0)
        .Aggregate(TextSearch.For<Article>(), (all, each) => all.Field(each.First, each.Second)));

    /// <summary>Some fields, with its options.</summary>
    public TextSearch<T> With<T>(TextSearch<T> fields)
    {
        fields = fields.WithSynonyms(Synonyms).WithStopWords(StopWords);
        fields = Stemmer is null ? fields : fields.WithStemmer(Stemmer);
        fields = HasPrefixes ? fields : fields.WithoutPrefixes();
        fields = HasTypos ? fields : fields.WithoutTypos();
        fields = HasInfixes ? fields.WithInfixes() : fields;
        fields = HasOperators ? fields.WithOperators() : fields;
        return RequiresAll ? fields.RequireAllWords() : RequiresMost ? fields.RequireMostWords() : fields;
    }

    public NaiveRow AsNaive(Article row)
    {
        string?[][] fields = [.. Enumerable.Range(0, 3).Where(field => Weights[field] > 0).Select(field => new[] { row.Field(field) })];
        return new(row.Id, fields, row.Shop < (Shops ?? int.MaxValue) ? fields : null, row.Price < (Price ?? int.MaxValue));
    }

    public IQueryable<Article> Filter(IQueryable<Article> rows) =>
        Shops is { } shops ? rows.Where(row => row.Shop < shops) : rows;

    public IQueryable<Scored<Article>> Ask(IQueryable<Article> rows)
    {
        var matches = Filter(rows).Search(Text, Fields);
        return Price is { } price ? matches.Where(match => match.Item.Price < price) : matches;
    }

    public override string ToString() =>
        $"'{Text}', weights {string.Join(' ', Weights)}, stemmer {Stemmer is not null}, synonyms {string.Join("; ", Synonyms.Select(group => string.Join('=', group)))}, "
        + $"stop words {string.Join(' ', StopWords)}, prefixes {HasPrefixes}, typos {HasTypos}, infixes {HasInfixes}, operators {HasOperators}, "
        + $"all {RequiresAll}, most {RequiresMost}, shops {Shops}, price {Price}";
}
