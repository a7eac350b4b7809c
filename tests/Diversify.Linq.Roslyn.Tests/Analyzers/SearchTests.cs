namespace Diversify.Linq.Roslyn.Tests;

public class SearchTests
{
    [Fact]
    public Task Misuse_of_Searchable() => Verify.Source("""
        [Diversifiable]
        class Row
        {
            [{|DIV019:Searchable|}] public int Code { get; set; }
            [{|DIV019:Searchable|}] public int[] Tags { get; set; }
            [{|DIV019:Searchable|}] private string Secret { get; set; }
            [{|DIV019:Searchable|}] public static string Shared { get; set; }
            [{|DIV019:Searchable|}] public string Hidden { set { } }
            [{|DIV019:Searchable|}] public string this[int i] => "";
            [Searchable({|DIV018:Weight = 0|})] public string Name { get; set; }
            [Searchable({|DIV018:Weight = double.NaN|})] public string Notes { get; set; }
            [Searchable({|DIV023:Member = "Nothing"|})] public Uri Link { get; set; }
            [Searchable, {|DIV023:Searchable|}] public string Twice { get; set; }
        }

        [Diversifiable] class Node { [{|DIV019:Searchable|}] public Node Parent { get; set; } }
        class Part { [Searchable(Weight = 1e200)] public string Name { get; set; } }
        [{|DIV018:Diversifiable|}] class Heavy { [Searchable(Weight = 1e200)] public Part Part { get; set; } }
        [{|DIV022:Diversifiable|}] class Taken : Part;
        class TakenTextSearch;
        [Diversifiable] class Unsearched { [Similar] public string Name { get; set; } }
        class UnsearchedTextSearch;
        """);

    [Fact]
    public Task Searchable_that_nothing_reads() => Verify.Source("""
        class Plain { [{|DIV027:Searchable|}] public string Name { get; set; } }
        record Positional([property: {|DIV027:Searchable|}] string Name);
        interface INamed { [{|DIV027:Searchable|}] string Name { get; } }
        class Child : Shop.Row { [{|DIV027:Searchable|}] public string Notes { get; set; } }

        public abstract class ForOthers { [Searchable] public string Name { get; set; } }
        class Base<T> { [Searchable] public string Name { get; set; } }
        struct Owned { [Searchable] public string City { get; set; } }
        namespace Shop { [Diversifiable] class Row : Base<int> { [Searchable] public Owned? Address { get; set; } } }
        """);

    [Fact]
    public Task Fields_and_their_weights() => Verify.Statements("""
        var subject = TextSearch.For<Photo>().Field(p => p.Subject, weight: 2).WithoutTypos();
        var none = TextSearch.For<Photo>().WithoutTypos();
        subject.Field(p => p.Subject, weight: {|DIV018:0|}).Field(p => p.Subject, {|DIV018:-1|});
        photos.{|DIV026:Search|}("sea");
        photos.{|DIV026:Search|}("sea", fields: null);
        photos.{|DIV026:SuggestAsync|}("sea");
        photos.{|DIV026:CompleteAsync|}("sea");
        photos.{|DIV026:HighlighterAsync|}("sea");
        photos.{|DIV026:Search|}("sea", none);

        photos.Search("sea", subject);
        photos.Search("sea", none.Field(p => p.Subject));
        homes.Search("sea");
        homes.OfType<Condo>().SuggestAsync("sea");
        static object Any<T>(IQueryable<T> rows) => rows.Search("sea");
        """);

    [Fact]
    public Task Search_is_a_ranking_operator() => Verify.Statements("""
        homes.Search("sea").{|DIV015:Include|}(s => s.Item.Photos);
        homes.{|DIV014:OrderBy|}(h => h.Price).Search("sea");
        homes.Search("sea").Select(s => s.Item).{|DIV013:Nearest|}(a);
        homes.Nearest(a).Select(s => s.Item).{|DIV013:Search|}("sea");
        homes.Search("sea").Diversify(3, {|DIV008:Strategy.CoverExamples()|});
        homes.Search("sea").{|DIV016:Diversify|}(3, Strategy.Gmc());
        photos.Search("sea", TextSearch.For<Photo>().Field(p => p.Subject)).{|DIV011:Diversify|}(3);
        (n > 0 ? homes.Search("sea").Select(s => s.Item) : homes).{|DIV025:AsNoTracking|}();

        homes.Include(h => h.Photos).Search("sea").ThenBy(s => s.Item.Price).Diversify(3);
        """);

    [Fact]
    public Task Include_is_moved_before_Search() => Verify.FixStatements(
        """homes.Search("sea").{|DIV015:Include|}(s => s.Item.Photos);""",
        """homes.Include(s => s.Photos).Search("sea");""");
}
