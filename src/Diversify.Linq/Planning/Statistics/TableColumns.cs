using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>Finds the columns of a query's own table in its expressions.</summary>
internal sealed class TableColumns(SourceTable table, Schema schema)
{
    public SourceTable Table => table;

    /// <summary>The column that an expression is; null for anything else, a column of another row included.</summary>
    public string? Of(Expression node)
    {
        node = node.Unwrapped();
        if (node is not (MemberExpression or MethodCallExpression { Method.Name: "Property" or "get_Item" })
            || table.NameOf(schema.PropertyOf(node)) is not { } name)
        {
            return null;
        }

        return node is MemberExpression { Expression: ParameterExpression } || !node.Contains(LeadsToOtherRow)
            ? name
            : null;
    }

    public HashSet<string> In(Expression tree)
    {
        var names = new HashSet<string>();
        tree.Contains(node => Of(node) is { } name && names.Add(name) && false);
        return names;
    }

    public bool ReadsOtherRows(Expression tree) => tree.Contains(node => node.IsQuery() || LeadsToOtherRow(node));

    private bool LeadsToOtherRow(Expression node) => node is MemberExpression { Type.IsValueType: false }
        && schema.MemberOf(node) is INavigationBase and not INavigation { ForeignKey.IsOwnership: true };
}
