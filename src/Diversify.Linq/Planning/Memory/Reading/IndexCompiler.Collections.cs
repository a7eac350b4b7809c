namespace Diversify.Linq.Planning;

/// <summary>Values that are made from the elements of a row's collection.</summary>
/// <param name="Collection">The collection.</param>
/// <param name="Value">What an element gives.</param>
/// <param name="Filter">Which elements count.</param>
/// <param name="IsDistinct">Whether a value counts only once for a row.</param>
internal sealed record ElementQuery(IndexedPath Collection, Expression Value, Expression? Filter = null, bool IsDistinct = false)
{
    public ColumnGroup Group => Collection.Group;
}

// LINQ over a row's collections.
internal sealed partial class IndexCompiler
{
    /// <summary>Null unless it is a collection of the index, after filters and projections.</summary>
    public ElementQuery? ElementsOf(Expression sequence)
    {
        sequence = sequence.WithoutCasts();
        if (sequence is not MethodCallExpression { Object: null, Arguments: [var source, ..] } call || !IsLinq(call))
        {
            return PathOf(sequence) is { IsCollection: true } path && path.Way.Count(step => step.IsCollection) == 1 ? Start(path, sequence) : null;
        }

        return (ElementsOf(source), call.Method.Name, call.PlainLambda()) switch
        {
            ({ } all, "ToList" or "ToArray" or "AsEnumerable" or "AsQueryable", null) => all,
            ({ } all, "Distinct", null) when call.Arguments.Count == 1 => all with { IsDistinct = true },
            ({ IsDistinct: false } all, "Select", { } each) => all with { Value = each.Apply(all.Value) },
            ({ } all, "Where", { } test) => Filtered(all, test),
            ({ IsDistinct: false, Filter: null } all, "SelectMany", { } each) when PathOf(each.Apply(all.Value)) is { IsCollection: true } inner =>
                Start(inner, each.Body),
            _ => null,
        };
    }

    /// <summary>Compiles something for the different elements of a collection.</summary>
    public TKernel? Within<TKernel>(ElementQuery elements, Func<TKernel?> compile)
        where TKernel : class
    {
        if (_group != Index.Row.Group)
        {
            return null;
        }

        _group = elements.Group;
        var kernel = compile();
        _group = Index.Row.Group;
        return kernel;
    }

    public TestKernel? FilterOf(ElementQuery elements) => Within(elements, () => TestOf(elements.Filter ?? Expression.Constant(true)));

    protected override NumberKernel? OtherNumber(Expression node) => node switch
    {
        MemberExpression { Member.Name: "Count" or "Length", Expression: { } owner } => Aggregate("Count", ElementsOf(owner), node),
        UnaryExpression { NodeType: ExpressionType.ArrayLength } length => Aggregate("Count", ElementsOf(length.Operand), node),
        MethodCallExpression { Method.Name: var name, Arguments: [var source, ..] } call when IsLinq(call) && ElementsOf(source) is { } all =>
            (name, call.PlainLambda(), call.Arguments.Count) switch
            {
                ("Count" or "LongCount", { } test, _) => Aggregate("Count", Filtered(all, test), node),
                ("Sum" or "Min" or "Max" or "Average", { } each, _) when !all.IsDistinct =>
                    Aggregate(name, all with { Value = each.Apply(all.Value) }, node),
                ("Count" or "LongCount" or "Sum" or "Min" or "Max" or "Average", _, 1) => Aggregate(name == "LongCount" ? "Count" : name, all, node),
                _ => null,
            },
        _ => null,
    };

    private static bool IsLinq(MethodCallExpression call) => call.Method.DeclaringType == typeof(Enumerable) || call.IsLinq();

    private static ElementQuery Filtered(ElementQuery all, LambdaExpression test) =>
        all with { Filter = Trees.AllPresent(all.Filter, test.Apply(all.Value)) };

    /// <summary>A collection that only its text is read from has no elements here.</summary>
    private ElementQuery? Start(IndexedPath collection, Expression sequence)
    {
        var element = sequence.Row();
        _bound[element] = collection;
        Obstacle ??= collection.Group.Columns is [] ? Lacks($"{collection}") : null;
        return collection.Group.Columns is [] ? null : new(collection, element);
    }

    private TestKernel? TestOfCollection(MethodCallExpression call)
    {
        TestKernel? Any(ElementQuery elements) => FilterOf(elements) is { } filter ? new AnyTest(elements.Group, filter) : null;
        call = (MethodCallExpression)SpanCalls.Remove(call);
        if (Comparisons.ReadList(call) is var (list, item))
        {
            return ElementsOf(list) is { } values && CapturedValues.IsClosed(item)
                ? Any(values with { Filter = Trees.AllPresent(values.Filter, Conditions.Equal(values.Value, item.ConvertTo(values.Value.Type))) })
                : null;
        }

        return call is { Method.Name: "Any" or "All", Object: null, Arguments: [var source, ..] } && IsLinq(call) && ElementsOf(source) is { } all
            ? (call.Method.Name, call.PlainLambda(), call.Arguments.Count) switch
            {
                ("Any", _, 1) => Any(all),
                ("Any", { } test, _) => Any(Filtered(all, test)),
                ("All", { } test, _) => Not(Any(Filtered(all, Expression.Lambda(Expression.Not(test.Body), test.Parameters)))),
                _ => null,
            }
            : null;
    }

    /// <summary>A sum of doubles depends on an order that SQL does not state, so only those of integers and decimals are made.</summary>
    private NumberKernel? Aggregate(string name, ElementQuery? elements, Expression node)
    {
        if (elements is null || FilterOf(elements) is not { } filter
            || (name == "Count" && !elements.IsDistinct ? new ConstantNumber(1) { Scale = 0 } : Within(elements, () => NumberOf(elements.Value)))
                is not { MayBeNaN: false } value
            || (name is not ("Min" or "Max") && value.Scale is null) || (name == "Count" && elements.IsDistinct)
            || (name == "Average" && node.Type.NonNullable() != typeof(double)))
        {
            return null;
        }

        var aggregate = new AggregateNumber(elements, filter, value, name) { Scale = name == "Average" ? null : value.Scale };
        return name == "Sum" ? new UnaryNumber(aggregate, Operations.Decimals(value.Scale!.Value)) { Scale = value.Scale } : aggregate;
    }
}
