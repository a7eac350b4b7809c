using Diversify.Linq.Generators.Model;

namespace Diversify.Linq.Generators.Reading;

/// <summary>Works out how generated code, which sits beside a type in its namespace, can name it.</summary>
internal static class RowTypeReader
{
    /// <summary>The generator's name in the <c>[GeneratedCode]</c> attribute of its classes.</summary>
    public const string Tool = "Diversify.Linq";

    /// <summary>The type's description, and the reason if no code can be generated for it.</summary>
    public static (RowType Type, string? Obstacle) Read(INamedTypeSymbol type)
    {
        var parameters = TypeParameters(type);
        var rivals = type.ContainingType is null ? [] : Rivals(type);
        var row = new RowType(
            type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
            rivals.Any(rival => rival.Name == type.Name) ? LongName(type) : type.Name,
            type.Code(),
            parameters.Count == 0 ? type.Code() : type.ConstructUnboundGenericType().Code(),
            Literal.Identifier(char.ToLowerInvariant(type.Name.FirstOrDefault()) + string.Concat(type.Name.Skip(1))),
            new(parameters.Select(parameter => Literal.Identifier(parameter.Name))),
            string.Concat(parameters.Select(ConstraintsOf)),
            Nesting(type).All(level => level.DeclaredAccessibility == Accessibility.Public),
            type.IsReferenceType,
            NoticeReader.OfRow(type, parameters));
        return (row, ObstacleTo(type, row, rivals));
    }

    /// <summary>The type's <c>FullName</c> at run time.</summary>
    public static string RuntimeName(INamedTypeSymbol type)
    {
        var space = type.ContainingNamespace;
        var prefix = space.IsGlobalNamespace ? "" : space.ToDisplayString().Replace("@", "") + ".";
        return prefix + string.Join("+", Nesting(type).Select(level => level.MetadataName));
    }

    /// <summary>Only a type with <c>[Searchable]</c> values needs this name, so other code may have it.</summary>
    public static string? ObstacleToSearch(INamedTypeSymbol type, RowType row) =>
        type.ContainingNamespace.GetTypeMembers(row.TextSearchClass, row.TypeParameters.Count).All(IsGenerated)
            ? null
            : Taken(row.TextSearchClass, type);

    public static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container) =>
        container.GetTypeMembers().SelectMany(type => TypesIn(type).Prepend(type));

    private static string Taken(string name, INamedTypeSymbol type) =>
        $"The name {name}, which is generated for '{type.Name}', is taken in its namespace. Rename one of the types.";

    private static string? ObstacleTo(INamedTypeSymbol type, RowType row, List<INamedTypeSymbol> rivals)
    {
        if (Nesting(type).Any(level => level.IsFileLocal || level.DeclaredAccessibility is Accessibility.Private or Accessibility.Protected or Accessibility.ProtectedAndInternal))
        {
            return $"Generated code cannot see '{type.Name}'. Make it, and the types around it, public or internal.";
        }

        if (type.IsStatic || type.IsRefLikeType || type.TypeKind is not (TypeKind.Class or TypeKind.Struct) || type.Name.Length == 0)
        {
            return $"'{type.Name}' cannot be a row of a query. Mark an ordinary class, record or struct.";
        }

        if (row.TypeParameters.Distinct().Count() < row.TypeParameters.Count)
        {
            return $"'{type.Name}' repeats a type parameter of the type around it. Rename one of them.";
        }

        var taken = type.ContainingNamespace.GetTypeMembers(row.SimilarityClass, row.TypeParameters.Count).Concat(type.ContainingNamespace.GetTypeMembers(row.TermsClass, 0))
            .FirstOrDefault(other => !IsGenerated(other))?.Name;
        return taken is not null || (row.Stem != type.Name && rivals.Any(rival => rival.Name == row.Stem || LongName(rival) == row.Stem))
            ? Taken(taken ?? row.SimilarityClass, type)
            : null;
    }

    private static bool IsGenerated(INamedTypeSymbol type) =>
        type.AttributesNamed("System.CodeDom.Compiler.GeneratedCodeAttribute").Any(attribute => attribute.ConstructorArguments is [{ Value: Tool }, _]);

    /// <summary>The other marked types whose generated classes share the namespace and the number of type parameters.</summary>
    private static List<INamedTypeSymbol> Rivals(INamedTypeSymbol type) =>
    [
        .. TypesIn(type.ContainingNamespace)
            .Where(other => other.IsDiversifiable() && !SymbolEqualityComparer.Default.Equals(other, type) && TypeParameters(other).Count == TypeParameters(type).Count),
    ];

    private static IEnumerable<INamedTypeSymbol> Nesting(INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? Nesting(outer).Append(type) : [type];

    private static string LongName(INamedTypeSymbol type) => string.Concat(Nesting(type).Select(level => level.Name));

    private static List<ITypeParameterSymbol> TypeParameters(INamedTypeSymbol type) => [.. Nesting(type).SelectMany(level => level.TypeParameters)];

    private static string ConstraintsOf(ITypeParameterSymbol parameter)
    {
        var primary = parameter switch
        {
            { HasUnmanagedTypeConstraint: true } => "unmanaged",
            { HasValueTypeConstraint: true } => "struct",
            { HasReferenceTypeConstraint: true } => parameter.ReferenceTypeConstraintNullableAnnotation == NullableAnnotation.Annotated ? "class?" : "class",
            { HasNotNullConstraint: true } => "notnull",
            _ => null,
        };
        string?[] constraints = [primary, .. parameter.ConstraintTypes.Select(Types.Code), parameter.HasConstructorConstraint ? "new()" : null];
        return constraints.Any(constraint => constraint is not null) ? $" where {Literal.Identifier(parameter.Name)} : {string.Join(", ", constraints.OfType<string>())}" : "";
    }
}
