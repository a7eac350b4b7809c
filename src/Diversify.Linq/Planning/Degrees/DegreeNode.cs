using System.Reflection;

namespace Diversify.Linq.Degrees;

/// <summary>A part of a fuzzy condition, which can be written as arithmetic and bounded by a Boolean test.</summary>
internal abstract class DegreeNode(params IReadOnlyList<DegreeNode> parts)
{
    protected static readonly Expression Zero = Expression.Constant(0.0);
    protected static readonly Expression One = Expression.Constant(1.0);
    protected static readonly MethodInfo Min = new Func<double, double, double>(Math.Min).Method;
    protected static readonly MethodInfo Max = new Func<double, double, double>(Math.Max).Method;

    /// <summary>The caller's expression, which names a single condition in an explanation.</summary>
    public Expression? Written { get; set; }

    /// <summary>What an explanation calls it; null unless it is a single condition.</summary>
    public virtual string? Name => Written is null ? null : ExpressionText.Of(Written);

    /// <summary>The degree as a <c>double</c> that is never null or NaN.</summary>
    public Expression Score => field ??= BuildScore();

    /// <summary>How many single conditions the SQL for <see cref="Score"/> holds.</summary>
    public virtual long Size => Math.Max(1, Parts.Sum(part => part.Size));

    public IEnumerable<DegreeNode> Conditions =>
        Parts.Count == 0 || Written is not null ? [this] : Parts.SelectMany(part => part.Conditions);

    /// <summary>Whether EF could reduce <see cref="Score"/> to a constant, as it does with a test against an empty list.</summary>
    public virtual bool MayBeConstant => Parts.All(part => part.MayBeConstant);

    protected IReadOnlyList<DegreeNode> Parts { get; } = parts;

    /// <summary>
    /// A test passed by every row whose degree, or 1 minus it if <paramref name="negated"/>, is at least
    /// <paramref name="level"/>.
    /// </summary>
    public Cut CutAt(double level, bool negated = false) =>
        level <= 0 ? Cut.None : BuildCut(AboveZero(level - 1e-12), negated);

    /// <summary>Keeps a level that rounding took to 0 meaning "more than 0".</summary>
    protected static double AboveZero(double level) => Math.Max(level, double.Epsilon);

    protected static Expression Complement(Expression degree) => Expression.Subtract(One, degree);

    protected abstract Expression BuildScore();

    protected abstract Cut BuildCut(double level, bool negated);
}
