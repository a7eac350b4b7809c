namespace Diversify.Linq.Degrees;

/// <summary>Reads calls to <c>IsAbout</c>, <c>IsBetween</c>, <c>IsAtMost</c>, <c>IsAtLeast</c>, <c>Near</c> and <c>Is</c>.</summary>
internal sealed class MembershipReader(DegreeContext context)
{
    public DegreeNode ReadRange(MethodCallExpression call)
    {
        var arguments = call.Arguments.Skip(1).Select(ReadNumber).ToList();
        var tolerance = arguments[^1];
        var first = call.Method.Name == nameof(NumberDegrees.IsAtMost) || arguments[0].IsAbsent ? null : arguments[0];
        var last = call.Method.Name == nameof(NumberDegrees.IsAtLeast) || arguments[^2].IsAbsent ? null : arguments[^2];

        // Unknown values stand in as harmless ones, so that the known ones are still checked.
        var (low, high, width) =
            (first?.Value ?? last?.Value ?? 0, last?.Value ?? first?.Value ?? 0, tolerance.Value ?? 0);
        var shape = first is null ? Trapezoid.AtMost(high, width)
            : last is null ? Trapezoid.AtLeast(low, width)
            : call.Method.Name == nameof(NumberDegrees.IsAbout) ? Trapezoid.About(low, width)
            : Trapezoid.Between(low, high, width);
        if (first is null && last is null)
        {
            return NoCondition();
        }

        var isKnown = arguments.TrueForAll(argument => argument.Value is not null || argument.IsAbsent);
        DegreeNode Between(Argument? lower, Argument? upper) => lower is null && upper is null
            ? new ValueNode(context.Number(1.0), known: 1)
            : Range(
                call,
                shape,
                lower is null ? null : new(lower.Node, tolerance.Node),
                upper is null ? null : new(upper.Node, tolerance.Node),
                isKnown);

        // A null target is no condition. One that only the database can see is tested there.
        DegreeNode UnlessNull(Argument? bound, Func<Argument?, DegreeNode> node) => bound is { MayBeNull: true }
            ? new ChoiceNode(Trees.IsNull(bound.Node), node(null), node(bound))
            : node(bound);
        return first == last
            ? UnlessNull(first, target => Between(target, target))
            : UnlessNull(first, lower => UnlessNull(last, upper => Between(lower, upper)));
    }

    public DegreeNode ReadNear(MethodCallExpression call)
    {
        var (north, east) = (ReadNumber(Bare(call.Arguments[2])), ReadNumber(Bare(call.Arguments[3])));
        var (within, tolerance) = (ReadNumber(call.Arguments[4]), ReadNumber(call.Arguments[5]));
        Vicinity.Check(north.Value, east.Value, within.Value ?? 0, tolerance.Value ?? 0);
        if (north.IsAbsent || east.IsAbsent)
        {
            return NoCondition();
        }

        var near = new NearNode(
            new Quantity(Bare(call.Arguments[0]), context.Schema),
            new Quantity(Bare(call.Arguments[1]), context.Schema),
            new(north.Node, east.Node, east.Value is null ? null : north.Value),
            new(within.Node, tolerance.Node),
            context.Values == Values.Current
                && (north.Value, east.Value, within.Value, tolerance.Value) is ({ } y, { } x, { } core, { } rim)
                ? new(y, x, core, rim)
                : null,
            context);
        List<Expression> isNull =
            [.. new[] { north, east }.Where(target => target.MayBeNull).Select(target => Trees.IsNull(target.Node))];
        return isNull.Count == 0 ? near : new ChoiceNode(Trees.AnyOf(isNull), NoCondition(), near);
    }

    public DegreeNode ReadSet(MethodCallExpression call)
    {
        if (!context.TryGetValue(call.Arguments[1], out var set))
        {
            return context.Values == Values.VariablesOnly
                ? new ValueNode(Expression.Property(call, nameof(Degree.Value)))
                : throw new NotSupportedException(
                    "The shape of a FuzzySet is hidden in a query parameter here. "
                    + "Keep the set in a static readonly field, "
                    + "or use it in Fuzzy or RankBy outside a compiled query or subquery.");
        }

        return ReadSet(call, set);
    }

    private DegreeNode ReadSet(MethodCallExpression call, object? set) => set switch
    {
        FuzzySet { Shape: var shape } =>
            Range(call, shape, KnownEdge(shape.Low, shape.Below), KnownEdge(shape.High, shape.Above), isKnown: true),
        ICategoryTable when context.Schema.IsList => new ValueNode(LookUp(call)),
        ICategoryTable table => new CategoryNode(context.Schema.Value(call.Arguments[0]), table, context),
        _ => throw new ArgumentException(
            "The FuzzySet given to Is is null. Give one, or leave the condition out.", nameof(set)),
    };

    /// <summary>A number without the casts to double that the compiler wrote, which would keep it from its index.</summary>
    private static Expression Bare(Expression number) =>
        number.Unwrapped() is UnaryExpression { NodeType: ExpressionType.Convert, Operand: var operand } cast
        && cast.Type.NonNullable() == typeof(double) && operand.Type.IsNumber()
            ? Bare(operand)
            : number.Unwrapped();

    /// <summary>On a list the set itself is asked, unless the category is missing.</summary>
    private static ConditionalExpression LookUp(MethodCallExpression call)
    {
        var category = UndefinedArithmetic.AsMissing(call.Arguments[0]);
        var degree = Expression.Property(
            call.Update(null, [NullSafe.Objects.ValueOf(category).ConvertTo(category.Type), call.Arguments[1]]),
            nameof(Degree.Value));
        return Expression.Condition(NullSafe.Objects.CanRead(category), degree, Expression.Constant(0.0));
    }

    private ValueNode NoCondition() =>
        new(context.Number(1.0), known: context.Values == Values.VariablesOnly ? null : 1);

    private Edge? KnownEdge(double bound, double tolerance) =>
        double.IsFinite(bound) ? new(context.Number(bound), context.Number(tolerance)) : null;

    private RangeNode Range(MethodCallExpression call, Trapezoid shape, Edge? lower, Edge? upper, bool isKnown) =>
        new(
            new Quantity(call.Arguments[0], context.Schema),
            lower,
            upper,
            isKnown && context.Values == Values.Current ? shape : null,
            context.Database);

    private Argument ReadNumber(Expression argument)
    {
        if (!context.TryGetValue(argument, out var value))
        {
            return new(new Quantity(argument, context.Schema).Position, null) { MayBeNull = argument.Type != argument.Type.NonNullable() };
        }

        var position = NumberLine.OfBoxed(value);
        return value is null ? new(argument, null) { IsAbsent = true } : new(context.Number(position), position);
    }

    private sealed record Argument(Expression Node, double? Value)
    {
        public bool IsAbsent { get; init; }

        public bool MayBeNull { get; init; }
    }
}
