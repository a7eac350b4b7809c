namespace Diversify.Linq.Degrees;

/// <summary>A table of categories and their degrees, as one flat CASE.</summary>
internal sealed class CategoryNode(Expression value, ICategoryTable table, DegreeContext context) : DegreeNode
{
    private readonly List<(Expression Matches, double Degree)> _entries =
        [.. table.Entries
            .Select(entry => (Trees.AreEqual(value, context.Value(entry.Category, value.Type)), entry.Degree))];

    // Where parameters are few, only the categories take one.
    protected override Expression BuildScore() => Enumerable.Reverse(_entries).Aggregate(Zero, (otherwise, entry) =>
        Expression.Condition(
            entry.Matches,
            context.Database.HasFewParameters ? Expression.Constant(entry.Degree) : context.Number(entry.Degree),
            otherwise));

    protected override Cut BuildCut(double level, bool negated) => negated
        ? Cut.None
        : Cut.Of(Trees.AnyOf([.. _entries.Where(entry => entry.Degree >= level).Select(entry => entry.Matches)]));
}
