namespace Diversify.Linq.Degrees;

/// <summary><c>test ? a : b</c> between degrees.</summary>
internal sealed class ChoiceNode(Expression test, DegreeNode ifTrue, DegreeNode ifFalse) : DegreeNode(ifTrue, ifFalse)
{
    public override bool MayBeConstant => Parts.Any(part => part.MayBeConstant);

    protected override Expression BuildScore() => Expressions.Conditions.If(test, Parts[0].Score, Parts[1].Score);

    protected override Cut BuildCut(double level, bool negated) =>
        Cut.Any(Parts.Select(part => part.CutAt(level, negated)));
}
