using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Planning;

/// <summary>The clauses by which the caller filters a source, and that source with them rewritten.</summary>
internal sealed class SourceFilters
{

    private readonly List<(MethodCallExpression Call, Clause[]? Clauses)> _chain = [];

    public SourceFilters(QuerySource source, Expression query, TableColumns table)
    {
        (Source, Query, Columns) = (source, query, table);
        var database = source.Schema.Database;
        foreach (var call in query.Chain().Reverse())
        {
            var filter = call.IsLinq("Where") ? call.PlainLambda() : null;
            _chain.Add((call, filter is null ? null : Clause.Split(filter.Body, table, database)));
            HasOtherSteps |= filter is null && !call.IsOption() && !call.IsOrdering()
                && !call.IsLinq("Select", "OfType");
        }

        var ignoresGlobal = _chain.Exists(
            step => step.Call.Method.Name == nameof(EntityFrameworkQueryableExtensions.IgnoreQueryFilters));
        var globals = ignoresGlobal ? [] : table.Table.Entity.GetRootType().GetDeclaredQueryFilters();
        Global =
            [.. globals.SelectMany(filter => Clause.Split(OnThisContext(filter.Expression?.Body), table, database))];
        Written = [.. _chain.SelectMany(step => step.Clauses ?? [])];
        All = [.. Global, .. Written];
    }

    public QuerySource Source { get; }

    public TableColumns Columns { get; }

    public IReadOnlyList<Clause> All { get; }

    public Expression Query { get; }

    public IReadOnlyList<Clause> Written { get; }

    /// <summary>The model's filters, which EF adds by itself.</summary>
    public IReadOnlyList<Clause> Global { get; }

    /// <summary>Whether a step such as a join drops or repeats rows.</summary>
    public bool HasOtherSteps { get; }

    /// <summary>Whether its rows are those of its root, so that a test of them can stand anywhere in it.</summary>
    public bool KeepsRootRows => !HasOtherSteps && Query.Root().ElementType() == Source.Item.Type
        && !_chain.Exists(step => step.Call.IsLinq("Select", "OfType"));

    /// <summary>The query on another root, with each written clause replaced, or dropped for null.</summary>
    public Expression Rewritten(Func<Clause, Expression?> rewrite, Expression? root = null) =>
        _chain.Aggregate(root ?? Query.Root(), (rows, step) =>
        {
            List<Expression> tests = [.. (step.Clauses ?? []).Select(rewrite).OfType<Expression>()];
            return step.Clauses is null || tests.SequenceEqual(step.Clauses.Select(clause => clause.Test))
                ? step.Call.On(rows)
                : rows.Where(step.Call.PlainLambda()!.Parameters[0], Trees.AllPresent(tests));
        });

    // A global filter refers to the context that built the model.
    private Expression? OnThisContext(Expression? test) => new Substitution(node =>
        node is ConstantExpression && Source.Schema.Context is { } context
        && node.Type.IsAssignableTo(typeof(DbContext))
        && node.Type.IsInstanceOfType(context) ? Expression.Constant(context, node.Type) : null).Visit(test);
}
