namespace Diversify.Linq.Planning;

/// <summary>A Boolean test that every row of some degree or more passes. Unlike a score, it can use an index.</summary>
/// <param name="Test">The test; null when every row may reach the degree.</param>
/// <param name="Slopes">The ranges in it that close in on a point as the degree nears 1.</param>
internal sealed record Cut(Expression? Test, IReadOnlyList<Quantity> Slopes)
{
    public static Cut None { get; } = Of(null);

    public static Cut Of(Expression? test) => new(test, []);

    public static Cut All(IEnumerable<Cut> cuts)
    {
        var tests = cuts.Where(cut => cut.Test is not null).ToList();
        return tests.Count == 0
            ? None
            : new Cut(Trees.AllOf([.. tests.Select(cut => cut.Test!)]), [.. tests.SelectMany(cut => cut.Slopes)]);
    }

    /// <summary>
    /// The cut of a weighted mean. Deal its operands into groups, and some group loses no more than its share of what the
    /// level allows, so each operand in that group loses little. It takes the fewest groups that all rule something out.
    /// </summary>
    /// <param name="shares">The operands' weights, which add up to 1.</param>
    /// <param name="level">The level.</param>
    /// <param name="cutOf">An operand's cut at a level.</param>
    public static Cut OfMean(IReadOnlyList<double> shares, double level, Func<int, double, Cut> cutOf)
    {
        List<int> operands = [.. Enumerable.Range(0, shares.Count).Where(operand => shares[operand] > 0)];
        for (var count = 1; ; count = Math.Min(operands.Count, count < 4 ? count + 1 : 2 * count))
        {
            var cut = Any(operands.Index().GroupBy(operand => operand.Index * count / operands.Count, operand => operand.Item).Select(group =>
            {
                var loss = (1 - level) * group.Sum(operand => shares[operand]);
                return All(
                    group.Select(operand => cutOf(operand, group.Count() == 1 ? level : 1 - (loss / shares[operand]))));
            }));
            if (cut.Test is not null || count == operands.Count)
            {
                return cut;
            }
        }
    }

    public static Cut Any(IEnumerable<Cut> cuts)
    {
        var tests = cuts.ToList();
        return tests.Exists(cut => cut.Test is null)
            ? None
            : new Cut(Trees.AnyOf([.. tests.Select(cut => cut.Test!)]), tests.MinBy(cut => cut.Slopes.Count)!.Slopes);
    }
}
