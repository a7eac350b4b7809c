using System.Reflection;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Playground.Tests.Server;

/// <summary>The C# that a view shows, compiled with the model that Data shows, gives the rows that the view shows.</summary>
public class ShownCodeTests(RunningPlayground playground)
{
    private const string Awkward = """"
        class,"a""); DROP TABLE Rows; --",Row,row,1st day,Size {m²},Note
        x'y,"say ""hi"" \",1,yes,2024-01-05 10:30,10,red fox runs
        x'y,"two
        lines",2,no,2024-02-10,20,red hen sits still
        {z},"say ""hi"" \",5,yes,2024-03-15,,blue fox sleeps
        {z},plain,3,,2024-01-20,35,a green frog jumps
        """";

    private static readonly MetadataReference[] References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    [Theory]
    [InlineData("compare", """{"row":7,"pool":100,"k":5,"diversity":0.6,"strategies":["Gmc"],"similarity":{"Price":{"weight":2.5,"tolerance":90000}}}""", "gmc", "lanes/1/rows")]
    [InlineData("fuzzy", """{"conditions":[{"column":"Area","shape":"between","value":"900","high":"1000","tolerance":200,"hedge":"very"},{"column":"Price","shape":"atLeast","value":"90000","tolerance":50000,"hedge":"not"}],"logic":"product","alpha":0.2,"k":6,"scatterOn":"Neighborhood"}""", "scattered", "scattered")]
    [InlineData("example", """{"examples":[47,2],"counterExamples":[3],"scoring":"closest","plane":["Area","Latitude"],"alpha":0.1,"k":6,"eta":0.9}""", "covering", "covering/rows")]
    [InlineData("relax", """{"wishes":[{"column":"Area","operator":"≥","value":"3000"},{"column":"Price","operator":"<","value":"90000"},{"column":"CentralAir","operator":"=","value":"no"}],"k":5,"diversity":0.3,"extraMisses":1}""", "answers", "rows")]
    [InlineData("explore", """{"columns":["Style","Price","Baths"],"terms":["Style=Two Story","Baths=1"]}""", "rows", "rows")]
    [InlineData("compare", """{"row":7,"pool":60,"k":5,"diversity":0.7,"window":2,"strategies":["Ssd"]}""", "ssd", "lanes/1/rows")]
    [InlineData("fuzzy", """
        {"alpha":0.1,"k":6,"combine":"mean","conditions":[
        {"column":"Latitude","shape":"near","latitude":42,"longitude":-93.65,"withinKm":0.5,"tolerance":3,"hedge":"very"},
        {"column":"Style","shape":"among","degrees":[{"value":"Two Story","degree":1},{"value":"SLvl","degree":0.6}]},
        {"column":"CentralAir","shape":"among","degrees":[{"value":"yes","degree":1}],"hedge":"not"}]}
        """, "topK", "topK")]
    public async Task On_the_Ames_homes(string view, string settings, string variable, string shownAt) =>
        await AssertSameRowsAsync(await playground.OpenAsync(), view, settings, variable, shownAt);

    [Theory]
    [InlineData("compare", """{"byText":true,"textColumn":"Note","text":"red \"fox\"\n\u2028","pool":10,"k":2,"diversity":0.5,"strategies":["Mmr"]}""", "mmr", "lanes/1/rows")]
    [InlineData("fuzzy", """{"conditions":[{"column":"Column1stDay","shape":"about","value":"2024-02-01","tolerance":30.5},{"column":"SizeM","shape":"atMost","value":"15","tolerance":10}],"combine":"mean","alpha":0,"k":3}""", "topK", "topK")]
    [InlineData("relax", """{"wishes":[{"column":"ADROPTABLERows","operator":"=","value":"say \"hi\" \\"},{"column":"Class","operator":"≠","value":"x'y"},{"column":"Column1stDay","operator":"≤","value":"2024-01-05 10:30"}],"k":3,"diversity":0.5}""", "answers", "rows")]
    [InlineData("explore", """{"columns":["ADROPTABLERows","Row_2","Row_3"],"terms":["ADROPTABLERows=two\nlines"]}""", "rows", "rows")]
    [InlineData("compare", """
        {"row":1,"pool":10,"k":3,"diversity":0.8,"byTopic":true,"strategies":["Representative"]}
        """, "representative", "lanes/1/rows")]
    [InlineData("fuzzy", """
        {"alpha":0,"k":4,"conditions":[
        {"column":"ADROPTABLERows","shape":"among","degrees":[{"value":"say \"hi\" \\","degree":0.5}]},
        {"column":"Column1stDay","shape":"about","value":"2024-01-05 10:31","tolerance":0.003472222222222222}]}
        """, "topK", "topK")]
    public async Task On_a_file_of_awkward_names_and_cells(string view, string settings, string variable, string shownAt) =>
        await AssertSameRowsAsync(await playground.OpenAsync(Awkward), view, settings, variable, shownAt);

