namespace Diversify.Linq.Running;

/// <summary>
/// In LINQ to Objects a group keeps its rows' order, so its first is its best. SQL has to be told. So the scored rows
/// themselves are grouped, and whatever takes from a group orders it and only then selects the caller's elements.
/// </summary>
internal sealed class GroupOrder : ExpressionVisitor
{
    private readonly RankedQuery _ranked;
    private readonly LambdaExpression _element;
    private readonly ParameterExpression _group;
    private readonly Expression _key;
    private ParameterExpression? _written;
    private bool _isImpossible;

    private GroupOrder(RankedQuery ranked, LambdaExpression element, Type keyType, bool isKeyPaired)
    {
        (_ranked, _element) = (ranked, element);
        _group = Expression.Parameter(typeof(IGrouping<,>).MakeGenericType(keyType, ranked.Row.Type), "group");
        _key = Expression.Property(_group, nameof(IGrouping<,>.Key));
        _key = isKeyPaired ? Columns.Halves(_key).Left : _key;
    }

    /// <summary>Whether an operator reads a group's rows one by one, and not as an aggregate.</summary>
    public static bool TakesFromGroup(MethodCallExpression call) => call.Arguments.Skip(1).Any(argument => argument.Contains(node =>
        node is MethodCallExpression { Object: null, Arguments: [var source, ..] } inner && !IsAggregate(inner)
        && inner.Method.Name is not ("Where" or "Select" or "Distinct")
        && inner.Method.DeclaringType == typeof(Enumerable) && source.Type != typeof(string)));

    /// <summary>The ranked rows followed by a tail that groups them; null if it does not, or needs the groups in their own type.</summary>
    public static Expression? Apply(RankedQuery ranked, IReadOnlyList<MethodCallExpression> tail)
    {
        var projection = tail.Count > 0 ? tail[0].Projection() : null;
        var rest = tail.Skip(projection is null ? 0 : 1).ToList();
        var takes = rest.Exists(TakesFromGroup);
        if (rest is not [var groupBy, ..] || !groupBy.IsLinq("GroupBy") || ranked.Order.Count == 0 || !(takes || ranked.OrdersGroups)
            || groupBy.Arguments.Skip(1)
            .Select(argument => argument.AsLambda())
            .ToList() is not [{ } keySelector, .. var selectors]
            || selectors.Contains(null))
        {
            return null;
        }

        var input = projection is null ? ranked.Row : Projections.WithMembers(projection.Apply(ranked.Row));
        var key = keySelector.Apply(input);
        var element = Expression.Lambda(
            selectors.Find(selector => selector!.Parameters.Count == 1)?.Apply(input) ?? input, ranked.Row);

        // EF joins each group to its first rows by the key, and lets nulls match only in a key of several parts.
        var isKeyPaired = takes && key.Type.IsScalar() && key.Type == key.Type.OrNull();
        key = isKeyPaired ? Columns.Pack(key, Conditions.NumberIf(Trees.IsNull(key))) : key;
        var order = new GroupOrder(ranked, element, key.Type, isKeyPaired);
        var groups = order.InOrder(
            Expression.Call(
                typeof(Queryable),
                "GroupBy",
                [ranked.Row.Type, key.Type],
                ranked.Rows,
                QueryCalls.Quote(key, ranked.Row)));
        var result =
            selectors.Find(selector => selector!.Parameters.Count == 2) is { Parameters: [var ofKey, var items] } both
            ? groups.Select(order._group, order.Rewrite(Trees.Replace(ofKey, order._key, both.Body), items))
                .Then(rest.Skip(1))
            : order.Continue(groups, WithoutLets(rest[1..]));
        return order._isImpossible ? null : result;
    }

    public override Expression? Visit(Expression? node)
    {
        if (node is MemberExpression { Member.Name: nameof(IGrouping<,>.Key) } key && key.Expression == _written)
        {
            return _key;
        }

        var calls = new List<MethodCallExpression>();
        var source = node;
        for (; source is MethodCallExpression { Arguments: [var inner, ..] } call
            && call.Method.DeclaringType == typeof(Enumerable); source = inner)
        {
            calls.Insert(0, call);
        }

        if (source != _written)
        {
            return node is { NodeType: ExpressionType.Extension } ? node : base.Visit(node);
        }

        _isImpossible |= calls.Count == 0 && node!.Type.Name == "IGrouping`2";
        return _isImpossible ? node : Reading(calls);
    }

    private static bool IsAggregate(MethodCallExpression call) =>
        call.Method.Name is "Count" or "LongCount" or "Any" or "All" or "Sum" or "Average" or "Min" or "Max";

