using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;

namespace Diversify.Linq.Roslyn.Tests;

/// <summary>Runs every analyzer on marked-up source, so each unmarked line also shows that all rules stay quiet on it.</summary>
public static class Verify
{
    public const string Model = """
        [Diversifiable]
        public class Home
        {
            [Similar(Tolerance = 150_000)] public int Price { get; set; }
            public int Area { get; set; }
            [Searchable] public string Neighborhood { get; set; } = "";
            public DateTime Built { get; set; }
            public double Latitude { get; set; }
            public double Longitude { get; set; }
            public List<Photo> Photos { get; set; } = [];
        }

        public class Condo : Home;

        public class Photo
        {
            public string Subject { get; set; } = "";
            public Home? Home { get; set; }
        }
        """;

    /// <summary>Statements in a method that has <c>homes</c>, <c>photos</c>, and the homes <c>a</c>, <c>b</c> and <c>c</c>.</summary>
    public static string InMethod(string statements) => $$"""
        #nullable enable
        public static class Program
        {
            public static void Run(IQueryable<Home> homes, IQueryable<Photo> photos, IQueryable<Scored<Home>> ranked, Home a, Home b, Home c, int n)
            {
        {{statements}}
            }
        }

        {{Model}}
        """;

    public static Task Statements(string markup) => Source(InMethod(markup));

    public static Task Source(string markup) => Run(new AnalyzerTest { TestCode = markup });

    /// <summary>Checks the fixes one at a time, and with Fix All.</summary>
    public static Task Fix(string markup, string expected, string usings = Tooling.Usings) => Run(usings: usings, test: new FixTest
    {
        TestCode = markup,
        FixedCode = expected,
        FixedState = { MarkupHandling = MarkupMode.Allow },
        NumberOfIncrementalIterations = -20,
        NumberOfFixAllIterations = -20,
        CodeFixTestBehaviors = CodeFixTestBehaviors.SkipFixAllInDocumentCheck | CodeFixTestBehaviors.SkipFixAllInProjectCheck,
    });

    public static Task FixStatements(string markup, string expected) => Fix(InMethod(markup), InMethod(expected));

    /// <summary>Gives a test the references that are already loaded, so that it downloads none.</summary>
    public static Task Run(AnalyzerTest<DefaultVerifier> test, string usings = Tooling.Usings)
    {
        test.ReferenceAssemblies = new ReferenceAssemblies("net10.0");
        test.TestState.AdditionalReferences.AddRange(Tooling.References);
        test.TestState.Sources.Add(("Usings.cs", usings));
        (test as FixTest)?.FixedState.Sources.Add(("Usings.cs", usings));
        test.MarkupOptions = MarkupOptions.UseFirstDescriptor;
        test.TestBehaviors |= TestBehaviors.SkipGeneratedCodeCheck | TestBehaviors.SkipSuppressionCheck;
        return test.RunAsync(TestContext.Current.CancellationToken);
    }

    private sealed class AnalyzerTest : CSharpAnalyzerTest<EmptyDiagnosticAnalyzer, DefaultVerifier>
    {
        protected override IEnumerable<DiagnosticAnalyzer> GetDiagnosticAnalyzers() => Tooling.Analyzers;
    }

    private sealed class FixTest : CSharpCodeFixTest<EmptyDiagnosticAnalyzer, EmptyCodeFixProvider, DefaultVerifier>
    {
        protected override IEnumerable<DiagnosticAnalyzer> GetDiagnosticAnalyzers() => Tooling.Analyzers;

        protected override IEnumerable<CodeFixProvider> GetCodeFixProviders() => Tooling.Fixes;
    }
}
