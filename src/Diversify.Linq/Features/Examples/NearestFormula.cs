using Diversify.Linq.Degrees;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Examples;

/// <summary>
/// <c>Nearest</c> as a score that SQL computes, which saves streaming the candidates. It serves only columns on which SQL
/// repeats the similarity's arithmetic step by step, and so breaks the same ties.
/// </summary>
internal static class NearestFormula
{
    // The sum cannot be balanced without changing its rounding, so its depth is limited.
    private const int MostAttributes = 32;

    /// <summary>Whether what follows the ranking keeps its meaning if SQL runs all of it.</summary>
    public static bool IsWholeAnswer(QueryShape shape) => shape.Steps.All(step => step.Kind == StepKind.Page) && shape.EndsPlainly;

    /// <summary>Null if the query, the similarity or the database is of another kind.</summary>
    public static RankedSql? For(QueryShape shape, QuerySource source)
    {
        if (shape is not { Ranking: { Method.Name: "Nearest" } nearest, TieBreakers: [] } || !source.Schema.Database.ComputesAsDotNet
            || shape.Steps.TakeWhile(step => step.RunsInSql).Any(step => step.Kind != StepKind.Page)
            || nearest.Argument<IHasTraits>(3)
            .Traits is not { ByMinimum: false, Traits.Length: <= MostAttributes } traits)
        {
            return null;
        }

        var attributes = Array.ConvertAll(traits.Traits, trait => NodeOf(trait, nearest.Argument<object>(1), source));
        if (attributes.Contains(null))
        {
            return null;
        }

        var context = new DegreeContext(source.Schema, Logic.MinMax, Values.Current);
        return new(shape, source, new ScoreFormula(new Mean(attributes!, traits), nearest.Arguments[2], context));
    }

    private static Attribute? NodeOf(Trait trait, object example, QuerySource source)
    {
        var value = trait.Selectors[0].Expression.Apply(source.Item).Unwrapped();
        if (trait is not (NumberTrait or CategoryTrait) || value is not MemberExpression { Expression: ParameterExpression }
            || source.Schema.PropertyOf(value) is null)
        {
            return null;
        }

        // Equal text is the database's to decide, and it may differ from .NET.
        var (column, given, type) =
            (new Quantity(value, source.Schema), trait.Selectors[0].Read(example), value.Type.NonNullable());
        if (trait is CategoryTrait)
        {
            var isExact = type == typeof(bool) || type.IsEnum || (column.IsExactInSql && type != typeof(double));
            return isExact ? new(trait.Name, new CrispNode(source.Schema.Is(value, given), source.Schema)) : null;
        }

        var (target, tolerance) = (NumberLine.OfBoxed(given), ((NumberTrait)trait).Tolerance);
        if (!column.IsExactInSql || tolerance <= 0 || !(Math.Abs(target) < 1e290))
        {
            return null;
        }

        var edge = new Edge(Trees.Parameter(target), Trees.Parameter(tolerance));
        return new(
            trait.Name, new RangeNode(column, edge, edge, Trapezoid.About(target, tolerance), source.Schema.Database));
    }

    private sealed class Attribute(string name, DegreeNode similarity) : DegreeNode
    {
        public override string Name => name;

        public override bool MayBeConstant => false;

        protected override Expression BuildScore() => similarity.Score;

        protected override Cut BuildCut(double level, bool negated) => similarity.CutAt(level, negated);
    }

    private sealed class Mean(DegreeNode[] attributes, TraitSet traits) : DegreeNode(attributes)
    {
        protected override Expression BuildScore() => Expression.Divide(
            Parts.Zip(
                traits.Weights,
                (part, weight) => weight == 1 ? part.Score : Expression.Multiply(Trees.Parameter(weight), part.Score))
                .Aggregate(Expression.Add),
            Trees.Parameter(traits.TotalWeight));

        protected override Cut BuildCut(double level, bool negated) =>
            Cut.OfMean(
                [.. traits.Weights.Select(weight => weight / traits.TotalWeight)],
                level,
                (attribute, least) => Parts[attribute].CutAt(least, negated));
    }
}
