using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Model;

/// <summary>One column of the key of an entity that a row is, or wraps.</summary>
/// <param name="owner">Reaches the entity from the row.</param>
/// <param name="property">The column.</param>
internal sealed class KeyPart(Expression owner, IProperty property)
{
    public Expression Owner => owner;

    public IProperty Property => property;

    /// <summary>A wrapped entity is absent after a left join.</summary>
    public bool MayBeNull => Owner is not ParameterExpression;

    public Expression Value => field ??= Schema.Property(Owner, Property, MayBeNull ? Property.ClrType.OrNull() : null);
}

/// <summary>
/// What tells the rows of one source apart, for ties, loading and <c>shown</c>: the keys of the entities that a row is or
/// wraps, and where those do not suffice, its scalar members.
/// </summary>
internal sealed class RowIdentity
{
    private readonly Schema _schema;
    private readonly List<KeyPart> _key = [];
    private readonly List<Expression> _members = [];
    private readonly List<Expression> _clientMembers = [];
    private readonly List<Expression> _entities = [];
    private readonly List<Expression> _entityValues = [];

    public RowIdentity(Expression query, ParameterExpression row, Schema schema)
    {
        _schema = schema;
        if (schema.IsList)
        {
            return;
        }

        var origin = schema.Origins.Row;
        Collect(row, origin);
        var wrapsRoot = origin is ParameterExpression
            || Projections.Assignments(origin).Any(member => member.Value is ParameterExpression);
        IsUnique = _key.Count > 0 && wrapsRoot && SourceChain.HasEachRowOnce(query);
    }

    /// <summary>Empty for lists, keyless rows and projections of values, which are read whole.</summary>
    public IReadOnlyList<KeyPart> Key => _key;

    /// <summary>Whether no key can occur twice, as it can after a join, or in a view.</summary>
    public bool IsUnique { get; }

    public bool IsInteger =>
        IsUnique && _key is [{ MayBeNull: false, Property: var key }] && key.GetTypeMapping().Converter is null
        && (key.ClrType == typeof(int) || key.ClrType == typeof(long) || key.ClrType == typeof(short));

    /// <summary>The values that identify a row and order ties, all of which SQL can compute.</summary>
    public IReadOnlyList<Expression> Values =>
        field ??= [.. _key.Select(part => part.Value), .. IsUnique ? [] : _members];

    /// <summary>The same values as they order ties: those of each entity as the row names them, and then the rest.</summary>
    public IEnumerable<(Expression Value, int Position, bool IsKey)> TieOrder => Values
        .Select((value, position) => (Value: value, Position: position, IsKey: position < _key.Count))
        .OrderBy(part => (uint)_entityValues.IndexOf(part.Value));

    /// <summary>The identity of a row whose cells start with <see cref="Values"/>.</summary>
    public ValueList OfCells(object?[] cells)
    {
        var values = cells[..Values.Count];
        for (var part = 0; part < _key.Count; part++)
        {
            values[part] = EntityKeys.Stored(_key[part].Property, values[part]);
        }

        return new(values);
    }

    /// <summary>The same for a row in hand. One of a list is its own identity.</summary>
    public ValueList OfItem(object? item)
    {
        var members = _key.Count == 0 ? [.. _members, .. _clientMembers] : IsUnique ? [] : _members;
        return item is null || _key.Count + members.Count == 0 ? new([item]) : new(
        [
            .. _key.Select(part => EntityKeys.Stored(part.Property, KeyOf(item, part))),
            .. members.Select(member => Read(member, item)),
        ]);
    }

    /// <summary>One value of the key of a row in hand.</summary>
    public object? KeyOf(object item, KeyPart part) =>
        EntityKeys.Read(Read(part.Owner, item), part.Property, _schema.Context);

    public bool CanReadKey(object item) =>
        _key.TrueForAll(part =>
            Read(part.Owner, item) is not { } entity || EntityKeys.CanRead(entity, part.Property, _schema.Context));

    /// <summary>The entities that a row in hand is, or wraps.</summary>
    public IEnumerable<object> EntitiesIn(object item) =>
        _entities.Count == 0 ? [item] : _entities.Select(owner => Read(owner, item)).OfType<object>();

    private static object? Read(Expression path, object item) =>
        path is not MemberExpression { Expression: { } owner, Member: var member } ? item
            : Read(owner, item) is not { } instance ? null
            : member is PropertyInfo property ? property.GetValue(instance) : ((FieldInfo)member).GetValue(instance);

    /// <summary>A projection may end in a call that EF makes on the client, and cannot order by.</summary>
    private static bool MayRunOnClient(Expression value) => value.Contains(node => node is InvocationExpression
        || (node is MethodCallExpression { Method.DeclaringType: var owner } && owner != typeof(EF) && owner != typeof(Enumerable) && owner != typeof(Queryable)));

    private static bool IsPath(Expression value) =>
        value is ParameterExpression || (value is MemberExpression { Expression: { } owner } && IsPath(owner))
            || (value is UnaryExpression cast && IsPath(cast.Operand));

    private void Collect(Expression value, Expression origin)
    {
        if (value.Type.IsScalar() || _schema.PropertyOf(origin) is { ClrType.IsValueType: true })
        {
            (MayRunOnClient(origin) && value is not ParameterExpression ? _clientMembers : _members).Add(value);
        }
        else if (origin is NewExpression or MemberInitExpression)
        {
            foreach (var (member, given) in Projections.Assignments(origin))
            {
                Collect(Expression.MakeMemberAccess(value, member), given);
            }
        }
        else if (_schema.EntityTypeOf(value.Type) is { } entity && (value is ParameterExpression || IsPath(origin)))
        {
            CollectEntity(value, entity);
        }
        else if (value is ParameterExpression)
        {
            var settable = value.Type.GetProperties()
                .Where(property => property.CanWrite && property.PropertyType.IsScalar());
            (IsPath(origin) ? _members : _clientMembers)
                .AddRange(settable.Select(property => Expression.Property(value, property)));
        }
    }

    // The key of a row that is owned in JSON is only its place in an array, which SQL does not have.
    private void CollectEntity(Expression value, IEntityType entity)
    {
        _entities.Add(value);
        if (entity.FindPrimaryKey() is { } key && (_schema.Database.RunsInProcess || !entity.IsMappedToJson()))
        {
            List<KeyPart> parts = [.. key.Properties.Select(property => new KeyPart(value, property))];
            _key.AddRange(parts);
            _entityValues.AddRange(parts.Select(part => part.Value));
            return;
        }

        List<Expression> members = [.. entity.GetProperties()
            .Where(property => property.PropertyInfo is not null && !property.IsIndexerProperty())
            .Where(property => property.ClrType.IsScalar())
            .Select(property => Expression.Property(value, property.PropertyInfo!))];
        _members.AddRange(members);
        _entityValues.AddRange(members);
    }
}
