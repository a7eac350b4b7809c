namespace Diversify.Linq.Running;

internal enum StepKind
{
    /// <summary><c>Where</c>.</summary>
    Filter,

    /// <summary><c>OrderBy</c> or <c>OrderByDescending</c>.</summary>
    OrderBy,

    /// <summary><c>ThenBy</c> or <c>ThenByDescending</c>.</summary>
    ThenBy,

    /// <summary><c>Skip</c> or <c>Take</c>.</summary>
    Page,

    /// <summary>Other LINQ that keeps, drops or reorders rows, and that SQL does not offer.</summary>
    OtherLinq,

    /// <summary>A <c>Select</c> that gives the same item a new score.</summary>
    Rescore,

    /// <summary>One of our operators.</summary>
    Ours,
}

/// <summary>An operator that takes scored rows and gives scored rows.</summary>
internal sealed record Step(StepKind Kind, MethodCallExpression Call)
{
    public bool RunsInSql => Kind is StepKind.Filter or StepKind.OrderBy or StepKind.ThenBy or StepKind.Page;

    public LambdaExpression Lambda => Call.Arguments[1].AsLambda()!;

    public bool IsDescending => Call.Method.Name.EndsWith("Descending", StringComparison.Ordinal);

    public static Step? Of(MethodCallExpression call) => KindOf(call) is { } kind ? new Step(kind, call) : null;

    /// <summary>The same operator on another query. A negative count means 0, as in LINQ to Objects; databases disagree on it.</summary>
    public MethodCallExpression On(Expression query) =>
        Kind == StepKind.Page && Call.Arguments[1] is ConstantExpression { Value: < 0 }
            ? Call.Update(null, [query, Expression.Constant(0)])
            : Call.On(query);

    private static StepKind? KindOf(MethodCallExpression call)
    {
        if (Operators.IsOurs(call))
        {
            return StepKind.Ours;
        }

        var isPlain = call.PlainLambda() is not null;
        return call.Method.DeclaringType != typeof(Queryable) ? null : call.Method.Name switch
        {
            "Where" when isPlain => StepKind.Filter,
            "OrderBy" or "OrderByDescending" when isPlain => StepKind.OrderBy,
            "ThenBy" or "ThenByDescending" when isPlain => StepKind.ThenBy,
            "Skip" or "Take" when call.Arguments[1].Type == typeof(int) => StepKind.Page,
            "Where" or "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending" or "Take" or "TakeLast" or "SkipLast"
                or "TakeWhile" or "SkipWhile" or "DistinctBy" or "Reverse" => StepKind.OtherLinq,
            "Distinct" when call.Arguments.Count == 1 => StepKind.OtherLinq,
            "Select" when call.PlainLambda() is { Body: NewExpression { Arguments: [MemberExpression { Member.Name: "Item" } item, _] } } lambda
                && item.Expression == lambda.Parameters[0] && lambda.ReturnType == item.Expression.Type =>
                    StepKind.Rescore,
            _ => null,
        };
    }
}
