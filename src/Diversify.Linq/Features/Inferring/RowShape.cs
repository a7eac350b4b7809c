using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using System.Reflection;
using System.Runtime.CompilerServices;
using Diversify.Linq.Similarities;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Inferring;

/// <summary>Finds the properties that describe a row, as opposed to identifying it: from EF's model, or else by EF's conventions.</summary>
internal sealed class RowShape
{
    // Without a model, nested objects could go on for ever.
    private const int MaxNesting = 3;

    private readonly ParameterExpression _row;

    public RowShape(IQueryable source)
    {
        _row = Expression.Parameter(source.ElementType, "row");
        Source = new QuerySource(source.Expression, source.Provider);
        var entity = Source.Schema.EntityTypeOf(source.ElementType);
        Key = entity?.FindPrimaryKey()?.Properties[0] is { } key
            ? Expression.Lambda(Schema.Property(_row, key), _row)
            : null;

        // By name, so that the order does not depend on where the properties were found.
        Columns = [.. (entity is null ? ByConvention(_row, []) : FromModel(entity, _row))
            .OrderBy(column => column.Selector.Name, StringComparer.Ordinal)];
    }

    public QuerySource Source { get; }

    public List<Column> Columns { get; }

    /// <summary>Reads the first part of the primary key, if there is one.</summary>
    public LambdaExpression? Key { get; }

    private static MemberInfo? MemberOf(IPropertyBase property) =>
        property.IsIndexerProperty() ? null : (MemberInfo?)property.PropertyInfo ?? property.FieldInfo;

    private static bool IsDocument(IProperty property) =>
        property.ClrType == typeof(string)
            && (property.GetTypeMapping() as RelationalTypeMapping).Is("json", "jsonb", "xml");

    private static bool Identifies(PropertyInfo property) =>
        property.Name is "id" or "ID" || property.Name.EndsWith("Id", StringComparison.Ordinal)
        || property.GetCustomAttributes()
        .Any(attribute =>
            attribute is KeyAttribute or ForeignKeyAttribute or TimestampAttribute or ConcurrencyCheckAttribute or NotMappedAttribute);

    private static IEnumerable<PropertyInfo> StoredProperties(Type type) => type.GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(property =>
        property.GetMethod is { IsPublic: true } getter && property.GetIndexParameters().Length == 0
        && (property.CanWrite || getter.IsDefined(typeof(CompilerGeneratedAttribute)) || type.IsDefined(typeof(CompilerGeneratedAttribute))));

    /// <summary>A type of the application's own that has no key, as an owned or complex type has none.</summary>
    private static bool IsPart(Type type) =>
        type.Namespace?.Split('.')[0] != nameof(System) && !type.IsAssignableTo(typeof(IEnumerable))
        && !type.GetProperties()
        .Any(property =>
            property.Name is "Id" or "ID" || property.Name == $"{type.Name}Id"
                || property.IsDefined(typeof(KeyAttribute)));

    private IEnumerable<Column> FromModel(ITypeBase type, Expression owner)
    {
        var scalars =
            from property in type.GetProperties()
            where !property.IsKey() && !property.IsForeignKey() && !property.IsConcurrencyToken && !IsDocument(property)
            let member = MemberOf(property)
            let kind = Column.KindOf(property.ClrType)
            where member is not null && kind is not null
            select NewColumn(owner, member, kind.Value, property);
        var complex = type.GetComplexProperties()
            .Where(part => !part.IsCollection)
            .Select(part => (Member: MemberOf(part), Type: (ITypeBase)part.ComplexType));
        var owned = ((type as IEntityType)?.GetNavigations() ?? [])
            .Where(part => part is { ForeignKey.IsOwnership: true, IsOnDependent: false, IsCollection: false })
            .Select(part => (Member: MemberOf(part), Type: (ITypeBase)part.TargetEntityType));
        return scalars.Concat(
            complex.Concat(owned)
                .Where(part => part.Member is not null)
                .SelectMany(part => FromModel(part.Type, Access(owner, part.Member!))));
    }

    private IEnumerable<Column> ByConvention(Expression owner, Type[] owners) => StoredProperties(owner.Type).Where(property => !Identifies(property)).SelectMany(property =>
        Column.KindOf(property.PropertyType) is { } kind
            ? [NewColumn(owner, property, kind, Source.Schema.PropertyOf(Expression.Property(owner, property)))]
        : Access(owner, property) is var part && owners.Length < MaxNesting && IsPart(part.Type)
            && part.Type != owner.Type && !owners.Contains(part.Type)
            ? ByConvention(part, [.. owners, owner.Type])
        : []);

    private static MemberExpression Access(Expression owner, MemberInfo part) =>
        Expression.MakeMemberAccess(owner, part) is var access && Nullable.GetUnderlyingType(access.Type) is null
            ? access
            : Expression.Property(access, nameof(Nullable<>.Value));

    private Column NewColumn(Expression owner, MemberInfo member, ColumnKind kind, IProperty? mapped) =>
        new(
            new Selector(Expression.Lambda(Expression.MakeMemberAccess(owner, member), _row)),
            kind,
            mapped?.GetValueConverter() is not null || mapped?.GetProviderClrType() is not null);
}
