using System.Runtime.CompilerServices;
using Diversify.Linq.Similarities;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Running;

/// <summary>
/// Splits a similarity's selector into what SQL reads (columns, subqueries and its own functions) and what .NET then computes.
/// A database's <c>lower</c> or division is not .NET's, so a row that SQL computed with could be unlike itself as an example.
/// </summary>
internal sealed class SelectorCells : ExpressionVisitor
{
    // Compiling takes longer than a small query, so a selector keeps its code for as long as it serves one entity type.
    private static readonly ConditionalWeakTable<Selector, Split> Splits = [];
    private static readonly object True = true, False = false;

    private readonly ParameterExpression _cells = Expression.Parameter(typeof(object[]), "cells");
    private readonly ParameterExpression _places = Expression.Parameter(typeof(int[]), "places");
    private readonly List<Expression> _reads = [];

    private SelectorCells(QuerySource source) => Source = source;

    private QuerySource Source { get; }

    /// <summary>Reads <paramref name="value"/>, which is the selector applied to the layout's item.</summary>
    public static Func<object?[], object?> Reader(Selector selector, Expression value, RowLayout layout, Func<Expression, Expression> asRead)
    {
        var source = layout.Source;
        if (!Splits.TryGetValue(selector, out var split) || split.Entity != source.EntityType)
        {
            var splitter = new SelectorCells(source);
            if (!splitter.IsComputed(value))
            {
                var cell = CellOf(value, layout);
                return cells => cells[cell];
            }

            split = splitter.Compile(value);
            if (split.Entity is not null && !ReadsVariable(value))
            {
                Splits.AddOrUpdate(selector, split);
            }
        }

        var places = split.Reads.ConvertAll(read => CellOf(asRead(Trees.Replace(split.Item, source.Item, read)), layout));
        return new Placed(split.Compute, [.. places]).Read;
    }

    public override Expression? Visit(Expression? node)
    {
        if (node is null or LambdaExpression || !node.Contains(part => part == Source.Item)
            || node.HasOtherVariable(Source.Item) || IsComputed(node))
        {
            return base.Visit(node);
        }

        var cell = Expression.ArrayIndex(_cells, Expression.ArrayIndex(_places, Expression.Constant(_reads.Count)));
        _reads.Add(node);
        return node.Type == typeof(bool)
            ? Expression.Coalesce(cell.ConvertTo(typeof(bool?)), Expression.Constant(false))
            : cell.ConvertTo(node.Type.OrNull()).ConvertTo(node.Type);
    }

    private static int CellOf(Expression value, RowLayout layout) => layout.Add(
        layout.Source.Schema.Database.RunsInProcess ? layout.Source.Schema.Value(value)
        : value is MemberExpression ? value
        : UndefinedArithmetic.AsMissing(value));

    /// <summary>The code for a division depends on what a captured divisor is now.</summary>
    private static bool ReadsVariable(Expression value) =>
        value.Contains(node => node is MemberExpression && CapturedValues.IsClosed(node));

    private Split Compile(Expression value)
    {
        var computed = NullSafe.Objects.ValueOf(UndefinedArithmetic.AsMissing(Visit(SpanCalls.Remove(value))!));
        var boxed = computed.Type == typeof(bool)
            ? Expression.Condition(
                computed, Expression.Constant(True, typeof(object)), Expression.Constant(False, typeof(object)))
            : computed.ConvertTo(typeof(object));
        var compute = Expression.Lambda<Func<object?[], int[], object?>>(boxed, _cells, _places).Compile();
        return new(Source.EntityType, Source.Item, _reads, compute);
    }

    private bool IsComputed(Expression node) => node switch
    {
        BinaryExpression binary => IsValue(binary.Left) && IsValue(binary.Right),
        UnaryExpression unary => IsValue(unary.Operand),
        ConditionalExpression choice => IsValue(choice.IfTrue) && IsValue(choice.IfFalse),
        NewExpression creation => creation.Arguments.All(IsValue),
        NewArrayExpression array => array.Expressions.All(IsValue),
        MemberExpression { Expression: { } owner } member =>
            IsValue(owner) && (member.Member.DeclaringType!.IsSystem() || IsColumn(owner)),
        MethodCallExpression { Object: { } owner } call =>
            call.Arguments.Append(owner).All(IsValue) && (call.Method.DeclaringType!.IsSystem() || IsColumn(owner)),
        MethodCallExpression call when call.Method.DeclaringType == typeof(Enumerable) =>
            call.Arguments is [var items, ..] && (IsColumn(items) || IsComputed(items)),
        MethodCallExpression call => call.Method.DeclaringType!.IsSystem() && call.Arguments.All(IsValue),
        _ => false,
    };

    private bool IsColumn(Expression node) => Source.Schema.PropertyOf(node) is not null;

    /// <summary>Whether it can be a cell without loading an entity or a complex object.</summary>
    private bool IsValue(Expression node) =>
        node.Type.IsScalar() || IsColumn(node) || CapturedValues.IsClosed(node)
        || (node is not (MemberExpression or ParameterExpression) && !node.IsQuery() && !Source.Entities.HoldsEntity(node.Type) && IsComputed(node));

    /// <summary>
    /// What SQL reads of the item, and code that takes a row's cells and the places of those among them.
    /// </summary>
    private sealed record Split(
        IEntityType? Entity, ParameterExpression Item, List<Expression> Reads, Func<object?[], int[], object?> Compute);

    private sealed class Placed(Func<object?[], int[], object?> compute, int[] places)
    {
        public object? Read(object?[] cells) => compute(cells, places);
    }
}
