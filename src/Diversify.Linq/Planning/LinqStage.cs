namespace Diversify.Linq.Planning;

/// <summary>An ordinary LINQ operator, applied to candidates by LINQ to Objects.</summary>
internal sealed class LinqStage : Stage
{
    private readonly Expression<Func<IEnumerable<Row>, IEnumerable<Row>>> _operator;

    /// <param name="step">The operator.</param>
    /// <param name="layout">Supplies the values that its lambda reads.</param>
    public LinqStage(Step step, RowLayout layout)
    {
        var (rows, call) = (Expression.Parameter(typeof(IEnumerable<Row>), "rows"), step.Call);
        var arguments = call.Arguments.Skip(1)
            .Select(argument => argument.AsLambda() is { } lambda ? RowLambda.OfStep(lambda, layout) : argument);
        var query = step.Kind == StepKind.Rescore
            ? Rescore(rows, step.Lambda, layout)
            : Expression.Call(
                typeof(Enumerable),
                call.Method.Name,
                [typeof(Row), .. call.Method.GetGenericArguments().Skip(1)],
                [rows, .. arguments]);
        _operator = Expression.Lambda<Func<IEnumerable<Row>, IEnumerable<Row>>>(query, rows);
    }

    public override ValueTask<List<Row>> RunAsync(List<Row> rows, QueryRun run) =>
        new([.. _operator.Compile(rows.Count <= RowLambda.MostRowsInterpreted)(rows)]);

    private static MethodCallExpression Rescore(Expression rows, LambdaExpression creation, RowLayout layout)
    {
        var score = RowLambda.OfStep(
            Expression.Lambda(((NewExpression)creation.Body).Arguments[1], creation.Parameters), layout);
        var row = score.Parameters[0];
        var update = Expression.Block(Expression.Assign(Expression.Property(row, nameof(Row.Score)), score.Body), row);
        return Expression.Call(
            typeof(Enumerable),
            nameof(Enumerable.Select),
            [typeof(Row), typeof(Row)],
            rows,
            Expression.Lambda(update, row));
    }
}

/// <summary><c>Distinct</c> or <c>DistinctBy</c>.</summary>
internal sealed class DistinctStage : Stage
{
    private readonly RowKey _key;

    public DistinctStage(Step step, RowLayout layout)
    {
        var (row, scored) = (Expression.Parameter(typeof(Row), "row"), step.Call.Row());
        _key = new RowKey(
            RowLambda.Over(step.Call.PlainLambda() ?? Expression.Lambda(scored, scored), layout.Source.Item, row),
            layout,
            row);
    }

    public override async ValueTask<List<Row>> RunAsync(List<Row> rows, QueryRun run)
    {
        await _key.LearnAsync(rows, run).ConfigureAwait(false);
        return [.. rows.DistinctBy(_key.Of)];
    }
}
