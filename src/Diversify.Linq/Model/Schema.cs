using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Model;

/// <summary>What EF's model says about the columns that one query reads.</summary>
internal sealed class Schema
{
    private static readonly MethodInfo EFProperty = typeof(EF).GetMethod(nameof(EF.Property))!;

    private readonly Expression _query;
    private readonly IQueryProvider? _provider;

    public Schema(Expression query, IQueryProvider? provider = null, DbContext? context = null)
    {
        (_query, _provider, Context) = (query, provider, context);
        var root = query.Root();
        RootType = (root as EntityQueryRootExpression)?.EntityType;
        Model = RootType?.Model ?? Context?.Model;
        IsList = Model is null && root is ConstantExpression;
        Database = Model is not null ? Database.Of(Model) : IsList ? Database.List : Database.Generic;
    }

    /// <summary>Knows of no column.</summary>
    public static Schema None { get; } = new(Expression.Empty());

    public IModel? Model { get; }

    /// <summary>The entity set that the query starts from.</summary>
    public IEntityType? RootType { get; }

    public DbContext? Context => field ??= Contexts.Of(_query, _provider);

    public Database Database { get; }

    public bool IsList { get; }

    public Origins Origins => field ??= new(_query);

    /// <summary>Whether <see cref="SqlFunctions"/> translate.</summary>
    public bool HasFunctions => Context is { } context && IFunctionsExtension.IsIn(context);

    private NullSafe Nulls => IsList ? NullSafe.Objects : NullSafe.Entities;

    public bool HasRelationalNulls =>
        Context?.GetService<IDbContextOptions>()
            .Extensions.OfType<RelationalOptionsExtension>()
            .Any(options => options.UseRelationalNulls) == true;

    public static Expression Property(Expression row, IReadOnlyProperty property, Type? type = null) => Expression.Call(
        EFProperty.MakeGenericMethod(type ?? property.ClrType),
        row.Type.IsValueType ? row.ConvertTo(typeof(object)) : row,
        Expression.Constant(property.Name));

    public IEntityType? EntityTypeOf(Type type) => RootType?.ClrType == type ? RootType : Model?.FindEntityType(type);

    /// <summary>The mapped property that an expression reads, through navigations, complex types, projections and joins.</summary>
    public IProperty? PropertyOf(Expression node) => MemberOf(node) as IProperty;

    public RelationalTypeMapping? MappingOf(Expression node) =>
        PropertyOf(node)?.GetTypeMapping() as RelationalTypeMapping;

    /// <summary>The property, navigation or complex property that an expression reads.</summary>
    public IPropertyBase? MemberOf(Expression node) => Model is null ? null : Mapped(node) ?? Mapped(Origins.Of(node));

    /// <summary>The test as every source is to read it: columns by their meaning, and null and undefined arithmetic as missing.</summary>
    public Expression Test(Expression test) => Database.RunsInProcess
        ? Nulls.Of(UndefinedArithmetic.AsMissing(test))
        : UndefinedArithmetic.AsMissing(ByMeaning(test));

    /// <summary>The same for a value, whose type may become nullable.</summary>
    public Expression Value(Expression value) => Database.RunsInProcess
        ? Nulls.ValueOf(UndefinedArithmetic.AsMissing(value))
        : UndefinedArithmetic.AsMissing(ByMeaning(value));

    /// <summary>
    /// Spells out what SQL would otherwise compute on the form that a converter has stored. A bare column stays as it
    /// is.
    /// </summary>
    public Expression ByMeaning(Expression node, bool mayRefuse = true) =>
        Model is null || Database.RunsInProcess || node is MemberExpression { Expression: ParameterExpression }
            ? node
            : Database.Arithmetic(
                new ConvertedNumbers(this, mayRefuse)
                    .Visit(new EnumCasts(this).Visit(new WrappedNumbers(this, mayRefuse).Visit(node))));

