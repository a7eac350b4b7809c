namespace Diversify.Linq.Roslyn.Tests;

/// <summary>Code that breaks an error rule is refused when it runs, so suppressing the rule never gives a wrong answer.</summary>
public class RefusalTests
{
    private const string Kind = "[Similar] public string? Kind { get; set; }";
    private const string Nearest = "new[] { new Car() }.AsQueryable().Nearest(new Car()).ToList()";
    private const string Cheap = "new[] { new Car() }.AsQueryable().Fuzzy(car => car.IsCheap()).ToList()";
    private const string Search = """new[] { new Car() }.AsQueryable().Search("red").ToList()""";
    private const string Fused = "homes.Nearest(a).Take(5).Fuse(homes.ByExample([a, a]).Take(5))";
    private const string Name = "[Searchable] public string? Name { get; set; }";
    private const string Base = $"[Diversifiable] public class Vehicle {{ {Kind} }}";

    private static readonly Offence[] Offences =
    [
        new("DIV001", "k must", "homes.Nearest(a).Diversify(0).ToList()"),
        new("DIV001", "k must", "homes.Nearest(a).ToList().Diversify(0)"),
        new("DIV001", "k must", "homes.Nearest(a).ScatteredOn(h => h.Area, 0).ToList()"),
        new("DIV001", "extraMisses", "homes.Relax(h => h.Area > 1, 1, extraMisses: -1).ToList()"),
        new("DIV001", "iterations", "Strategy.Gne(iterations: 0)"),
        new("DIV001", "window", "Strategy.Ssd(window: 0)"),
        new("DIV002", "diversity", "Strategy.Ssd(2)"),
        new("DIV002", "diversity", "Strategy.Representative(-1)"),
        new("DIV001", "limit", "Strategy.Mmr().WithCandidateLimit(0)"),
        new("DIV001", "count", "homes.Nearest(a).AtMostPer(h => h.Area, 0)"),
        new("DIV001", "rankConstant", "homes.Nearest(a).Take(5).Fuse(homes.Nearest(a).Take(5), rankConstant: -1)"),
        new("DIV002", "weight", "homes.Nearest(a).Boost(h => h.Area > 1, weight: 2)"),
        new("DIV002", "weight", "homes.Nearest(a).Take(5).Fuse(homes.Nearest(a).Take(5), weight: -1)"),
        new("DIV002", "alpha", "homes.Fuzzy(h => h.Area.IsAbout(1, 2), 30).ToList()"),
        new("DIV002", "alpha", """Vocabulary.For<Home>().Term("big", h => h.Area.IsAtLeast(2, 1), alpha: 50)"""),
        new("DIV002", "maxLoss", "homes.Nearest(a).ScatteredOn(h => h.Area, 2, maxLoss: 2).ToList()"),
        new("DIV002", "diversity", "homes.Relax(h => h.Area > 1, 3, diversity: 2).ToList()"),
        new("DIV002", "minDistance", "Strategy.Motley(10)"),
        new("DIV002", "eta", "Strategy.CoverExamples(80)"),
        new("DIV002", "Degrees", Cheap, Car("""Term("Cheap", Values = [1], Degrees = [30])""")),
        new("DIV003", "fill: false", "homes.ByExample([a, a]).Diversify(1, Strategy.CoverExamples(fill: false)).ToList()"),
        new(
            "DIV003",
            "fill: false",
            "homes.ByExample([a, a]).Boost(h => true).Diversify(1, Strategy.CoverExamples(fill: false)).ToList()"),
        new("DIV008", "ByExample", $"{Fused}.Diversify(1, Strategy.CoverExamples()).ToList()"),
        new("DIV008", "ByExample", "homes.Nearest(a).Diversify(1, Strategy.CoverExamples()).ToList()"),
        new("DIV008", "ByExample", "new List<Scored<Home>>().Diversify(1, Strategy.CoverExamples())"),
        new("DIV009", "tolerance", "homes.Fuzzy(h => h.Area.IsAbout(1, -2)).ToList()"),
        new("DIV009", "tolerance", "a.Area.IsAbout((int?)null, -2)"),
        new("DIV009", "tolerance", "a.Built.IsAtMost((DateTime?)null, TimeSpan.FromDays(-1))"),
        new("DIV009", "toleranceKm", "Similarity.For<Home>().Place(h => h.Area, h => h.Price, -1)"),
        new("DIV009", "withinKm", "homes.Fuzzy(h => Degree.Near(h.Latitude, h.Longitude, 0, 0, -1, 1))"),
        new("DIV009", "toleranceKm", "Degree.Near(0, 0, null, null, 1, -1)"),
        new("DIV009", "Tolerance", Nearest, Car("Similar(Tolerance = -1)")),
        new("DIV010", "low", "homes.Fuzzy(h => h.Area.IsBetween(9, 1, 0)).ToList()"),
        new("DIV010", "low", "a.Area.IsBetween((int?)9, 1, 0)"),
        new("DIV010", "Order them", "FuzzySet.Trapezoid(4, 3, 2, 1)"),
        new("DIV010", "edges", "Vocabulary.For<Home>().Ranges(h => h.Price, [2, 1])"),
        new("DIV010", "edges", "Vocabulary.For<Home>().Ranges(h => h.Price, [1, 1])"),
        new("DIV010", "Swap", Cheap, Car("""Term("Cheap", From = 9, To = 1)""")),
        new("DIV011", "similarity", "new[] { new Photo() }.AsQueryable().Nearest(new Photo()).ToList()"),
        new("DIV011", "similarity", "new List<Scored<Photo>>().Diversify(1)"),
        new(
            "DIV011",
            "similarity",
            """new[] { new Car() }.AsQueryable().Search("red").Diversify(1).ToList()""",
            $"[Diversifiable] public class Car {{ {Name} }}"),
        new(
            "DIV011",
            "similarity",
            """
            new[] { new Photo() }.AsQueryable().RankBy(p => 1).Fuse(
                new[] { new Photo() }.AsQueryable().Nearest(new Photo(), 0, Similarity.For<Photo>().Category(p => p.Subject)))
                .Diversify(1).ToList()
            """),
        new("DIV012", "selecting", "homes.Nearest(a).Diversify(2).ScatteredOn(h => h.Area, 1).ToList()"),
        new("DIV013", "ranking", "homes.Nearest(a).Select(s => s.Item).RankBy(h => h.Area).ToList()"),
        new("DIV013", "ranking", "homes.Relax(h => h.Area > 1, 3).Select(r => r.Item).Nearest(a).ToList()"),
        new("DIV013", "ranking", """homes.Nearest(a).Select(s => s.Item).Search("red").ToList()"""),
        new("DIV013", "ranking", $"{Fused}.Select(s => s.Item).RankBy(h => h.Area).ToList()"),
        new("DIV017", "Tolerance", Nearest, Car("Similar")),
        new("DIV017", "Tolerance", Cheap, Car("""Term("Cheap", About = 1)""")),
        new("DIV018", "weight", "Similarity.For<Home>().Category(h => h.Area, weight: 0)"),
        new("DIV018", "Weight", Nearest, Car("Similar(Tolerance = 1, Weight = 0)")),
        new("DIV018", "weight", "TextSearch.For<Home>().Field(h => h.Neighborhood, weight: 0)"),
        new("DIV018", "Weight", Search, Car("Searchable(Weight = -1)")),
        new("DIV019", "only strings", Search, Car("Searchable")),
        new("DIV019", "cannot read", Search, Car("Obsolete", """[Searchable] public static string Name => "";""")),
        new("DIV019", "Text", Nearest, Car("Similar(SimilarityKind.Text)")),
        new("DIV019", "Topic", Nearest, Car("Similar(SimilarityKind.Topic)")),
        new("DIV020", "mid-priced", Nearest, Car("""Term("mid-priced", To = 1)""", Kind)),
        new("DIV020", "mid-priced", Cheap, Car("""Term("mid-priced", To = 1), Term("Cheap", To = 1)""")),
        new("DIV021", "Rename", Cheap, Car("""Term("Cheap", To = 1), Term("Cheap", To = 2)""")),
        new("DIV021", "hide", Nearest, Car("""Term("Cheap", To = 1)""", $"{Kind} public bool IsCheap() => true;")),
        new("DIV022", "taken", Nearest, $"{Base} [Diversifiable] public class Car : Vehicle; class CarSimilarity;"),
        new("DIV022", "cannot see", Nearest, $"{Base} [Diversifiable] file class Car : Vehicle;"),
        new(
            "DIV022",
            "cannot see",
            """new[] { new Car<int>() }.AsQueryable().Relax(car => car.Kind == "", 1).ToList()""",
            $"static partial class Use {{ [Diversifiable] private class Car<T> {{ {Kind} }} }}"),
        new("DIV022", "taken", Search, $"[Diversifiable] public class Car {{ {Name} }} class CarTextSearch;"),
        new("DIV022", "cannot see", Search, $"[Diversifiable] file class Car {{ {Name} }}"),
        new("DIV023", "twice", Search, $"[Diversifiable] public class Car {{ [Searchable] {Name} }}"),
        new("DIV023", "Give From", Cheap, Car("""Term("Cheap")""")),
        new("DIV024", "no effect", Nearest, Car("Similar(Tolerance = 1, Unit = TimeUnit.Days)")),
        new("DIV026", "no fields", Search, $"public class Car {{ {Name} }}"),
        new("DIV026", "no fields", """new[] { new Photo() }.AsQueryable().SuggestAsync("red")"""),
        new("DIV026", "empty", """homes.Search("red", TextSearch.For<Home>())"""),
        new("DIV028", "targetLatitude", "homes.Fuzzy(h => Degree.Near(h.Latitude, h.Longitude, 91, 0, 1, 1))"),
        new("DIV028", "targetLongitude", "Degree.Near(0, 0, null, -361, 1, 1)"),
        new("DIV030", "undo", "homes.Nearest(a).Diversify(2).Boost(h => h.Area > 1)"),
        new("DIV030", "undo", "homes.Nearest(a).Diversify(2).Fuse(homes.Nearest(a).Take(5))"),
        new("DIV030", "undo", "homes.Nearest(a).ScatteredOn(h => h.Area, 2).AtMostPer(h => h.Area, 1)"),
    ];

