using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Metadata.Conventions;

namespace Diversify.Linq.Model;

/// <summary>
/// Adds to a memory index the columns that global filters read, its own and those of the entities on its paths. That is done in
/// the model, since a migration's snapshot has no filters.
/// </summary>
internal sealed class FilterColumns : IModelFinalizingConvention
{
    public void ProcessModelFinalizing(IConventionModelBuilder modelBuilder, IConventionContext<IConventionModelBuilder> context)
    {
        var columns = DeclaredPaths.MemoryColumns;
        foreach (var type in modelBuilder.Metadata.GetEntityTypes().Where(type => type.FindAnnotation(columns.Annotation) is not null))
        {
            var paths = columns.On(type).Concat(DeclaredPaths.MemoryText.On(type)).Select(FieldPath.Parse);
            var read = paths.SelectMany(path => EntitiesOn(type, path)).Prepend((Entity: type, Prefix: ""))
                .SelectMany(reached => PropertiesReadByFilters(reached.Entity), (reached, name) => reached.Prefix + name);
            type.SetAnnotation(columns.Annotation, columns.With(type, read));
        }
    }

    private static IEnumerable<(IConventionEntityType Entity, string Prefix)> EntitiesOn(IConventionEntityType type, FieldPath path)
    {
        var prefix = "";
        foreach (var step in path.Steps)
        {
            if (type.FindMember(step.Name) is not IConventionNavigationBase navigation)
            {
                yield break;
            }

            yield return (type = navigation.TargetEntityType, prefix += $"{step.Name}.");
        }
    }

    private static List<string> PropertiesReadByFilters(IConventionEntityType type)
    {
        var names = new List<string>();
        foreach (var filter in type.GetRootType().GetDeclaredQueryFilters().Select(filter => filter.Expression).OfType<LambdaExpression>())
        {
            filter.Body.Contains(node =>
            {
                var path = FieldPath.Of(node, filter.Parameters[0], takesVariables: false);
                var last = path?.Steps.SkipLast(1).Aggregate(
                    (IConventionEntityType?)type, (from, step) => (from?.FindMember(step.Name) as IConventionNavigationBase)?.TargetEntityType);
                names.AddRange(
                    last?.FindProperty(path!.Steps[^1].Name)?.ClrType is { } read && (read.IsValueType || read.IsScalar()) ? [$"{path}"] : []);
                return false;
            });
        }

        return names;
    }
}