    /// <summary>Folds each <c>let</c>, which hides the group in an object, into the operators that follow it.</summary>
    private static List<MethodCallExpression> WithoutLets(List<MethodCallExpression> calls)
    {
        for (var i = 0; i + 1 < calls.Count; i++)
        {
            if (calls[i].Projection() is { Body: NewExpression } let && let.ReturnType.GenericTypeArguments.Any(type => type.Name == "IGrouping`2")
                && (calls[i + 1].IsOrdering() || calls[i + 1].IsLinq("Where", "Select"))
                && Projections.Before(let, calls[i + 1]) is { } moved)
            {
                calls = moved.IsLinq("Select")
                    ? [.. calls[..i], moved, .. calls[(i + 2)..]]
                    : [.. calls[..i], moved, calls[i], .. calls[(i + 2)..]];
                i -= moved.IsLinq("Select") ? 1 : 0;
            }
        }

        return calls;
    }

    private Expression InOrder(Expression groups) => !_ranked.OrdersGroups ? groups : groups.OrderBy(
        _group,
        [new(Expression.Call(typeof(Enumerable), "Min", [_ranked.Row.Type], _group, Expression.Lambda(_ranked.Order[0].Value, _ranked.Row)))]);

    /// <summary>Applies the operators that take groups to the new ones, and those after them as they are.</summary>
    private Expression Continue(Expression groups, List<MethodCallExpression> calls)
    {
        foreach (var (position, call) in calls.Index())
        {
            var arguments = call.Arguments.Skip(1).Select(argument => argument.AsLambda() is { } lambda
                ? Expression.Quote(Expression.Lambda(
                    Expression.GetFuncType([_group.Type, .. lambda.Type.GenericTypeArguments[1..]]),
                    Rewrite(lambda.Body, lambda.Parameters[0]),
                    [_group, .. lambda.Parameters.Skip(1)]))
                : argument).ToList();
            _isImpossible |= !call.IsOrdering() && !call.IsLinq("Where", "Skip", "Take", "Select", "SelectMany");
            if (_isImpossible)
            {
                return groups;
            }

            var method = call.Method.GetGenericMethodDefinition()
                .MakeGenericMethod([_group.Type, .. call.Method.GetGenericArguments()[1..]]);
            groups = Expression.Call(method, [groups, .. arguments]);
            if (call.IsLinq("Select", "SelectMany"))
            {
                return groups.Then(calls.Skip(position + 1));
            }
        }

        _isImpossible = true;
        return groups;
    }

    private Expression Rewrite(Expression body, ParameterExpression group)
    {
        _written = group;
        return Visit(body)!;
    }

    /// <summary>
    /// A chain of operators on a group. The caller's own filters and orderings apply to the scored rows, so that rank
    /// breaks their ties.
    /// </summary>
    private Expression Reading(List<MethodCallExpression> calls)
    {
        var leading = calls.TakeWhile(call => call.Arguments is [_, LambdaExpression { Parameters.Count: 1 }]
            && call.Method.Name is "Where" or "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending").ToList();
        var rest = calls[leading.Count..];
        var orderings = leading.FindAll(call => call.Method.Name != "Where");
        var rows = leading.Except(orderings).Concat(orderings).Aggregate((Expression)_group, OverRows);
        if (calls is not [.., var last] || !IsAggregate(last)
            || calls.Exists(call => call.Method.Name is "Take" or "Skip"))
        {
            rows = _ranked.Order.Index().Aggregate(rows, (ordered, key) => Expression.Call(
                typeof(Enumerable),
                (key.Index + orderings.Count == 0 ? "OrderBy" : "ThenBy") + (key.Item.Descending ? "Descending" : ""),
                [_ranked.Row.Type, key.Item.Value.Type],
                ordered,
                Expression.Lambda(key.Item.Value, _ranked.Row)));
        }

        if (rest is [var next, ..] && (next.Method.Name is "Count" or "LongCount" or "Any"
            || (next.Arguments is [_, LambdaExpression { Parameters.Count: 1 }] && (IsAggregate(next) || next.Method.Name == "Select"))))
        {
            (rows, rest) = (OverRows(rows, next), rest[1..]);
        }
        else if (_element.Body != _ranked.Row)
        {
            rows =
                Expression.Call(typeof(Enumerable), "Select", [_ranked.Row.Type, _element.ReturnType], rows, _element);
        }

        return rest.Aggregate(
            rows,
            (items, call) =>
                call.Update(null, [items, .. call.Arguments.Skip(1).Select(argument => Visit(argument)!)]));
    }

    private Expression OverRows(Expression rows, MethodCallExpression call) => Expression.Call(
        call.Method.GetGenericMethodDefinition()
            .MakeGenericMethod([_ranked.Row.Type, .. call.Method.GetGenericArguments()[1..]]),
        [rows, .. call.Arguments.Skip(1).Select(argument => Expression.Lambda(((LambdaExpression)Visit(argument)!).Apply(_element.Body), _ranked.Row))]);
}
