namespace Diversify.Linq.Degrees;

/// <summary>How much can be known of the values that a condition captures.</summary>
internal enum Values
{
    /// <summary>The query is running in our provider: every value can be evaluated.</summary>
    Current,

    /// <summary>The operator is being called: variables can be read, but none of the caller's code may run yet.</summary>
    VariablesOnly,

    /// <summary>EF is compiling the query: it has hidden the variables in parameters, and only constants are left.</summary>
    Hidden,
}

/// <summary>What a condition is being rewritten for.</summary>
internal sealed record DegreeContext(Schema Schema, Logic Logic, Values Values)
{
    public Database Database => Schema.Database;

    public bool RunsInProcess => Database.RunsInProcess;

    private bool IsGuarded { get; init; }

    /// <summary>
    /// The context for what follows a test. One such as <c>set == null</c> cannot be run at the call, so the variables
    /// behind it are checked when the query runs.
    /// </summary>
    public DegreeContext Behind(Expression test) =>
        Values == Values.VariablesOnly && CapturedValues.IsClosed(test) ? this with { IsGuarded = true } : this;

    public bool TryGetValue(Expression node, out object? value) => Values != Values.VariablesOnly
        ? CapturedValues.TryEvaluate(node, out value)
        : CapturedValues.TryRead(node, out value) && (!IsGuarded || node is ConstantExpression);

    /// <summary>A known number as a SQL parameter, or as a constant once EF has extracted the parameters.</summary>
    public Expression Number<TNumber>(TNumber value) =>
        Values == Values.Hidden ? Expression.Constant(value, typeof(TNumber)) : Trees.Parameter(value);

    public Expression AsDouble(Expression score) =>
        Database.ReadAsDouble(score, takesParameters: Values != Values.Hidden);

    public Expression Value(object value, Type type) =>
        Values == Values.Hidden ? Expression.Constant(value, type) : Trees.Parameter(value, type);
}
