namespace Diversify.Linq.Running;

/// <summary>
/// Moves trailing LINQ forward into the steps, where the rank is still known: there it can break ties by rank, limit what
/// is read, and drop rows before their entities are loaded.
/// </summary>
internal sealed class TailRewriter
{
    private readonly List<MethodCallExpression> _tail;
    private readonly List<Step> _steps;
    private readonly QuerySource _source;
    private readonly bool _isOneStatement;

    private TailRewriter(QueryShape shape, QuerySource source)
    {
        (_tail, _steps, _source) = ([.. shape.Tail], [.. shape.Steps], source);
        _isOneStatement = shape.IsOneStatement && !source.IsList && !shape.Tail.Where(Tail.NeedsMemory).Any();
    }

    /// <summary>Whether the items are still in the database. Where they are in hand, the caller's lambdas run as written.</summary>
    private bool IsLazy => _isOneStatement || _source.HasKey;

    public static QueryShape Tighten(QueryShape shape, QuerySource source)
    {
        if (shape.Tail.Count == 0)
        {
            return shape;
        }

        var rewriter = new TailRewriter(shape, source);
        var last = rewriter._tail[^1];
        rewriter._tail.RemoveAt(rewriter._tail.Count - 1);
        rewriter._tail.AddRange(rewriter.Spelled(last).Chain().Reverse());
        while (rewriter.MoveNext())
        {
        }

        return shape with { Steps = rewriter._steps, Tail = rewriter._tail };
    }

    private static DefaultExpression InputOf(MethodCallExpression call) =>
        Expression.Default(call.Method.GetParameters()[0].ParameterType);

    /// <summary>
    /// An operator that ends a query, as the filters, limits and projections that it implies, and then what is left of
    /// it.
    /// </summary>
    private Expression Spelled(MethodCallExpression last)
    {
        Expression rows = InputOf(last);
        var (name, lambda) = (last.Method.Name, last.PlainLambda());
        var isPlain = last.IsLinq() && (lambda is not null || last.Arguments.Count == 1);
        var readsCells = IsLazy && !_isOneStatement && isPlain;
        var matching = lambda?.ReturnType == typeof(bool) ? rows.Where(lambda.Parameters[0], lambda.Body) : rows;
        return name switch
        {
            "Any" when readsCells => Limited(matching, 1).Select(rows.Row(), Expression.Constant(0)).Call(name),
            "Count" or "LongCount" when readsCells => matching.Select(rows.Row(), Expression.Constant(0)).Call(name),
            "Count" or "LongCount" when isPlain => matching.Call(name),
            "First" or "FirstOrDefault" or "Any" when isPlain => Limited(matching, 1).Call(name),
            "Single" or "SingleOrDefault" when isPlain => (readsCells ? Limited(matching, 2) : matching).Call(name),
            "Last" or "LastOrDefault" when readsCells => matching.Call("TakeLast", Expression.Constant(1)).Call(name),
            "ElementAt" or "ElementAtOrDefault" when IsLazy && last.IsLinq()
                && CapturedValues.TryEvaluate(last.Arguments[1], out var place) && place is int and >= 0 =>
                Limited(rows.Call("Skip", Trees.Parameter((int)place)), 1) is var one && _isOneStatement
                    ? one.Call(name.Replace("ElementAt", "First", StringComparison.Ordinal))
                    : one.Call(name, Expression.Constant(0)),
            "All" when readsCells =>
                rows.Select(lambda!.Parameters[0], lambda.Body)
                    .Call(name, (Expression<Func<bool, bool>>)(holds => holds)),
            "Sum" or "Average" or "Min" or "Max" when readsCells && lambda is not null => Aggregate(rows, lambda, name),
            "GroupBy" when IsLazy && Tail.EndsInGroups([last]) => Grouped(rows, last),
            _ => last.On(rows),
        };
    }

    private static MethodCallExpression Limited(Expression rows, int count) =>
        rows.Call("Take", Expression.Constant(count));

