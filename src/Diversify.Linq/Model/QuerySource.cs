using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Model;

/// <summary>The query that an operator is applied to, and how its rows are told apart and ordered.</summary>
internal sealed class QuerySource
{
    public QuerySource(Expression query, IQueryProvider? provider = null, DbContext? context = null)
    {
        Schema = new Schema(query, provider, context);
        Query = Schema.IsList ? query : Readable(query);
        Item = Expression.Parameter(query.ElementType(), "item");
        Identity = new RowIdentity(query, Item, Schema);
        Query = Schema.Database.RunsInProcess ? Identity.Values.Where(IsInOwnedType).Aggregate(Query, Touching) : Query;
        Keys = new KeyFilter(Identity.Key, Schema);
        EntityType = Identity.Key is [{ MayBeNull: false }, ..] ? Schema.EntityTypeOf(Item.Type) : null;
    }

    public Expression Query { get; }

    public Schema Schema { get; }

    /// <summary>Stands for a row in every expression built over this source.</summary>
    public ParameterExpression Item { get; }

    public RowIdentity Identity { get; }

    public KeyFilter Keys { get; }

    public EntityKeys Entities => field ??= new(Schema);

    /// <summary>The rows' type, if they are entities with a key.</summary>
    public IEntityType? EntityType { get; }

    public bool IsList => Schema.IsList;

    /// <summary>Whether a row can be found again. Any other is read whole, once.</summary>
    public bool HasKey => Identity.Key.Count > 0;

    /// <summary>Whether the ranking may give one row twice though the source does not, as a <c>Concat</c> does.</summary>
    public bool RepeatsRows { get; init; }

    /// <summary>
    /// The source without its filters, in which an example is found even if it is no candidate. Null if rows have no
    /// key.
    /// </summary>
    public QuerySource? Bare => HasKey ? field ??= new(SourceChain.Unfiltered(Query), context: Schema.Context) : null;

    private List<(Expression Value, int Position, bool IsKey)> TieOrder =>
        field ??= [.. Identity.TieOrder.OrderBy(part => !part.IsKey && SortKeysFor(part.Value) is not null)];

    /// <summary>A test for the row whose cells start with this identity.</summary>
    public Expression Is(object?[] cells) =>
        Trees.AllOf([Keys.Matches(cells), .. Identity.Values.Index().Skip(Identity.Key.Count).Select(value => Schema.Is(value.Item, cells[value.Index]))]);

    /// <summary>The rows with these keys, through the caller's own query, so that its filters, includes and tracking apply.</summary>
    public Expression RowsWith(IReadOnlyList<object?[]> keys) =>
        SourceChain.Repeatable(Query).Where(Item, Keys.For(keys));

    /// <summary>The last word in rank order: the row's identity. What the database can only sort as something else comes last.</summary>
    public IEnumerable<SortKey> TieBreakers(Expression row) => TieOrder
        .SelectMany(part => Ordering(Trees.Replace(Item, row, part.Value), descending: false, byMeaning: !part.IsKey));

    /// <summary>The identity of a row in hand, in the order of <see cref="TieBreakers"/>, and then what SQL cannot compute.</summary>
    public object?[] TieValuesOf(object? item) =>
        Identity.OfItem(item).Values is var values && values.Length < TieOrder.Count
            ? values
            : [.. TieOrder.Select(part => values[part.Position]), .. values[TieOrder.Count..]];

    /// <summary>Orders by a value as LINQ to Objects does, with null lowest on every database.</summary>
    public IEnumerable<SortKey> Ordering(Expression value, bool descending, bool byMeaning = true)
    {
        if (Schema.Database.RunsInProcess)
        {
            return [new SortKey(Comparable(byMeaning ? Schema.Value(value) : value), descending)];
        }

        var sorted = byMeaning ? SortedByMeaning(value) : value;
        var keys = (sorted == value ? SortKeysFor(value) : null) ?? [sorted];
        var mayBeNull = value.Type == value.Type.OrNull()
            || (Schema.PropertyOf(value) is null && !value.Type.IsEnum && value is not MemberExpression)
            || (value is MemberExpression { Expression: { } owner } && Schema.MemberOf(owner) is INavigation);
        if (keys.Length > 0 && mayBeNull && !Schema.Database.SortsNullLowest && !IsRequiredColumn(value))
        {
            keys = [Expression.Not(Trees.IsNull(sorted)), .. keys];
        }

        return keys.Select(key => new SortKey(key, descending));
    }

