using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Diversify.Linq.Roslyn.Tests;

public class NullableOverloadTests
{
    private static readonly string[] Methods = ["IsAbout", "IsAtMost", "IsAtLeast", "IsBetween"];
    private static readonly string[] Numbers = ["int", "long", "float", "double", "decimal"];
    private static readonly string[] Times = ["DateTime", "DateTimeOffset", "DateOnly", "TimeOnly", "TimeSpan"];

    [Fact]
    public Task The_rules_read_constants_that_are_lifted() => Verify.Statements("""
        int? wanted = n;
        a.Area.IsAbout(wanted, {|DIV009:-2|});
        a.Area.IsBetween(wanted, 5m, {|DIV009:-2m|});
        a.Built.IsAtMost((DateTime?)null, TimeSpan.FromDays({|DIV009:-1|}));
        a.Area.IsBetween({|DIV010:9|}, (int?)1, 0);
        a.Area.IsBetween({|DIV010:9|}, (decimal?)1, 0);

        a.Area.IsBetween(9, null, 0);
        a.Area.IsBetween(9, wanted, 0);
        a.Area.IsBetween((int?)9.7, 9.5, 0);
        """);

    /// <summary>The reference is the same compiler, given only the overloads whose targets are not nullable.</summary>
    [Theory]
    [InlineData(LanguageVersion.CSharp10)]
    [InlineData(LanguageVersion.CSharp12)]
    [InlineData(LanguageVersion.CSharp14)]
    public void A_call_that_fits_a_plain_overload_still_binds_to_it(LanguageVersion version)
    {
        string[] numbers = ["1", "1f", "1.0", "1m", "default"];
        string[] times = ["default(DateTime)", "default(DateTimeOffset)", "default"];
        var calls = Calls(["int", "decimal?"], numbers, numbers)
            .Concat(Calls(["DateTime", "DateTime?", "DateTimeOffset", "DateTimeOffset?"], times, ["TimeSpan.Zero", "default"]))
            .ToList();

        var plain = Bind(calls, version, [.. Basic.Reference.Assemblies.Net100.References.All, PlainOverloads()]);
        var bound = calls.Zip(plain, Bind(calls, version, Tooling.References)).Where(call => call.Second is not null).ToList();

        Assert.True(bound.Count > 150, $"Only {bound.Count} calls compile.");
        Assert.All(bound, call => Assert.Equal(call.Second, call.Third));
    }

    [Fact]
    public void Every_nullable_target_binds()
    {
        var calls = Calls(["int", "decimal?"], [.. Numbers.Select(type => $"default({type}?)"), "null"], ["30"], mixed: false)
            .Concat(Times.SelectMany(type => Calls([type, type + "?"], [$"default({type}?)", $"default({type})", "null"], ["TimeSpan.Zero"])))
            .ToList();

        Assert.All(calls.Zip(Bind(calls, LanguageVersion.CSharp14, Tooling.References)), call => Assert.NotNull(call.Second));
    }

    private static IEnumerable<string> Calls(string[] values, string[] targets, string[] tolerances, bool mixed = true) =>
        from value in values
        from method in Methods
        from target in targets
        from high in method != "IsBetween" ? [null] : mixed ? targets : [target]
        from tolerance in tolerances
        select $"default({value}).{method}({target}, {(high is null ? "" : high + ", ")}{tolerance})";

    private static List<string?> Bind(List<string> calls, LanguageVersion version, IEnumerable<MetadataReference> references)
    {
        var fields = calls.Select((call, i) => $"object F{i} = {call};");
        var tree = CSharpSyntaxTree.ParseText($"using System; using Diversify.Linq; class C {{ {string.Concat(fields)} }}", new(version));
        var model = CSharpCompilation.Create("Calls", [tree], references).GetSemanticModel(tree);
        var invocations = tree.GetRoot().DescendantNodes().OfType<InvocationExpressionSyntax>();
        return [.. invocations.Select(call => model.GetSymbolInfo(call).Symbol?.ToDisplayString())];
    }

    private static PortableExecutableReference PlainOverloads()
    {
        static string Overloads(string row, string type, string tolerance, string constraint, int priority) => string.Concat(
            from method in Methods
            from value in new[] { row, row + "?" }
            select $"""
                [System.Runtime.CompilerServices.OverloadResolutionPriority({priority})]
                public static int {method}<{row}>(this {value} v, {type} a, {(method == "IsBetween" ? type + " b," : "")} {tolerance} t)
                    where {row} : struct, {constraint}<{row}> => 0;
                """);
        var source = $$"""
            namespace Diversify.Linq;
            public static class TimeDegrees { {{Overloads("TTime", "TTime", "System.TimeSpan", "System.IComparable", 0)}} }
            public static class NumberDegrees
            {
                {{Overloads("TNumber", "double", "double", "System.Numerics.INumber", 1)}}
                {{Overloads("TNumber", "decimal", "decimal", "System.Numerics.INumber", 0)}}
            }
            """;
        using var image = new MemoryStream();
        var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary);
        var references = Basic.Reference.Assemblies.Net100.References.All;
        Assert.True(CSharpCompilation.Create("Plain", [CSharpSyntaxTree.ParseText(source)], references, options).Emit(image).Success);
        return MetadataReference.CreateFromImage(image.ToArray());
    }
}
