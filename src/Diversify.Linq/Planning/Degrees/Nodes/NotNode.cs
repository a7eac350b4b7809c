namespace Diversify.Linq.Degrees;

/// <summary>1 minus a degree.</summary>
internal sealed class NotNode(DegreeNode operand) : DegreeNode(operand)
{
    protected override Expression BuildScore() => Complement(Parts[0].Score);

    protected override Cut BuildCut(double level, bool negated) => Parts[0].CutAt(level, !negated);
}
