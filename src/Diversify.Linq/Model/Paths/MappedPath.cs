using Diversify.Linq.Text;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Model;

/// <summary>A foreign key, followed in one direction.</summary>
internal sealed record Relation(IForeignKey Key, bool ToPrincipal)
{
    public IEntityType Target => ToPrincipal ? Key.PrincipalEntityType : Key.DeclaringEntityType;

    public IReadOnlyList<IProperty> From => ToPrincipal ? Key.Properties : Key.PrincipalKey.Properties;

    public IReadOnlyList<IProperty> To => ToPrincipal ? Key.PrincipalKey.Properties : Key.Properties;

    public bool IsFiltered => Target.GetRootType().GetDeclaredQueryFilters().Count > 0;
}

/// <summary>A step of a path in a model.</summary>
/// <param name="Member">Null for a many-to-many navigation of a migration's snapshot, which has none.</param>
/// <param name="Relations">Those that it follows.</param>
/// <param name="Target">The type that it leads to; null for a property.</param>
/// <param name="Filter">Which of that type's rows count.</param>
internal sealed record MappedStep(IPropertyBase? Member, Relation[] Relations, ITypeBase? Target, ElementFilter? Filter)
{
    public bool IsCollection => Member is null or INavigationBase { IsCollection: true } or IComplexProperty { IsCollection: true }
        or IProperty { IsPrimitiveCollection: true };
}

/// <summary>A <see cref="FieldPath"/> that a model maps, and how a query reads its text.</summary>
internal sealed class MappedPath
{
    private MappedPath(FieldPath path, IEntityType owner, List<MappedStep> steps) => (Path, Owner, Steps) = (path, owner, steps);

    public FieldPath Path { get; }

    /// <summary>Rows of other types in its hierarchy have no words in it.</summary>
    public IEntityType Owner { get; }

    public List<MappedStep> Steps { get; }

    public IProperty Property => (IProperty)Steps[^1].Member!;

    public bool IsCollection => Steps.Exists(step => step.IsCollection);

    /// <summary>Whether a global filter may hide some of its text.</summary>
    public bool IsFiltered => Steps.Exists(step => Array.Exists(step.Relations, relation => relation.IsFiltered));

    /// <summary>A projected collection is a join, which multiplies the rows and for which SQLite reads the whole join table.</summary>
    private bool IsJoinedInSql =>
        IsCollection && Database.Of(Owner.Model).JoinsStrings && Property.GetTypeMapping().Converter is null && !Property.IsPrimitiveCollection;

    /// <summary>Null unless each step is mapped, and the last is a property.</summary>
    public static MappedPath? Find(IEntityType entity, FieldPath path)
    {
        var (steps, type) = (new List<MappedStep>(), (ITypeBase?)entity);
        foreach (var (name, filter) in path.Steps)
        {
            var member = type?.FindMember(name);
            Relation[]? relations = member switch
            {
                INavigation navigation => [new(navigation.ForeignKey, navigation.IsOnDependent)],
                ISkipNavigation skip => [new(skip.ForeignKey, ToPrincipal: false), new(skip.Inverse.ForeignKey, ToPrincipal: true)],
                IProperty or IComplexProperty => [],
                _ => type is IEntityType owner ? JoinAnnotations.Find(owner, name) : null,
            };
            type = relations is [.., var last] ? last.Target : (member as IComplexProperty)?.ComplexType;
            steps.Add(new(member, relations ?? [], type, filter));
            if (relations is null
                || (filter is not null && !(steps[^1].IsCollection && filter.Properties.All(tested => type?.FindProperty(tested) is not null))))
            {
                return null;
            }
        }

        return type is null
            ? new(path, (IEntityType?)steps[0].Member?.DeclaringType ?? JoinAnnotations.OwnerOf(entity, path.Steps[0].Name)!, steps) : null;
    }

    /// <summary>A cell as one text, with a collection's values parted.</summary>
    public static string? TextOf(object? cell) =>
        cell is IEnumerable<object?> values ? string.Join(SplitText.ValueBreak, values.Select(TextOf)) : cell?.ToString();

    /// <summary>A text of a row that may be of a base type; null unless it is of the type that has it.</summary>
    public static Expression ForType(Expression row, Type owner, Func<Expression, Expression> text) =>
        owner.IsAssignableFrom(row.Type)
            ? text(row)
            : Expression.Condition(
                Expression.TypeIs(row, owner), text(Expression.Convert(row, owner)),
                    Expression.Constant(null, text(Expression.Convert(row, owner)).Type));

