using Diversify.Linq.Generators;
using Microsoft.CodeAnalysis.CSharp;

namespace Diversify.Linq.Roslyn.Tests;

/// <summary>What is obsolete or experimental raises nothing in the generated file, which still works.</summary>
public class NoticeTests
{
    private const string Experimental = """System.Diagnostics.CodeAnalysis.Experimental("NEW001")""";
    private const string Marks = """Similar(Tolerance = 4), Term("Big", From = 4, Tolerance = 4)""";
    private const string Size = $"[{Marks}] public int Size {{ get; set; }} = 1;";
    private const string Mode = """[Similar, Term("Big", Values = [Mode.Old, Mode.New], Degrees = [0.25, 1])] public Mode Mode { get; set; }""";

    // NOTICE stands for the attribute. Each shape names the type to try.
    private static readonly (string Row, string Types)[] Shapes =
    [
        ("Row", $"[Diversifiable, NOTICE] public class Row {{ {Size} }}"),
        ("Row<int>", $"[Diversifiable, NOTICE] public class Row<T> {{ {Size} }}"),
        ("Row<int>", $"[Diversifiable] public class Row<T> {{ [NOTICE] {Size} }}"),
        ("Outer.Row", $"[NOTICE] public class Outer {{ [Diversifiable] public class Row {{ {Size} }} }}"),
        ("Row", $"[Diversifiable] public class Row {{ [NOTICE] {Size} }}"),
        ("Row", $"[Diversifiable] public class Row {{ [{Marks}] public int Size {{ [NOTICE] get => 1; }} }}"),
        ("Row", $"public class Base {{ [NOTICE] {Size} }} [Diversifiable] public class Row : Base;"),
        ("Row", $"[NOTICE] public class Base {{ {Size} }} [Diversifiable, Obsolete] public class Row : Base;"),
        ("Row", $"public enum Mode {{ [NOTICE] Old, New }} [Diversifiable, Obsolete] public class Row {{ {Mode} }}"),
        ("Row", $"[NOTICE] public enum Mode {{ Old, New }} [Diversifiable, Obsolete] public class Row {{ {Mode} }}"),
        ("Row<Part>", $"[NOTICE] public class Part; [Diversifiable, Obsolete] public class Row<T> where T : Part {{ {Size} }}"),
        ("Row", $$"""
            public class Base { [NOTICE] public virtual int Size => 0; }
            [Diversifiable] public class Row : Base { [{{Marks}}] public override int Size => 1; }
            """),
        ("Row", $$"""
            public class Part { [NOTICE] {{Size}} }
            [Diversifiable] public class Row { [Similar, Term("Big", Member = "Size", From = 4, Tolerance = 4)] public Part Part { get; } = new(); }
            """),
    ];

    [Theory]
    [InlineData(Experimental)]
    [InlineData("""Obsolete("Old.", DiagnosticId = "OLD001")""")]
    [InlineData("""Obsolete("Old.", DiagnosticId = "OLD-1")""")]
    [InlineData("""Obsolete("Old.", error: true)""")]
    [InlineData("""Obsolete("Old.", error: true, DiagnosticId = "OLD001")""")]
    public async Task On_types_properties_and_enum_members(string notice)
    {
        var files = Shapes.Select((shape, i) => $$"""
            #pragma warning disable NEW001, CS0672
            namespace Case{{i}};
            {{shape.Types.Replace("NOTICE", notice)}}
            [Obsolete]
            static class Use
            {
                public static double Run() => new[] { new {{shape.Row}}() }.AsQueryable().Nearest(new()).Single().Score
                    + new[] { new {{shape.Row}}() }.AsQueryable().Fuzzy(row => row.IsBig()).Single().Score
                    + new {{shape.Row}}().IsBig().Value;
            }
            """);
        var runs = string.Join(", ", Shapes.Select((_, i) => $"Case{i}.Use.Run()"));
        var build = new Build([.. files, $"[Obsolete] public static class Program {{ public static double[] Run() => [{runs}]; }}"]);

        Assert.Empty(await build.DiagnosticsAsync());
        Assert.All((double[])build.Run(), sum => Assert.Equal(1 + 0.25 + 0.25, sum));
    }

    [Theory]
    [InlineData("assembly")]
    [InlineData("module")]
    public void On_another_assembly(string target)
    {
        var library = new Build($"[{target}: {Experimental}] public enum Mode {{ Old, New }} public class Base {{ {Size} }}");
        var input = new Build($$"""
            #pragma warning disable NEW001
            [Diversifiable] class Derived : Base;
            [Diversifiable] class Row { {{Mode}} }
            """).Input.AddReferences(library.Output.ToMetadataReference());

        CSharpGeneratorDriver
            .Create([new DiversifiableGenerator().AsSourceGenerator()], parseOptions: Tooling.ParseOptions)
            .RunGeneratorsAndUpdateCompilation(input, out var output, out _);

        Assert.Equal(input.SyntaxTrees.Count() + 2, output.SyntaxTrees.Count());
        Assert.DoesNotContain(output.GetDiagnostics(), diagnostic => diagnostic.Severity > DiagnosticSeverity.Hidden);
    }
}
