using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Model;

/// <summary>Compares objects in hand as SQL would compare their rows: an entity by its key, and what wraps one by its members.</summary>
internal sealed class EntityKeys(Schema schema)
{
    private const int DeepestWrapper = 6;

    private readonly Dictionary<Type, bool> _holdsEntity = [];

    /// <summary>A key as the database holds it, which is what makes two keys the same.</summary>
    public static object? Stored(IProperty property, object? value) =>
        value is not null && property.GetTypeMapping().Converter is { } converter
            ? converter.ConvertToProvider(value)
            : value;

    public static object? Sortable(Func<object?, object?> toStored, object? key) =>
        toStored(key) is var stored && stored is byte[] bytes ? Convert.ToHexString(bytes) : stored;

    /// <summary>Whether <see cref="Read"/> can get a key's value.</summary>
    public static bool CanRead(object entity, IProperty property, DbContext? context) =>
        !property.IsShadowProperty() || (context is not null && context.Entry(entity).State != EntityState.Detached);

    public static object? Read(object? entity, IProperty property, DbContext? context) => entity is null ? null
        : !property.IsShadowProperty() ? property.GetGetter().GetClrValue(entity)
        : CanRead(entity, property, context) ? context!.Entry(entity).Property(property).CurrentValue
        : throw new NotSupportedException(
            $"A {property.DeclaringType.DisplayName()} that is not tracked cannot be recognised, "
            + $"because its key {property.Name} is a shadow property. "
            + "Map the key to a property, use a tracking query, or page with Skip.");

    /// <summary>Whether a type is an entity or the class that the query projects to, or has one inside.</summary>
    public bool HoldsEntity(Type type) => HoldsEntity(type, depth: 0);

    /// <summary>An <see cref="IEqualityComparer{T}"/> for a type that holds an entity.</summary>
    public object ComparerFor(Type type) => Activator.CreateInstance(typeof(Comparer<>).MakeGenericType(type), this)!;

    private static IEnumerable<MemberInfo> MembersOf(Type type) =>
        type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
        .Where(property => property.CanRead && property.GetIndexParameters().Length == 0)
        .Concat<MemberInfo>(typeof(ITuple).IsAssignableFrom(type) ? type.GetFields() : []);

    private bool HoldsEntity(Type type, int depth)
    {
        if (schema.Model is null || type.IsScalar() || depth > DeepestWrapper)
        {
            return false;
        }

        if (!_holdsEntity.TryGetValue(type, out var holds))
        {
            _holdsEntity[type] = false;
            IEnumerable<Type> parts = type.IsArray ? [type.GetElementType()!]
                : type.IsGenericType || type.IsSystem() ? type.GenericTypeArguments
                : MembersOf(type).OfType<PropertyInfo>().Select(property => property.PropertyType);
            _holdsEntity[type] = holds = schema.Model.FindEntityTypes(type).Any(entity => !entity.IsPropertyBag)
                || (schema.Origins.Row is MemberInitExpression projected && projected.Type == type)
                || parts.Any(part => HoldsEntity(part, depth + 1));
        }

        return holds;
    }

    /// <summary>A value that is equal for two objects that SQL would hold equal.</summary>
    public object? IdentityOf(object? value) => IdentityOf(value, depth: 0);

    /// <summary>The same; an object of a plain list stands for itself.</summary>
    public object? Identify(object? value) => schema.Model is null ? value : IdentityOf(value);

    private object? IdentityOf(object? value, int depth)
    {
        if (value is null || depth > DeepestWrapper)
        {
            return value;
        }

        var entity = schema.Model!.FindRuntimeEntityType(value.GetType());
        if (entity?.FindPrimaryKey() is { } key && !entity.IsOwned())
        {
            return new ValueList([entity.GetRootType(), .. key.Properties.Select(property => Stored(property, Read(value, property, schema.Context)))]);
        }

        if (entity is not null && entity.FindPrimaryKey() is null)
        {
            var columns = entity.GetFlattenedProperties().Where(property => !property.IsShadowProperty());
            return new ValueList(
                [.. columns
                    .Select(column => Stored(column, column.GetGetter().GetClrValueUsingContainingEntity(value)))]);
        }

        return entity is null && !HoldsEntity(value.GetType()) ? value
            : value is IEnumerable items
                ? new ValueList([.. items.Cast<object?>().Select(item => IdentityOf(item, depth + 1))])
            : new ValueList([.. MembersOf(value.GetType()).Select(member =>
                IdentityOf(
                    member is PropertyInfo property ? property.GetValue(value) : ((FieldInfo)member).GetValue(value),
                    depth + 1))]);
    }

    private sealed class Comparer<TValue>(EntityKeys keys) : IEqualityComparer<TValue>
    {
        public bool Equals(TValue? x, TValue? y) => object.Equals(keys.IdentityOf(x), keys.IdentityOf(y));

        public int GetHashCode(TValue value) => keys.IdentityOf(value)?.GetHashCode() ?? 0;
    }
}