    /// <summary>Its text, or a collection of its texts, for a row that may be of a base type.</summary>
    public Expression Of(Expression row, DbContext context)
    {
        var text = Along(Steps, Owner.ClrType.IsAssignableFrom(row.Type) ? row : Expression.Convert(row, Owner.ClrType), context);
        return text.Type == typeof(string) ? ForType(row, Owner.ClrType, _ => text) : text;
    }

    public static Expression Read(Expression owner, IPropertyBase member) => member is IProperty property ? Schema.Property(owner, property)
        : member.PropertyInfo is { } info && !member.IsIndexerProperty() ? Expression.Property(owner, info)
        : Expression.Call(typeof(EF), nameof(EF.Property), [member.ClrType], owner, Expression.Constant(member.Name));

    private static Expression Elements(Expression collection, MappedStep step)
    {
        var element = collection.Row();
        return step.Filter is null
            ? collection : Linq("Where", collection, Expression.Lambda(step.Filter.On(step.Target!, property => Read(element, property)), element));
    }

    /// <summary>A navigation is a plain sequence, and a table is a query.</summary>
    private static Expression Linq(string name, Expression rows, LambdaExpression? lambda = null, params Type[] results) => Expression.Call(
        rows.IsQuery() && name != "ToList" ? typeof(Queryable) : typeof(Enumerable),
            name, [rows.ElementType(), .. results], lambda is null ? [rows] : [rows, lambda]);

    /// <summary>
    /// A reference as a query of its own. EF joins a required one so that its owner is hidden with it
    /// (https://learn.microsoft.com/ef/core/querying/filters), and follows one inside an aggregate by APPLY, which SQLite lacks.
    /// </summary>
    private static Expression Referenced(Expression owner, Relation reference, DbContext context)
    {
        var all = new EntityQueryRootExpression(context.GetService<IAsyncQueryProvider>(), reference.Target);
        var target = all.Row();
        return all.Where(target, Trees.AllOf([.. reference.To.Zip(reference.From, (key, foreign) => Trees.AreEqual(
            Schema.Property(target, key, key.ClrType.OrNull()), Schema.Property(owner, foreign, key.ClrType.OrNull())))]));
    }

    private Expression Along(List<MappedStep> steps, Expression value, DbContext context)
    {
        var (rows, element) = ((Expression?)null, (ParameterExpression?)null);
        foreach (var (place, step) in steps.Index())
        {
            // A collection of strings is a column like any other.
            var many = step.Target is null ? null
                : step.IsCollection ? Elements(Read(value, step.Member!), step)
                : step.Relations is [{ Key.IsOwnership: false } reference] && (rows is null ? IsFiltered : IsJoinedInSql)
                    ? Referenced(value, reference, context)
                    : null;
            if (many is null)
            {
                value = Read(value, step.Member!);
                continue;
            }

            // Nested, since to flatten a collection that is kept as JSON takes APPLY.
            if (rows is null && !step.IsCollection && IsJoinedInSql)
            {
                var target = many.Row();
                return Linq("SingleOrDefault",
                    Linq("Select", many, Expression.Lambda(Along(steps[(place + 1)..], target, context), target), typeof(string)));
            }

            var flatten = rows is null ? null : Expression.GetFuncType(element!.Type, typeof(IEnumerable<>).MakeGenericType(many.ElementType()));
            rows = rows is null ? many : Linq("SelectMany", rows, Expression.Lambda(flatten!, many, element!), many.ElementType());
            value = element = rows.Row();
        }

        return rows is null ? value : AsOneCell(Linq("Select", rows, Expression.Lambda(value, element!), value.Type));
    }

    private Expression AsOneCell(Expression texts)
    {
        if (!IsJoinedInSql)
        {
            return Linq(Steps.Exists(step => step is { IsCollection: true, Target: not null }) ? "ToList" : "SingleOrDefault", texts);
        }

        var (text, group) = (texts.Row(), Expression.Parameter(typeof(IGrouping<int, string>), "values"));
        var values = Linq("Select", group, Expression.Lambda(text, text), typeof(string));
        var joined = Expression.Call(
            new Func<string, IEnumerable<string>, string>(string.Join).Method, Expression.Constant(SplitText.ValueBreak), values);
        var one = Linq("GroupBy", texts, Expression.Lambda(Expression.Constant(1), text), typeof(int));
        return Linq("SingleOrDefault", Linq("Select", one, Expression.Lambda(joined, group), typeof(string)));
    }
}