    /// <summary>Orders by a number made of conditions, highest first.</summary>
    public SortKey ByConditions(Expression number) => new(Schema.Database.Sortable(number), Descending: true);

    /// <summary>Lets later operators read the members of a positional record, and computes projected numbers by their meaning.</summary>
    private Expression Readable(Expression query)
    {
        if (query is not MethodCallExpression { Object: null, Arguments: [var source, ..] } call || !source.IsQuery())
        {
            return query;
        }

        Expression[] arguments =
            [.. call.Arguments.Select(argument => argument.IsQuery() ? Readable(argument) : argument)];
        if (call.IsLinq("Select", "SelectMany", "Join", "LeftJoin", "RightJoin", "GroupJoin") && arguments[^1].AsLambda() is { } lambda
            && Projected(Projections.WithMembers(lambda.Body)) is var body && body != lambda.Body)
        {
            arguments[^1] = Expression.Quote(Expression.Lambda(lambda.Type, body, lambda.Parameters));
        }

        return call.Update(null, arguments);
    }

    /// <summary>.NET cannot compare bytes or an id of the application's own, so these sort by what a database would store.</summary>
    private Expression Comparable(Expression value)
    {
        if (typeof(IComparable).IsAssignableFrom(value.Type.NonNullable())
            || Schema.PropertyOf(value) is not { } property)
        {
            return value;
        }

        var converter = Trees.Parameter(property.GetTypeMapping().Converter?.ConvertToProvider ?? (same => same));
        return Expression.Call(
            typeof(EntityKeys), nameof(EntityKeys.Sortable), null, converter, value.ConvertTo(typeof(object)));
    }

    private bool IsInOwnedType(Expression value) =>
        Schema.PropertyOf(value) is { DeclaringType: IEntityType owner } && owner.IsOwned();

    /// <summary>The in-memory provider joins an owned type where it is first read, and cannot do so in a ThenBy.</summary>
    private Expression Touching(Expression rows, Expression value) =>
        rows.Where(Item, Expression.Or(Trees.IsNull(value), Expression.Not(Trees.IsNull(value))));

    private Expression Projected(Expression value) => Schema.ByMeaning(value, mayRefuse: false);

    private Expression SortedByMeaning(Expression value) =>
        value.Type.NonNullable().IsEnum && Schema.PropertyOf(value) is not null
            && !value.Type.NonNullable().IsDefined(typeof(FlagsAttribute), inherit: false)
            && Schema.ByMeaning(value.ConvertTo(typeof(long?))) is ConditionalExpression number ? number
        : Schema.PropertyOf(value) is { } property
            && ColumnMeaning.Of(property, Schema.Database) is { IsConvertedNumber: true, CanUnconvert: true } meaning
            && Schema.HasFunctions ? meaning.Unconverted(value)
        : UndefinedArithmetic.AsMissing(Projected(value));

    private Expression[]? SortKeysFor(Expression value) =>
        value.Type.NonNullable() is { IsPrimitive: true } type && type != typeof(ulong) && type != typeof(uint)
            ? null
            : Schema.Database.SortKeysFor(
                value,
                Schema.MappingOf(value),
                hasFunctions: NumberLine.IsTime(value.Type.NonNullable()) && Schema.HasFunctions);

    private bool IsRequiredColumn(Expression value) =>
        Schema.PropertyOf(value) is { IsNullable: false } property && property.DeclaringType is IEntityType owner
            && EntityType?.GetRootType() == owner;
}
