using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Model;

/// <summary>The paths that a declaration of an index names. An annotation holds them, which migrations' snapshots store.</summary>
/// <param name="Annotation">Its name.</param>
/// <param name="Method">The call that declares them.</param>
internal sealed record DeclaredPaths(string Annotation, string Method)
{
    public static DeclaredPaths Text { get; } = new("Diversify:TextIndex", "HasTextIndex");

    public static DeclaredPaths MemoryColumns { get; } = new("Diversify:MemoryIndex", "HasMemoryIndex");

    public static DeclaredPaths MemoryText { get; } = new("Diversify:MemoryIndex:Text", "HasMemoryIndex");

    public static DeclaredPaths[] All => [Text, MemoryColumns, MemoryText];

    /// <summary>The paths in a lambda such as <c>p =&gt; new { p.Name, Brand = p.Brand.Name }</c>.</summary>
    /// <param name="properties">The lambda.</param>
    /// <param name="areTexts">Whether each must be a string or a collection of them.</param>
    /// <param name="name">The argument that it was given as.</param>
    public static List<string> Read(LambdaExpression properties, bool areTexts, string name)
    {
        var row = properties.Parameters[0];
        IEnumerable<Expression> values = properties.Body.Unwrapped() is NewExpression { Arguments: [_, ..] members }
            ? members
            : [properties.Body.Unwrapped()];
        return [.. values.Select(value => (!areTexts || value.Type == typeof(string) || value.Type.IsAssignableTo(typeof(IEnumerable<string>)))
            && FieldPath.Of(value, row, takesVariables: false) is { } path
            ? path.ToString()
            : throw new ArgumentException(
                $"{value} is not a {(areTexts ? "string " : "")}property of {row.Type.Name} or of a related entity, so it cannot be watched. "
                + "Name such properties, as in p => new { p.Name, Brand = p.Brand.Name, Tags = p.Tags.Select(t => t.Name) }. "
                + "A Where may only compare the element's own properties with constants.",
                name))];
    }

    public string[] On(IReadOnlyEntityType type) =>
        (type.FindAnnotation(Annotation)?.Value as string)?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>Those of a whole hierarchy, each with the type that declares it.</summary>
    public IEnumerable<(IEntityType Type, FieldPath Path)> Under(IEntityType root) =>
        root.GetDerivedTypesInclusive().SelectMany(On, (type, path) => (type, FieldPath.Parse(path)));

    public MappedPath Resolve(IEntityType entity, FieldPath path) => MappedPath.Find(entity, path) ?? throw Unusable(entity, path);

    public InvalidOperationException Unusable(
        IEntityType entity, FieldPath path, string reason = "which is not a column of that entity's table or of a related one") => new(
        $"{Method} names {entity.DisplayName()}.{path}, {reason}. Name mapped properties in tables, reached by navigations, "
        + "or leave it out: queries work without an index.");

    /// <summary>The annotation's value with more paths.</summary>
    public string With(IReadOnlyEntityType type, IEnumerable<string> paths) => string.Join(',', On(type).Union(paths));

    /// <summary>The roots of the hierarchies that have it.</summary>
    public List<IEntityType> RootsIn(IModel model) =>
        [.. model.GetEntityTypes().Where(type => type.FindAnnotation(Annotation) is not null).Select(type => type.GetRootType()).Distinct()];
}
