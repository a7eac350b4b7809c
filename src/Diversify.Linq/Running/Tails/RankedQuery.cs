namespace Diversify.Linq.Running;

/// <summary>A query of scored rows in order, to which EF can apply the trailing LINQ.</summary>
/// <param name="Rows">The query.</param>
/// <param name="Row">Stands for one of its rows.</param>
/// <param name="Order">Its order, for the operators that make EF forget it.</param>
/// <param name="OrdersGroups">Whether the order is one number, so that groups can follow that of their first rows.</param>
internal sealed record RankedQuery(
    Expression Rows, ParameterExpression Row, IReadOnlyList<SortKey> Order, bool OrdersGroups = false)
{
    public Expression Then(IReadOnlyList<MethodCallExpression> tail) => GroupOrder.Apply(this, tail) ?? Rows.Then(tail);
}
