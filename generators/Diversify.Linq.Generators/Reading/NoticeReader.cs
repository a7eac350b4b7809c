using Diversify.Linq.Generators.Model;
using Microsoft.CodeAnalysis.CSharp;

namespace Diversify.Linq.Generators.Reading;

/// <summary>Finds <c>[Obsolete]</c> and <c>[Experimental]</c> on all that generated code may name.</summary>
internal static class NoticeReader
{
    private const string Obsolete = "System.ObsoleteAttribute";
    private const string Experimental = "System.Diagnostics.CodeAnalysis.ExperimentalAttribute";

    public static Notices OfRow(INamedTypeSymbol type, IEnumerable<ITypeParameterSymbol> parameters) =>
        Read(parameters.SelectMany(parameter => parameter.ConstraintTypes).Append(type).SelectMany(PartsOf));

    public static Notices OfPath(IEnumerable<IPropertySymbol> chain) => Read(chain.SelectMany(PartsOf));

    private static Notices Read(IEnumerable<ISymbol?> symbols) =>
        Notices.Merge(symbols.OfType<ISymbol>().SelectMany(NoticesOn));

    private static IEnumerable<Notices> NoticesOn(ISymbol symbol)
    {
        foreach (var attribute in symbol.AttributesNamed(Experimental))
        {
            var id = attribute.ConstructorArguments is [{ Value: string given }] ? given : null;
            yield return new Notices(new(FitsAPragma(id) ? [id!] : []), NeedsObsoleteScope: false);
        }

        foreach (var attribute in symbol.AttributesNamed(Obsolete))
        {
            var id = attribute.Value("DiagnosticId") as string;
            var isError = attribute.ConstructorArguments is [_, { Value: true }];
            yield return new Notices(new(FitsAPragma(id) ? [id!] : []), isError || (id is not null && !FitsAPragma(id)));
        }
    }

    private static bool FitsAPragma(string? id) =>
        SyntaxFacts.IsValidIdentifier(id) && SyntaxFacts.GetPreprocessorKeywordKind(id) == SyntaxKind.None;

    private static IEnumerable<ISymbol?> PartsOf(IPropertySymbol property)
    {
        // A term names an enum's members.
        var members = property.Type.NotNullable() is { TypeKind: TypeKind.Enum } choices ? choices.GetMembers() : [];
        var overridden = property.OverriddenProperty is { } earlier ? PartsOf(earlier) : [];
        return
        [
            property, property.GetMethod, .. overridden, .. members,
            .. PartsOf(property.ContainingType), .. PartsOf(property.Type),
        ];
    }

    private static IEnumerable<ISymbol?> PartsOf(ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => PartsOf(array.ElementType),
        INamedTypeSymbol named =>
        [
            named, named.ContainingModule, named.ContainingAssembly,
            .. PartsOf(named.ContainingType), .. named.TypeArguments.SelectMany(PartsOf),
        ],
        _ => [],
    };
}
