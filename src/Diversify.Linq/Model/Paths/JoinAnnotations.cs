using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Metadata.Conventions;
using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;

namespace Diversify.Linq.Model;

/// <summary>
/// A migration's snapshot keeps the join entity of a many-to-many relationship, but not its navigations. So for each
/// navigation that an index names, the model notes that entity and its two foreign keys.
/// </summary>
internal sealed class JoinAnnotations : IConventionSetPlugin, IModelFinalizingConvention
{
    private const string Prefix = "Diversify:Join:";

    /// <summary>The way through the join entity; null unless the model has noted one.</summary>
    public static Relation[]? Find(IEntityType type, string navigation)
    {
        if ((OwnerOf(type, navigation)?[Prefix + navigation] as string)?.Split('|') is not [var name, var own, var other])
        {
            return null;
        }

        var keys = type.Model.FindEntityType(name)!.GetForeignKeys().ToLookup(NameOf);
        return [new(keys[own].First(), ToPrincipal: false), new(keys[other].First(), ToPrincipal: true)];
    }

    public static IEntityType? OwnerOf(IEntityType type, string navigation) =>
        type.GetAllBaseTypesInclusive().FirstOrDefault(owner => owner.FindAnnotation(Prefix + navigation) is not null);

    public ConventionSet ModifyConventions(ConventionSet conventionSet)
    {
        conventionSet.ModelFinalizingConventions.AddRange(new FilterColumns(), this);
        return conventionSet;
    }

    public void ProcessModelFinalizing(IConventionModelBuilder modelBuilder, IConventionContext<IConventionModelBuilder> context)
    {
        var types = modelBuilder.Metadata.GetEntityTypes();
        var named = DeclaredPaths.All.SelectMany(declared => types.SelectMany(declared.On))
            .SelectMany(path => FieldPath.Parse(path).Steps, (_, step) => step.Name).ToHashSet();
        foreach (var skip in types.SelectMany(type => type.GetDeclaredSkipNavigations()).Where(skip => named.Contains(skip.Name)))
        {
            if (skip is { ForeignKey: { } own, Inverse.ForeignKey: { } other })
            {
                skip.DeclaringEntityType.SetAnnotation(Prefix + skip.Name, $"{own.DeclaringEntityType.Name}|{NameOf(own)}|{NameOf(other)}");
            }
        }
    }

    private static string NameOf(IReadOnlyForeignKey key) => string.Join(',', key.Properties.Select(property => property.Name));
}
