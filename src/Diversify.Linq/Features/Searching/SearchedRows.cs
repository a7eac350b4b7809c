using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>What one <c>Search</c> is about.</summary>
/// <param name="Query">What was typed.</param>
/// <param name="Fields">Reads the source's rows.</param>
/// <param name="Ties">Their order within a score.</param>
/// <param name="Filter">
/// What the filters after the search say of the item. They have no say in which words are known.
/// </param>
internal sealed record SearchedRows(TextQuery Query, TextFields Fields, TieOrder Ties, Expression? Filter)
{
    public RowLayout Layout => Fields.Layout;

    public QuerySource Source => Layout.Source;
}
