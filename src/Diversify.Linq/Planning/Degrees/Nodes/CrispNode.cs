namespace Diversify.Linq.Degrees;

/// <summary>A Boolean condition: 1 or 0.</summary>
internal sealed class CrispNode(Expression test, Schema schema) : DegreeNode
{
    public Expression Test => test;

    // A cast, because some databases read the literal 1.0 as a decimal.
    protected override Expression BuildScore() =>
        Expression.Convert(Expressions.Conditions.NumberIf(test), typeof(double));

    protected override Cut BuildCut(double level, bool negated) => Cut.Of(negated ? schema.Not(test) : test);
}
