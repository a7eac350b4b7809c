using System.Runtime.CompilerServices;
using Diversify.Linq.Degrees;
using Diversify.Linq.Querying;

namespace Diversify.Linq;

// The operators between a ranking and a selection.
public static partial class DiversifyQueryableExtensions
{
    /// <summary>Favours the rows that meet a condition, and ranks again. It is exact over the whole ranking.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The ranked rows. If their scores can be negative, put <see cref="Rescaled"/> first.</param>
    /// <param name="condition">A condition such as <c>p =&gt; p.Rating.IsAtLeast(4.5, 1.5)</c>.</param>
    /// <param name="weight">The share of its score that a row of degree 0 loses, from 0 to 1.</param>
    /// <param name="logic">What <c>&amp;&amp;</c> and <c>||</c> mean in the condition.</param>
    /// <returns>The rows with their scores times 1 − weight + weight · degree, best first, and none of score 0.</returns>
    [Operator(OperatorKind.Shaping)]
    public static IOrderedQueryable<Scored<T>> Boost<T>(
        this IQueryable<Scored<T>> source, Expression<Func<T, Degree>> condition, double weight = 0.5,
        Logic logic = Logic.MinMax)
    {
        CheckUnselected(source);
        DegreeReader.Check(condition, logic);
        return (IOrderedQueryable<Scored<T>>)PlanProvider.Record<Scored<T>>(
            Boost<T>, source, condition, Check.Fraction(weight), logic);
    }

    /// <summary>Merges two rankings by their ranks alone, so their scores need not be on one scale.</summary>
    /// <remarks>This is reciprocal rank fusion. Both rankings are read whole, so bound each with <c>Take</c>.</remarks>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The first ranking.</param>
    /// <param name="other">The second. Rows are matched by their key, or in plain lists by <c>Equals</c>.</param>
    /// <param name="weight">The share of the score that comes from <paramref name="other"/>, from 0 to 1.</param>
    /// <param name="rankConstant">At least 0. The lower it is, the more the first few ranks count.</param>
    /// <returns>Each row once, best first. One that is first in both scores 1.</returns>
    [Operator(OperatorKind.Ranking)]
    public static IOrderedQueryable<Scored<T>> Fuse<T>(
        this IQueryable<Scored<T>> source, IQueryable<Scored<T>> other, double weight = 0.5, int rankConstant = 60)
    {
        CheckUnselected(source);
        CheckScored(other);
        ArgumentOutOfRangeException.ThrowIfNegative(rankConstant);
        return (IOrderedQueryable<Scored<T>>)PlanProvider.Record<Scored<T>>(
            Fuse<T>, source, other, Check.Fraction(weight), rankConstant);
    }

    /// <summary>Drops a row when so many better ones share its key, and keeps the order.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <typeparam name="TKey">The type of the key.</typeparam>
    /// <param name="source">The ranked rows.</param>
    /// <param name="key">
    /// The key, such as <c>p =&gt; p.Brand</c> or <c>p =&gt; new { p.Brand, p.Colour }</c>. Null is one group, and
    /// equality is the database's.
    /// </param>
    /// <param name="count">How many rows of each key to keep, at least 1.</param>
    /// <returns>The rows that are left, with their scores unchanged.</returns>
    [Operator(OperatorKind.Shaping)]
    public static IQueryable<Scored<T>> AtMostPer<T, TKey>(
        this IQueryable<Scored<T>> source, Expression<Func<T, TKey>> key, int count)
    {
        CheckUnselected(source);
        ArgumentNullException.ThrowIfNull(key);
        return PlanProvider.Record<Scored<T>>(AtMostPer<T, TKey>, source, key, Check.AtLeastOne(count));
    }

    private static void CheckUnselected(IQueryable source, [CallerMemberName] string name = "")
    {
        CheckScored(source);
        if (source.Expression.Chain().FirstOrDefault(Operators.IsSelecting) is { } selection)
        {
            throw new InvalidOperationException(
                $"{name} would undo the choice that {selection.Method.Name} made. Put it before {selection.Method.Name}.");
        }
    }
}
