using System.Text.RegularExpressions;
using Diversify.Linq.Tests.Exploring;

namespace Diversify.Linq.Tests.Faceting;

/// <summary>A tag is tested as one would write it by hand.</summary>
public class TagSqlTests
{
    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task A_tag_in_a_navigation_is_found_by_EXISTS(Store store)
    {
        using var library = new Library(store, Library.Labelled([["a"], ["a", "b"], ["c"]]));
        Vocabulary<Document>[] vocabularies =
        [
            Vocabularies.Labels,
            Vocabularies.Empty.Tags(document => document.Labels.Select(label => label.Name).Where(name => name != "")),
        ];
        foreach (var vocabulary in vocabularies)
        {
            library.Log.Clear();

            Assert.Equal(2, await library.Documents.WhereFacets(vocabulary, ["a"]).CountAsync());
            Assert.Equal(2, await library.Documents.WhereFacets(vocabulary, ["b", "c"]).CountAsync());
            Assert.Equal(1, (await library.Documents.CountFacetsAsync(vocabulary, ["b"])).Total);
            Assert.Single(await (await library.Documents.Explore(vocabulary).QueryAsync(["c"])).EnlargeAsync());

            Assert.All(library.Log.Statements[..2], sql => Assert.Single(Regex.Matches(sql, "EXISTS")));
            Assert.All(library.Log.Statements, sql => Assert.DoesNotMatch(@"@\w+ IN \(", sql));
        }
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task Links_are_counted_without_DISTINCT_until_two_tags_share_a_name(Store store)
    {
        using var library = new Library(store, Library.Labelled([["a"], ["a", "b"], ["b"], ["c"]]));
        async Task<IEnumerable<string>> CountsAsync() =>
            (await library.Documents.CountFacetsAsync(Vocabularies.Labels, [])).Facets[""]
                .Select(tag => $"{tag.Label} {tag.Count}");

        Assert.Equal(["a 2", "b 2", "c 1"], await CountsAsync());
        Assert.DoesNotContain(library.Log.Statements, sql => sql.Contains("DISTINCT", StringComparison.Ordinal));

        await library.Db.Set<Label>().Where(label => label.Name == "b")
            .ExecuteUpdateAsync(set => set.SetProperty(label => label.Name, "a"));

        Assert.Equal(["a 3", "c 1"], await CountsAsync());
    }

    [Fact]
    public void An_array_keeps_the_test_that_its_index_serves()
    {
        using var library = new Library(Store.PostgreSql, []);
        var (words, wanted) = (Vocabularies.Empty.Tags(document => document.Words), "a");
        static string Filter(IQueryable query) => Regex.Replace(query.ToQueryString().Split("WHERE")[1], @"@\w+", "@");

        Assert.Equal(
            Filter(library.Documents.Where(document => document.Words.Contains(wanted))),
            Filter(library.Documents.WhereFacets(words, [wanted])));
    }
}
