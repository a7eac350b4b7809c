namespace Diversify.Linq.Roslyn.Tests;

/// <summary>Generated fields compile without a warning, and score as the same fields built by hand.</summary>
public class SearchableTests
{
    private const string Name = """[Searchable] public string? Name { get; set; } = "red sea";""";
    private const string ByName = ".Field(x => x.Name)";
    private const string ByOwned = ".Field(x => x.Home.City, 6).Field(x => x.Work!.City, 3).Field(x => x.Link.Host)";

    private const string Address = """
        public class Address { [Searchable(Weight = 3)] public string City { get; set; } = "sea view"; }
        """;

    private static readonly Shape[] Shapes =
    [
        new("Row", "RowTextSearch", ".Field(x => x.Name).Field(x => x.Title, 2.5)", $$"""
            [Diversifiable] public class Row
            {
                {{Name}}
                [Searchable(Weight = 2.5), Similar] public string Title { get; set; } = "sea";
                public string Other { get; set; } = "sea";
            }
            """),
        new("Row", "RowTextSearch", ByName, """
            [Diversifiable] internal record Row([property: Searchable] string Name = "sea");
            """),
        new("Row", "RowTextSearch", ByName, $"[Diversifiable] public struct Row() {{ {Name} }}"),
        new("Row<int>", "RowTextSearch<int>", ByName, $$"""
            [Diversifiable] public class Row<T> where T : struct { {{Name}} }
            """),
        new("Shop<int>.Row", "RowTextSearch<int>", ByName, $$"""
            public class Shop<T> { [Diversifiable] public class Row { {{Name}} } }
            """),
        new("Shop.Row", "ShopRowTextSearch", ByName, $$"""
            public class Shop { [Diversifiable] public class Row { {{Name}} } }
            [Diversifiable] public class Row { {{Name}} }
            """),
        new("Event", "EventTextSearch", ".Field(x => x.@class)", """
            [Diversifiable] public class Event { [Searchable] public string @class => "sea"; }
            public class TextSearch;
            """),
        new("Row", "RowTextSearch", ".Field(x => x.Kept, 2).Field(x => x.Changed, 5)", """
            public class Base
            {
                [Searchable(Weight = 2)] public virtual string Kept => "";
                [Searchable(Weight = 2)] public virtual string Changed => "";
                [Searchable] public string Gone => "sea";
            }

            [Diversifiable] public class Row : Base
            {
                public override string Kept => "sea";
                [Searchable(Weight = 5)] public override string Changed => "sea";
                public new int Gone => 0;
            }
            """),
        new("Row", null, ByName, $"[Diversifiable] public class Base<T> {{ {Name} }} public class Row : Base<int>;"),
        new("Row", "RowTextSearch", ByOwned, $$"""
            {{Address}}
            [Diversifiable] public class Row
            {
                [Searchable(Weight = 2)] public Address Home { get; } = new();
                [Searchable] public Address? Work { get; set; }
                [Searchable(Member = nameof(Uri.Host))] public Uri Link { get; } = new("https://sea.example");
            }
            """),
        new("Row", "RowTextSearch", ".Field(x => x.Tag!.Value.Name).Field(x => x.Name)", $$"""
            public struct Tag() { {{Name}} }
            [Diversifiable] public class Row { [Searchable] public Tag? Tag { get; set; } {{Name}} }
            """),
        new("Row", "RowTextSearch", ".Field(x => x.Tags, 2).Field(x => x.Notes).Field(x => x.Codes)", """
            [Diversifiable] public class Row
            {
                [Searchable(Weight = 2)] public string[] Tags { get; } = ["red", "sea view"];
                [Searchable] public List<string?>? Notes { get; set; } = [null, "sea"];
                [Searchable] public System.Collections.Immutable.ImmutableArray<string> Codes { get; } = ["sea"];
            }
            """),
        new("Row", "RowTextSearch", ".Field(x => x.Homes.Select(a => a!.City), 6).Field(x => x.Links!.Select(u => u.Host))", $$"""
            {{Address}}
            [Diversifiable] public class Row
            {
                [Searchable(Weight = 2)] public ICollection<Address?> Homes { get; } = [new(), null, new()];
                [Searchable(Member = nameof(Uri.Host))] public List<Uri>? Links { get; } = [new("https://sea.example")];
            }
            """),
        new("Row", "RowTextSearch", ".Field(x => x.Shelf!.Boxes.SelectMany(b => b.Tags)).Field(x => x.Shelf!.Boxes.SelectMany(b => b.Homes).Select(a => a.City))", """
            public class Address { public string City => "sea"; }
            public class Box { public string[] Tags => ["sea", "sky"]; public Address[] Homes => [new()]; }
            public class Shelf { public List<Box> Boxes => [new(), new()]; }
            [Diversifiable] public class Row
            {
                [Searchable(Member = "Boxes.Tags"), Searchable(Member = "Boxes.Homes.City")] public Shelf? Shelf { get; } = new();
            }
            """),
        new("Row", "RowTextSearch", ByName, $$"""
            [Diversifiable, Obsolete("Old.", error: true)] public class Row { {{Name}} }
            """),
        new("Row", "RowTextSearch", ByName, $$"""
            [Diversifiable] public class Row { [Obsolete("Old.", error: true)] {{Name}} }
            """),
        new("Row", "RowTextSearch", ByName, $$"""
            [Diversifiable] public class Row { [System.Diagnostics.CodeAnalysis.Experimental("NEW001")] {{Name}} }
            """),
    ];

