using System.Collections;
using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Model;

/// <summary>
/// The navigations that an expression follows. Code that runs in memory reads one that was never loaded as null or
/// empty.
/// </summary>
internal sealed class Navigations
{
    private const int LongestPath = 4;

    private readonly HashSet<INavigationBase> _followed = [];
    private readonly HashSet<INavigationBase> _eager = [];
    private readonly Schema _schema;

    public Navigations(Expression tree, Schema schema)
    {
        _schema = schema;
        _ = schema.Model is not null && tree.Contains(Note);
    }

    public bool IsEmpty => _followed.Count == 0;

    /// <summary>Whether a global filter may hide a row that one of them leads to, or through.</summary>
    public bool LeadToFilteredRows => _followed.Concat(_eager)
        .SelectMany(navigation =>
            (IEntityType[])[navigation.TargetEntityType, (navigation as ISkipNavigation)?.JoinEntityType ?? navigation.TargetEntityType])
        .Any(type => type.GetRootType().GetDeclaredQueryFilters().Count > 0);

    /// <summary>Whether the application's own code, such as a getter that is not mapped, follows one.</summary>
    public bool AreFollowedInCode { get; private set; }

    /// <summary>What to include on an entity for all of them to be loaded.</summary>
    public IEnumerable<string> PathsFrom(IEntityType entity) =>
        Paths(entity, []).Select(path => string.Join('.', path.Select(step => step.Name)));

    /// <summary>Whether an entity in hand holds something for each one that it leads to.</summary>
    public bool SeemLoadedOn(object entity) => SeemLoadedOn(entity, []);

    /// <summary>Whether an entity in hand holds nothing for one of them, and may have something in the database.</summary>
    public bool MayLackOn(object entity) => _followed.Any(navigation => navigation.DeclaringEntityType.ClrType.IsInstanceOfType(entity)
        && navigation.GetGetter().GetClrValue(entity) is null or ICollection { Count: 0 }
        && (navigation is not INavigation { IsOnDependent: true, ForeignKey.Properties: [var key, ..] } || key.IsShadowProperty()
            || !key.GetGetter().HasSentinelValue(entity)));

    /// <summary>Throws unless the query includes each of them whole.</summary>
    public void RequireIncludedIn(Expression query)
    {
        if (_followed.FirstOrDefault(navigation => !IsIncluded(navigation, query)) is { } missing)
        {
            throw new NotSupportedException(
                $"{missing.DeclaringEntityType.DisplayName()}.{missing.Name} is read in memory here, "
                + "where it is not loaded whole. "
                + $"Add an Include of {missing.Name}, without a filter, before the ranking operator, "
                + "or read it in a Select straight after the operators.");
        }
    }

    // Including a collection also sets each element's reference back; the other way round leaves the collection partly filled.
    private static bool IsIncluded(INavigationBase navigation, Expression query) => query.Contains(node =>
        node is MethodCallExpression { Method.Name: "Include" or "ThenInclude" } include && include.IsOption()
        && include.Arguments[1] switch
        {
            ConstantExpression { Value: string path } => path.Split('.').Contains(navigation.Name),
            var path => path.AsLambda()?.Body is MemberExpression members && members.Contains(part =>
                part is MemberExpression { Member.Name: var name }
                    && (name == navigation.Name || (!navigation.IsCollection && name == navigation.Inverse?.Name))),
        });

    private bool Note(Expression node)
    {
        var (owner, member) = node switch
        {
            MemberExpression access => (access.Expression, access.Member),
            MethodCallExpression call => (call.Object ?? call.Arguments.FirstOrDefault(), call.Method),
            _ => (null, (MemberInfo?)null),
        };
        if (owner is null || member!.DeclaringType!.IsSystem() || _schema.EntityTypeOf(owner.Type) is not { } entity
            || CapturedValues.IsClosed(node))
        {
            return false;
        }

        if (entity.FindMember(member.Name) is { } mapped)
        {
            Add(mapped);
        }
        else if (member.DeclaringType != typeof(EF))
        {
            foreach (var used in CodeReader.MembersUsedBy(member))
            {
                AreFollowedInCode |= Add(NavigationOf(used));
            }
        }

        return false;
    }

    private bool Add(IPropertyBase? member)
    {
        if (member is not INavigationBase navigation)
        {
            return false;
        }

        (navigation.IsEagerLoaded ? _eager : _followed).Add(navigation);
        return !navigation.IsEagerLoaded;
    }

    private INavigationBase? NavigationOf(MemberInfo member) =>
        _schema.Model!.FindEntityType(member.DeclaringType!) is not { } entity ? null
            : entity.GetNavigations().Concat<INavigationBase>(entity.GetSkipNavigations())
                .FirstOrDefault(navigation =>
                    navigation.FieldInfo?.Name == member.Name
                        || navigation.PropertyInfo?.GetMethod?.Name == member.Name);

    private IEnumerable<INavigationBase> Next(IEntityType entity, INavigationBase[] path) => _followed.Where(navigation =>
        path.Length < LongestPath && navigation.DeclaringEntityType.GetRootType() == entity.GetRootType()
        && !path.Contains(navigation) && navigation.Inverse != path.LastOrDefault(navigation));

    private IEnumerable<INavigationBase[]> Paths(IEntityType entity, INavigationBase[] path) =>
        Next(entity, path)
            .SelectMany(next => Paths(next.TargetEntityType, [.. path, next]).DefaultIfEmpty([.. path, next]));

    private bool SeemLoadedOn(object entity, INavigationBase[] path)
    {
        if (_schema.Model!.FindRuntimeEntityType(entity.GetType()) is not { } type)
        {
            return false;
        }

        return Next(type, path).Where(navigation => navigation.DeclaringEntityType.IsAssignableFrom(type)).All(navigation =>
        {
            var value = navigation.GetGetter().GetClrValue(entity);
            List<object> targets = navigation.IsCollection ? [.. (value as IEnumerable)?.OfType<object>() ?? []]
                : value is null ? []
                : [value];

            // A tracked collection may hold just the elements that other queries happened to load.
            var isPartial = navigation.IsCollection
                && _schema.Context?.Entry(entity) is { State: EntityState.Unchanged or EntityState.Modified } entry
                && !entry.Navigation(navigation).IsLoaded;
            return targets.Count > 0 && !isPartial
                && targets.TrueForAll(target => SeemLoadedOn(target, [.. path, navigation]));
        });
    }
}
