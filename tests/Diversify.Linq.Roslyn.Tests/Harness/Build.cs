using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using Diversify.Linq.Generators;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Diversify.Linq.Roslyn.Tests;

/// <summary>Compiles source with the generator, as a project with nullable references and XML comments would, and runs it.</summary>
public sealed class Build
{
    private readonly ImmutableArray<Diagnostic> _generatorDiagnostics;

    public Build(params string[] sources)
    {
        Input = CSharpCompilation.Create(
            $"Application{Guid.NewGuid():N}",
            sources.Append(Tooling.Usings).Select((source, i) => CSharpSyntaxTree.ParseText(source, Tooling.ParseOptions, $"Source{i}.cs")),
            Tooling.References,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999));
        Driver = CSharpGeneratorDriver
            .Create([new DiversifiableGenerator().AsSourceGenerator()], parseOptions: Tooling.ParseOptions, driverOptions: new(default, trackIncrementalGeneratorSteps: true))
            .RunGeneratorsAndUpdateCompilation(Input, out var output, out _generatorDiagnostics);
        Output = output;
    }

    public Compilation Input { get; }

    public Compilation Output { get; }

    public GeneratorDriver Driver { get; }

    public string Generated => string.Concat(Driver.GetRunResult().GeneratedTrees);

    /// <summary>All that the compiler, the generator and the analyzers say, except that the test's own source lacks XML comments.</summary>
    public async Task<List<Diagnostic>> DiagnosticsAsync() =>
    [
        .. (await Output.WithAnalyzers(Tooling.Analyzers).GetAllDiagnosticsAsync()).Concat(_generatorDiagnostics)
            .Where(diagnostic => diagnostic.Severity > DiagnosticSeverity.Hidden && !(diagnostic.Id == "CS1591" && Input.ContainsSyntaxTree(diagnostic.Location.SourceTree))),
    ];

    /// <summary>Calls <c>Program.Run</c>.</summary>
    public object Run(params object[] arguments)
    {
        using var image = new MemoryStream();
        var result = Output.Emit(image);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)));
        image.Position = 0;
        return new AssemblyLoadContext(name: null).LoadFromStream(image).GetType("Program").GetMethod("Run")
            .Invoke(obj: null, BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);
    }
}