    /// <summary>Whether a tree calls the application's own code, or reads a getter that is not mapped, which SQL cannot run.</summary>
    public bool IsOnlyInCode(Expression tree) => tree.Contains(node => !CapturedValues.IsClosed(node) && node switch
    {
        InvocationExpression => true,
        MethodCallExpression { Method: var method } =>
            method.DeclaringType!.Assembly is var library && !method.DeclaringType.IsSystem()
            && library != typeof(Degree).Assembly && library != typeof(EF).Assembly
            && !method.GetParameters().Any(parameter => parameter.ParameterType.IsEFFunctions())
            && Model?.FindDbFunction(method) is null
            && Model?.GetEntityTypes().Any(entity => entity.ClrType.Assembly == library) == true,
        MemberExpression { Expression: { } owner, Member: PropertyInfo { CanWrite: false } } =>
            EntityTypeOf(owner.Type) is not null && MemberOf(node) is null,
        _ => false,
    });

    /// <summary>The opposite of a test, which also holds where SQL finds the test unknown.</summary>
    public Expression Not(Expression test) => HasRelationalNulls ? Conditions.Fails(test) : Expression.Not(test);

    /// <summary>A test that a value is a given one, null included. It is never unknown, so it can be negated.</summary>
    public Expression Is(Expression value, object? given)
    {
        var nullable = Columns.AsNullable(value);
        var isEqual = Trees.AreEqual(nullable, Trees.Parameter(given, nullable.Type));
        return !HasRelationalNulls ? isEqual
            : given is null ? Trees.IsNull(value)
            : Expression.AndAlso(Expression.Not(Trees.IsNull(value)), isEqual);
    }

    /// <summary>Whether the model has an index that starts with the column, or with columns that the query fixes and then it.</summary>
    public bool IsIndexed(IProperty property) => !Database.RunsInProcess
        && property.GetContainingIndexes().Select(index => index.Properties)
            .Concat(property.GetContainingKeys().Select(key => key.Properties))
            .Any(columns => columns.TakeWhile(column => column != property).All(IsFixed));

    private IPropertyBase? Mapped(Expression node)
    {
        var (owner, name) = node.Unwrapped() switch
        {
            MemberExpression member => (member.Expression, member.Member.Name),
            MethodCallExpression { Arguments: [var row, ConstantExpression { Value: string text }] } call when call.Method.DeclaringType == typeof(EF) =>
                (row.Unwrapped(), text),
            MethodCallExpression { Method.Name: "get_Item", Object: { } row, Arguments: [ConstantExpression { Value: string text }] } => (row, text),
            UnaryExpression { NodeType: ExpressionType.Convert, Operand: var value } cast when value.Type.NonNullable() == cast.Type => (value, ""),
            _ => (null, ""),
        };
        if (owner is null or ConstantExpression)
        {
            return null;
        }

        if (Nullable.GetUnderlyingType(owner.Type) is not null)
        {
            return name == nameof(Nullable<>.HasValue) ? null : Mapped(owner);
        }

        return TypeOf(owner)?.FindMember(name);
    }

    private ITypeBase? TypeOf(Expression owner) => Mapped(owner) switch
    {
        INavigationBase navigation => navigation.TargetEntityType,
        IComplexProperty complex => complex.ComplexType,
        _ => (ITypeBase?)EntityTypeOf(owner.Type) ?? PartOfType(owner.Type),
    };

    // An element of an owned or complex collection is known by its class alone.
    private ITypeBase? PartOfType(Type type) => type.IsScalar() || type.IsGenericType ? null
        : Model!.FindEntityTypes(type).FirstOrDefault() ?? (ITypeBase?)Model.GetEntityTypes()
            .SelectMany(entity => entity.GetFlattenedComplexProperties())
            .FirstOrDefault(complex => complex.ComplexType.ClrType == type)?.ComplexType;

    private bool IsFixed(IProperty column)
    {
        // Global filters count: in a multi-tenant table every index starts with the tenant.
        var filters = RootType?.GetRootType()
            .GetDeclaredQueryFilters()
            .Select(filter => filter.Expression)
            .OfType<Expression>()
            ?? [];
        return filters.Append(_query).Any(tree => tree.Contains(node =>
            node is BinaryExpression { NodeType: ExpressionType.Equal } test
                && (PropertyOf(test.Left) == column || PropertyOf(test.Right) == column)));
    }
}