    [Fact]
    public async Task Every_shape_of_type()
    {
        var files = Shapes.Select((shape, i) => $$"""
            #pragma warning disable NEW001
            namespace Case{{i}};
            {{shape.Types}}
            [Obsolete]
            static class Use
            {
                public static double[] Run() =>
                [
                    Score(Diversify.Linq.TextSearch.For<{{shape.Row}}>(){{shape.Fields}}),
                    Score(null),
                    Score({{(shape.Holder is null ? "null" : $"{shape.Holder}.Default")}}),
                ];

                static double Score(TextSearch<{{shape.Row}}>? fields) =>
                    new {{shape.Row}}[] { new() }.AsQueryable().Search("sea", fields).Single().Score;
            }
            """);
        var runs = string.Join(", ", Shapes.Select((_, i) => $"Case{i}.Use.Run()"));
        var program = $"[Obsolete] public static class Program {{ public static double[][] Run() => [{runs}]; }}";
        var build = new Build([.. files, program]);

        Assert.Empty(await build.DiagnosticsAsync());
        Assert.All((double[][])build.Run(), scores => Assert.Equal([scores[0], scores[0]], scores[1..]));
    }

    [Fact]
    public void A_wrong_attribute_refuses_only_its_own_kind_of_code()
    {
        var build = new Build($$"""
            [Diversifiable] public class BadText { [Searchable, Similar(Tolerance = 1)] public int Size { get; set; } }
            [Diversifiable] public class BadLikeness { {{Name}} [Similar] public int Size { get; set; } }
            public static class Program
            {
                public static double[] Run() =>
                [
                    BadTextSimilarity.Default.Between(new(), new()),
                    BadLikenessTextSearch.Default.Highlight("sea", "sea").Count,
                ];
            }
            """);

        Assert.Equal([1, 1], (double[])build.Run());
    }

    [Fact]
    public void Only_what_is_marked_is_generated()
    {
        var build = new Build($$"""
            [Diversifiable] public class Words { {{Name}} }
            [Diversifiable] public class Kinds { [Similar] public string? Kind { get; set; } }
            """);

        Assert.Contains(".Field(words => words.Name);", build.Generated);
        Assert.DoesNotContain("WordsSimilarity", build.Generated);
        Assert.DoesNotContain("KindsTextSearch", build.Generated);
    }

    [Theory]
    [InlineData(5, 0)]
    [InlineData(40, 1)]
    public async Task Owned_types_multiply_up_to_32_fields(int depth, int errors)
    {
        var levels = Enumerable.Range(0, depth).Select(i =>
            $"class L{i} {{ [Searchable] public L{i + 1}? A => null; [Searchable] public L{i + 1}? B => null; }}");
        var build = new Build($"[Diversifiable] {string.Concat(levels)} class L{depth} {{ {Name} }}");

        Assert.Equal(Enumerable.Repeat("DIV022", errors), (await build.DiagnosticsAsync()).Select(found => found.Id));
    }

    private sealed record Shape(string Row, string Holder, string Fields, string Types);
}
