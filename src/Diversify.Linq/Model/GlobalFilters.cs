using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Model;

/// <summary>The model's filters that EF adds to one query, as they read the context that runs it.</summary>
internal sealed class GlobalFilters(QuerySource source)
{
    private readonly Dictionary<IEntityType, List<LambdaExpression>> _known = [];

    private List<MethodCallExpression> Ignoring => field ??=
        [.. source.Query.Chain().Where(call => call.Method.Name == nameof(EntityFrameworkQueryableExtensions.IgnoreQueryFilters))];

    public List<LambdaExpression> Of(IEntityType type) => type.GetRootType().GetDeclaredQueryFilters() is not { Count: > 0 } filters ? []
        : _known.TryGetValue(type, out var known) ? known
        : _known[type] = [.. filters.Where(filter => filter.Expression is not null && !IsIgnored(filter)).Select(filter => OnThisContext(filter.Expression!))];

    private bool IsIgnored(IQueryFilter filter) => Ignoring.Exists(call => call.Arguments is not [_, var names]
        || (CapturedValues.TryEvaluate(names, out var keys) && keys is IEnumerable<string> named && named.Contains(filter.Key)));

    /// <summary>EF takes any captured value that the context could be for the context.</summary>
    private LambdaExpression OnThisContext(LambdaExpression filter) => (LambdaExpression)new Substitution(node =>
        node is ConstantExpression or MemberExpression && node.Type != typeof(object) && source.Schema.Context is { } context
        && node.Type.IsInstanceOfType(context) && CapturedValues.IsClosed(node) ? Expression.Constant(context, node.Type) : null).Visit(filter);
}
