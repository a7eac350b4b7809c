using Diversify.Linq.Generators.Reading;

namespace Diversify.Linq.Analyzers.Annotations;

/// <summary><c>[Searchable]</c> in a type that no <c>[Diversifiable]</c> type is, derives from or owns.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SearchableIgnored : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.SearchableIgnored];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterCompilationStartAction(start =>
        {
            var read = new Lazy<HashSet<ISymbol>>(() => TypesRead(start.Compilation));
            start.RegisterSymbolAction(property => Analyze(property, read), SymbolKind.Property);
        });
    }

    private static void Analyze(SymbolAnalysisContext context, Lazy<HashSet<ISymbol>> read)
    {
        var (property, type) = (context.Symbol, context.Symbol.ContainingType);

        // An abstract class may be there for the types of another project.
        if (property.AttributesNamed(Attributes.Searchable).FirstOrDefault()?.ApplicationSyntaxReference is { } mark
            && type is not { IsAbstract: true, TypeKind: TypeKind.Class, DeclaredAccessibility: Accessibility.Public }
            && !type.IsDiversifiable()
            && !read.Value.Contains(type))
        {
            var remedy = type.TypeKind == TypeKind.Interface
                ? "Mark the property in the class that implements it"
                : $"Mark '{type.Name}' [Diversifiable]";
            var place = mark.GetSyntax(context.CancellationToken).GetLocation();
            context.ReportDiagnostic(Rules.SearchableIgnored.At(place, property.Name, remedy));
        }
    }

    private static HashSet<ISymbol> TypesRead(Compilation compilation)
    {
        var read = new HashSet<ISymbol>(SymbolEqualityComparer.Default);
        foreach (var type in TypesIn(compilation.Assembly.GlobalNamespace))
        {
            if (type.AttributesNamed(Attributes.Diversifiable).FirstOrDefault() is { } marker)
            {
                var reader = new FieldReader(type, compilation);
                reader.Read(RowTypeReader.Read(type).Type, marker);
                read.UnionWith(reader.Owners.SelectMany(Types.AndBaseTypes).Select(level => level.OriginalDefinition));
            }
        }

        return read;
    }

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceSymbol space) =>
        RowTypeReader.TypesIn(space).Concat(space.GetNamespaceMembers().SelectMany(TypesIn));
}
