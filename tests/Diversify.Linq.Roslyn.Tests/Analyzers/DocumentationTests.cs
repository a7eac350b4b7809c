using System.Text.RegularExpressions;

namespace Diversify.Linq.Roslyn.Tests;

/// <summary>Compiles and runs the before and after of each rule in docs/diagnostics.md.</summary>
public class DocumentationTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs/diagnostics.md"));

    private static readonly Dictionary<string, DiagnosticDescriptor> Rules =
        Tooling.Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics).Distinct().ToDictionary(rule => rule.Id);

    public static TheoryData<string> RuleIds => [.. Rules.Keys.Order()];

    [Theory, MemberData(nameof(RuleIds))]
    public async Task Before_breaks_the_rule_and_an_error_is_also_refused_at_run_time(string id)
    {
        var before = new Build(Verify.Model, Program(Example(id, without: '+')));

        Assert.Equal(id, Assert.Single(await before.DiagnosticsAsync()).Id);
        var refusal = Record.Exception(() => before.Run());

        // EF Core ignores a misplaced operator in silence.
        if (Rules[id].DefaultSeverity == DiagnosticSeverity.Error && id is not "DIV015")
        {
            Assert.True(refusal is ArgumentException or InvalidOperationException or NotSupportedException, $"{refusal}");
        }
        else
        {
            Assert.Null(refusal);
        }
    }

    [Fact]
    public async Task Every_after_is_clean_and_runs()
    {
        var after = new Build(Verify.Model, Program([.. Rules.Keys.Select(id => Example(id, without: '-'))]));

        Assert.Empty(await after.DiagnosticsAsync());
        Assert.Equal(Rules.Count, after.Run());
    }

    [Fact]
    public void The_index_agrees_with_the_rules_which_have_no_link_without_an_address() => Assert.All(Rules.Values, rule =>
    {
        var anchor = $"#{rule.Id.ToLowerInvariant()}";
        var hasFix = Tooling.Fixes.Any(fix => fix.FixableDiagnosticIds.Contains(rule.Id));
        Assert.Empty(rule.HelpLinkUri);
        Assert.Contains($"| [{rule.Id}]({anchor}) | {rule.DefaultSeverity} | {rule.Title} | {(hasFix ? "yes" : "no")} |", Page);
    });

    private static string Example(string id, char without)
    {
        var diff = Regex.Match(Page, $"^## {id}\n.*?```diff\n(.*?)\n```", RegexOptions.Singleline | RegexOptions.Multiline).Groups[1].Value;
        return string.Join('\n', diff.Split('\n').Where(line => !line.StartsWith(without)).Select(line => line[1..]));
    }

    /// <summary>Runs each example. It is a query, or a type <c>Car</c> whose similarity and terms are then used.</summary>
    private static string Program(params string[] examples) => $$"""
        public static class Program
        {
            public static int Run()
            {
                Home[] rows = [new() { Price = 1 }, new() { Price = 2 }, new() { Price = 3 }];
                {{string.Concat(examples.Select((_, i) => $"Example{i}.Use.Run(rows.AsQueryable(), new[] {{ new Photo() }}.AsQueryable(), rows[0], rows[1], rows[2]);"))}}
                return {{examples.Length}};
            }

            public static void UseCar<T>(string space) where T : new()
            {
                new[] { new T() }.AsQueryable().Nearest(new T()).ToList();
                foreach (var term in Type.GetType(space + ".CarFuzzyTerms")?.GetMethods().Where(method => method.IsStatic) ?? [])
                {
                    term.Invoke(null, System.Reflection.BindingFlags.DoNotWrapExceptions, null, [new T()], null);
                }
            }
        }
        {{string.Concat(examples.Select((example, i) => example.Contains("[Diversifiable]")
            ? $"namespace Example{i} {{ {example}\n {Use($"Program.UseCar<Car>(\"Example{i}\")")} }}"
            : $"namespace Example{i} {{ {Use($"({example}).ToList()")} }}"))}}
        """;

    private static string Use(string expression) =>
        $"static class Use {{ public static void Run(IQueryable<Home> homes, IQueryable<Photo> photos, Home a, Home b, Home c) => {expression}; }}";
}