    [Theory]
    [InlineData("""{"text":"portriat photogr","k":10,"weights":{"Title":2.5,"Artist":0},"allWords":true}""")]
    [InlineData("""
        {"text":"red paint","k":8,"facets":["Artist","Year"],"ticked":["Year=..1996","Year=2001.."],"variety":0.7,
        "boost":{"column":"Year","shape":"atLeast","value":"2005","tolerance":9.5},"boostWeight":0.6,
        "capOn":"Artist","cap":1}
        """)]
    [InlineData("""{"text":"red paint","k":8,"inMemory":true,"facets":["Year"],"ticked":["Year between=1995..2003"],"variety":0.7}""")]
    public async Task On_the_artworks(string settings) =>
        await AssertSameRowsAsync(await playground.OpenFileAsync("artworks"), "search", settings, "page", "rows");

    [Fact]
    public async Task On_a_search_for_awkward_text() => await AssertSameRowsAsync(
        await playground.OpenAsync(Awkward),
        "search",
        """
        {"text":"say \"fox\" \\ '); DROP TABLE Rows; -- <script>\u0000\ud83e\udd8a\n\u2028{z} lines","k":3,
        "variety":0.5,"facets":["ADROPTABLERows","Class","Row_2","Row_3","Column1stDay"],"capOn":"Row_3","cap":1,
        "ticked":["ADROPTABLERows=say \"hi\" \\","ADROPTABLERows=two\nlines","Class=x'y","Class={z}"],
        "boost":{"column":"Column1stDay","shape":"atMost","value":"2024-02-01","tolerance":30},"boostWeight":0.5}
        """,
        "page",
        "rows");

    private async Task AssertSameRowsAsync(JsonNode table, string view, string settings, string variable, string shownAt)
    {
        var answer = await playground.AskAsync(table, view, settings);
        Assert.Null(answer["message"]);
        var shown = shownAt.Split('/').Aggregate(answer, (node, step) => int.TryParse(step, out var index) ? node[index] : node[step]).AsArray();

        var run = Compile($$"""
            #nullable enable
            using System; using System.Linq; using System.Threading.Tasks; using Diversify.Linq; using Microsoft.EntityFrameworkCore;
            {{table["model"]}}
            public static class Shown
            {
                public static async Task<int[]> Run(string path)
                {
                    using var db = new RowsDb(new DbContextOptionsBuilder().UseSqlite($"Data Source={path};Pooling=False").UseDiversify().Options);
                    {{(view == "search" ? "await db.Database.EnsureSearchIndexesAsync();" : "")}}
                    {{answer["evidence"]["code"]}}
                    return {{variable}}.Select(x => x{{(view == "explore" ? "" : ".Item")}}.RowNumber).ToArray();
                }
            }
            """);

        Assert.NotEmpty(shown);
        Assert.Equal(await run(playground.DatabaseOf(table)), shown.Select(row => (int)row["id"]));
        Assert.All(answer["evidence"]["statements"].AsArray(), statement => Assert.DoesNotMatch("say|x'+y|DROP TABLE|lines", (string)statement["sql"]));
    }

    private static Func<string, Task<int[]>> Compile(string source)
    {
        using var image = new MemoryStream();
        var result = CSharpCompilation.Create($"Shown{Guid.NewGuid():N}", [CSharpSyntaxTree.ParseText(source)], References, new(OutputKind.DynamicallyLinkedLibrary)).Emit(image);
        Assert.True(result.Success, $"{string.Join("\n", result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error))}\n{source}");
        return Assembly.Load(image.ToArray()).GetType("Shown").GetMethod("Run").CreateDelegate<Func<string, Task<int[]>>>();
    }
}
