namespace Diversify.Linq.Degrees;

/// <summary>"Very", the square of a degree, or "somewhat", its root.</summary>
internal sealed class HedgeNode(DegreeNode operand, bool isVery, DegreeContext context) : DegreeNode(operand)
{
    // A product would write the operand twice, and so double the SQL with each hedge.
    protected override Expression BuildScore() => isVery
        ? Expression.Call(context.Database.Power, Parts[0].Score, Expression.Constant(2.0))
        : Expression.Call(context.Database.Root, Parts[0].Score);

    protected override Cut BuildCut(double level, bool negated) =>
        Parts[0].CutAt(AboveZero(negated ? 1 - Undo(1 - level) : Undo(level)), negated);

    private double Undo(double degree) => isVery ? Math.Sqrt(degree) : degree * degree;
}
