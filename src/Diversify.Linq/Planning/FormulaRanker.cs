namespace Diversify.Linq.Planning;

/// <summary>A ranker for <c>Fuzzy</c> or <c>RankBy</c>.</summary>
internal abstract class FormulaRanker(RowLayout layout, ScoreFormula formula) : Ranker(layout)
{
    public override double Lowest => Formula.Lowest;

    protected ScoreFormula Formula { get; } = formula;

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout)
    {
        var parts = (Formula.Condition?.Conditions ?? []).Where(condition => condition.Name is not null)
            .Select(
                condition => (Name: condition.Name!, Read: PartReader(condition.Score, layout)))
            .ToList();
        return row => [.. parts.Select(part => new ScorePart(part.Name, part.Read(row)))];
    }

    protected abstract Func<Row, double> PartReader(Expression degree, RowLayout layout);
}