    [Fact]
    public void Every_error_rule_is_tried()
    {
        var errors = Tooling.Analyzers
            .SelectMany(analyzer => analyzer.SupportedDiagnostics)
            .Where(rule => rule.DefaultSeverity == DiagnosticSeverity.Error)
            .Select(rule => rule.Id);

        // EF Core drops a misplaced operator before any other provider sees it, which ForeignProviderTests shows.
        Assert.Equal(errors.Except(["DIV015"]).Order(), Offences.Select(offence => offence.Rule).Distinct());
    }

    [Fact]
    public async Task Each_offence_is_reported_and_when_suppressed_is_refused_with_its_reason()
    {
        var reported = Compile(suppress: false);
        var diagnostics = (await reported.DiagnosticsAsync()).ToLookup(diagnostic => diagnostic.Location.SourceTree);
        Assert.All(Offences.Zip(reported.Input.SyntaxTrees), pair =>
            Assert.Contains(pair.First.Rule, diagnostics[pair.Second].Select(diagnostic => diagnostic.Id)));

        var suppressed = Compile(suppress: true);
        Assert.DoesNotContain(await suppressed.DiagnosticsAsync(), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        Assert.All(Offences.Zip((Func<object>[])suppressed.Run()), pair =>
        {
            var refusal = Record.Exception(pair.Second);
            Assert.True(refusal is ArgumentException or InvalidOperationException or NotSupportedException, $"Got: {refusal}");
            Assert.Contains(pair.First.Reason, refusal.Message);
        });
    }

    private static string Car(string attributes, string members = "") =>
        $"[Diversifiable] public class Car {{ [{attributes}] public int Price {{ get; set; }} {members} }}";

    private static Build Compile(bool suppress)
    {
        var files = Offences.Select((offence, i) => $$"""
            {{(suppress ? $"#pragma warning disable {offence.Rule}" : "")}}
            namespace Case{{i}};
            {{offence.Types}}
            static partial class Use { public static object Run(IQueryable<Home> homes, Home a) => {{offence.Code}}; }
            """);
        var runs = Offences.Select((_, i) => $"() => Case{i}.Use.Run(new[] {{ new Home() }}.AsQueryable(), new Home())");
        var program = $"public static class Program {{ public static Func<object>[] Run() => [{string.Join(", ", runs)}]; }}";
        return new Build([.. files, Verify.Model, program]);
    }

    private sealed record Offence(string Rule, string Reason, string Code, string Types = "");
}
