namespace Diversify.Linq.Model;

/// <summary>Traces the rows of a query back through its projections and joins, to the entities that they were made from.</summary>
internal sealed class Origins
{
    private readonly Dictionary<ParameterExpression, Expression> _bound = [];

    public Origins(Expression query) => Row = query.IsQuery() || query is MethodCallExpression ? RowOf(query) : query;

    /// <summary>A row of the query, as an expression over parameters that each stand for a row of a table or a collection.</summary>
    public Expression Row { get; }

    /// <summary>The same value in those terms.</summary>
    public Expression Of(Expression value) =>
        Row is ParameterExpression && _bound.Count == 0 ? value : new Substitution(Resolve).Visit(value);

    // Operators make parameters of their own for the row, and reach it as the Item of a scored row.
    private Expression? Resolve(Expression node) => node switch
    {
        ParameterExpression parameter when _bound.TryGetValue(parameter, out var origin) => origin,
        ParameterExpression when node.Type == Row?.Type => Row,
        MemberExpression { Member: { Name: nameof(Scored<>.Item), DeclaringType.Name: "Scored`1" or "Relaxed`1" } } when node.Type == Row?.Type => Row,
        _ => null,
    };

    private Expression RowOf(Expression query)
    {
        if (query is not MethodCallExpression { Object: null, Arguments: [var source, ..] } call
            || (!source.IsQuery() && call.Method.DeclaringType != typeof(Enumerable))
            || QueryCalls.SequenceElement(source.Type) is null)
        {
            return Unknown(query);
        }

        var row = RowOf(source);
        var lambdas = call.Arguments.Select(argument => argument.AsLambda()).OfType<LambdaExpression>().ToList();
        switch (call.Method.Name, lambdas)
        {
            case ("Select", [var selector]):
                return Apply(selector, row);
            case ("SelectMany", [var items, .. var rest]):
                var item = RowOf(Apply(items, row));
                return rest is [var result] ? Apply(result, row, item) : item;
            case ("Join" or "LeftJoin" or "RightJoin", [_, _, var joined]):
                return Apply(joined, row, RowOf(call.Arguments[1]));
            case ("GroupJoin", [_, _, var grouped]):
                return Apply(grouped, row, call.Arguments[1]);
            case ("GroupBy", [var key, ..]) when QueryCalls.SequenceElement(call.Type) is { Name: "IGrouping`2" } grouping:
                var group = typeof(Group<,>).MakeGenericType(grouping.GenericTypeArguments);
                return Expression.New(
                    group.GetConstructors()[0], [Apply(key, row)], group.GetProperty(nameof(Group<,>.Key))!);
            default:
                lambdas.ForEach(lambda => Bind(lambda.Parameters[0], row));
                return QueryCalls.SequenceElement(call.Type) is { } element && !element.IsAssignableFrom(row.Type)
                    ? Unknown(call)
                    : row;
        }
    }

    private static ParameterExpression Unknown(Expression rows) =>
        Expression.Parameter(QueryCalls.SequenceElement(rows.Type) ?? rows.Type, "stored");

    private Expression Apply(LambdaExpression lambda, params Expression[] arguments)
    {
        foreach (var (parameter, argument) in lambda.Parameters.Zip(arguments))
        {
            Bind(parameter, argument);
        }

        return new Substitution(Resolve).Visit(Projections.WithMembers(lambda.Body));
    }

    private void Bind(ParameterExpression parameter, Expression origin)
    {
        if (parameter.Type.IsAssignableFrom(origin.Type))
        {
            _bound[parameter] = origin;
        }
    }

    /// <summary>Stands for a group whose key is known. It is never made.</summary>
    private sealed class Group<TKey, TElement>(TKey key) : List<TElement>, IGrouping<TKey, TElement>
    {
        public TKey Key => key;
    }
}