    // As in SQL, a value that is read through null is left out.
    private static MethodCallExpression Aggregate(Expression rows, LambdaExpression value, string name)
    {
        var present = Expression.Call(
            typeof(Queryable),
            "OfType",
            [value.ReturnType],
            rows.Select(value.Parameters[0], Columns.AsNullable(value.Body)));
        return Expression.Call(typeof(Queryable), name, name is "Min" or "Max" ? [value.ReturnType] : null, present);
    }

    /// <summary>Groups that are returned whole are made here, where they keep their rows' order.</summary>
    private static MethodCallExpression Grouped(Expression rows, MethodCallExpression groupBy)
    {
        if (groupBy.Arguments.Skip(1).Select(argument => argument.AsLambda()).ToList() is not [{ } key, .. var rest]
            || rest.Contains(null))
        {
            return groupBy.On(rows);
        }

        var row = key.Parameters[0];
        var pairs = rows.Select(row, Columns.Pack(key.Body, rest is [{ } element] ? element.Apply(row) : row));
        var pair = pairs.Row();
        var (left, right) = Columns.Halves(pair);
        return Expression.Call(
            typeof(Queryable),
            "GroupBy",
            [pair.Type, left.Type, right.Type],
            pairs,
            QueryCalls.Quote(left, pair),
            QueryCalls.Quote(right, pair));
    }

    private bool MoveNext()
    {
        var projection = _tail.FirstOrDefault()?.Projection();
        var position = projection is null ? 0 : 1;
        if (position == _tail.Count)
        {
            return false;
        }

        // An ordering moves whole or not at all.
        var next = AsStep(_tail[position]);
        List<MethodCallExpression> group = [next, .. _tail.Skip(position + 1).TakeWhile(call => call.IsThenBy())];
        var kind = next.Projection() is null ? Step.Of(next)?.Kind : StepKind.Rescore;
        if (kind is null or StepKind.Ours || (projection is null && kind == StepKind.Rescore) || next.IsLinq("Distinct")
            || (projection is not null && kind != StepKind.Page && !IsLazy && !FollowsNavigation(next)))
        {
            return false;
        }

        var moved = group.ConvertAll(call => projection is null ? call : Projections.Before(projection, call));
        if (moved.Contains(null))
        {
            return false;
        }

        _tail.RemoveRange(position, group.Count);
        if (kind == StepKind.Rescore)
        {
            _tail[0] = moved[0]!;
        }
        else
        {
            _steps.AddRange(moved.Select(call => Step.Of(call!)!));
        }

        return true;
    }

    private bool FollowsNavigation(MethodCallExpression call) =>
        call.Arguments.Count > 1 && !new Navigations(call.Arguments[^1], _source.Schema).IsEmpty;

    /// <summary>A set operation as a step, which keeps the rows' order where SQL would not.</summary>
    private MethodCallExpression AsStep(MethodCallExpression call)
    {
        if (!IsLazy || _isOneStatement || !call.IsLinq("Distinct", "Except", "Intersect"))
        {
            return call;
        }

        var (rows, row) = (InputOf(call), call.Row());
        if (call.Arguments.Count == 1)
        {
            return Expression.Call(
                typeof(Queryable), "DistinctBy", [row.Type, row.Type], rows, QueryCalls.Quote(row, row));
        }

        var isItem = _tail[0].Projection()?.Body is MemberExpression { Member.Name: nameof(Scored<>.Item), Expression: ParameterExpression };
        if (call.Arguments is not [_, var others] || !others.IsQuery() || others.IsPlanned() || others.Root() is ConstantExpression
            || !isItem || _source.EntityType is null || !_source.Identity.IsUnique || _source.RepeatsRows)
        {
            return call;
        }

        var isAmong = others.Call("Contains", row);
        return (MethodCallExpression)rows.Where(row, call.IsLinq("Except") ? Expression.Not(isAmong) : isAmong);
    }
}
