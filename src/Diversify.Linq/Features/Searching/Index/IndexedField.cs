using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Searching;

/// <summary>A property in a text index: one of an entity's own, or of a type that it owns or contains.</summary>
internal sealed class IndexedField
{
    private readonly List<IPropertyBase> _steps;

    private IndexedField(string path, List<IPropertyBase> steps, List<IColumn> columns) =>
        (Path, _steps, Columns) = (path, steps, columns);

    public string Path { get; }

    /// <summary>Rows of other types in its hierarchy have no words in it.</summary>
    public IEntityType Owner => (IEntityType)_steps[0].DeclaringType;

    public IReadOnlyList<IColumn> Columns { get; }

    public bool IsFiltered { get; }

    public bool IsCollection { get; }

    /// <summary>Where it is stored. It stays when a class, a property or a schema is renamed.</summary>
    public string Signature => field ??=
        string.Join(' ', Columns.Select(NameOf).Order(StringComparer.Ordinal))
        + (_steps[^1].DeclaringType.IsMappedToJson() ? $" {Path}" : "")
        + (Owner.BaseType is not null && Owner.FindDiscriminatorProperty() is { } discriminator
            ? $" {KeyCodec.TextOf(EntityKeys.Stored(discriminator, Owner.GetDiscriminatorValue()) ?? "")}"
            : "");

    public static IndexedField Resolve(IEntityType entity, string path) =>
        Find(entity, path) ?? throw Unusable(entity, path);

    /// <summary>Null unless the path leads to a column.</summary>
    public static IndexedField? Find(IEntityType entity, string path)
    {
        var steps = new List<IPropertyBase>();
        ITypeBase? type = entity;
        foreach (var name in path.Split('.'))
        {
            if (type?.FindMember(name) is not { } member)
            {
                return null;
            }

            steps.Add(member);
            type = steps[^1] switch
            {
                IComplexProperty { IsCollection: false } complex => complex.ComplexType,
                INavigation { IsCollection: false, IsOnDependent: false, ForeignKey.IsOwnership: true } owned
                    when HasOwnersKey(owned) => owned.TargetEntityType,
                _ => null,
            };
        }

        var owner = steps[^1].DeclaringType;
        List<IColumn> columns = steps[^1] is not IProperty property ? []
            : !owner.IsMappedToJson()
                ? [.. property.GetTableColumnMappings().Select(mapping => mapping.Column).Distinct()]
            : [.. entity.GetDerivedTypesInclusive().Concat(steps.Select(step => step.DeclaringType))
                .SelectMany(holder => holder.GetTableMappings())
                .Select(mapping => mapping.Table.FindColumn(owner.GetContainerColumnName()!))
                .OfType<IColumn>()
                .Distinct()];
        return columns.Count > 0 ? new(path, steps, columns) : null;
    }

    /// <summary>The members that lead to a value, such as <c>Details.Summary</c>; null if it computes.</summary>
    public static string? PathOf(Expression value) => value switch
    {
        ParameterExpression => "",
        UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.TypeAs, Method: null } cast =>
            PathOf(cast.Operand),
        BinaryExpression { NodeType: ExpressionType.Coalesce, Right: ConstantExpression { Value: "" } } or =>
            PathOf(or.Left),
        MemberExpression { Expression: { } owner } member => Step(owner, member.Member.Name),
        MethodCallExpression { Arguments: [var owner, ConstantExpression { Value: string name }] } call
            when call.Method.DeclaringType == typeof(EF) => Step(owner, name),
        MethodCallExpression { Object: { } owner, Arguments: [ConstantExpression { Value: string name }] } call
            when call.Method.Name == "get_Item" => Step(owner, name),
        _ => null,
    };

    /// <summary>Its text, for a row of the hierarchy's root type.</summary>
    public Expression Of(Expression row) => TextFields.ForType(row, Owner.ClrType, owner => _steps.Aggregate(
        owner,
        (value, step) => step is IProperty property ? Schema.Property(value, property)
            : step.PropertyInfo is { } member && !step.IsIndexerProperty() ? Expression.Property(value, member)
            : Expression.Call(
                typeof(EF), nameof(EF.Property), [step.ClrType], value, Expression.Constant(step.Name))));

    private static string NameOf(IColumn column) => $"{column.Table.Name}.{column.Name}";

    /// <summary>A trigger on an owned type's table takes that table's key for the entity's.</summary>
    private static bool HasOwnersKey(INavigation owned) => owned.TargetEntityType.IsMappedToJson()
        || (owned.ForeignKey.PrincipalKey.IsPrimaryKey()
            && owned.ForeignKey.Properties.SequenceEqual(owned.TargetEntityType.FindPrimaryKey()!.Properties));

    private static string? Step(Expression owner, string name) => PathOf(owner) switch
    {
        null => null,
        "" => name,
        var start => $"{start}.{name}",
    };

    private static InvalidOperationException Unusable(IEntityType entity, string path) => new(
        $"HasTextIndex names {entity.DisplayName()}.{path}, which is not a column of that entity's table. "
        + "Name mapped properties of the entity, or of a single type that it contains, or owns under the same key.");
}
