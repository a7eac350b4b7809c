using Diversify.Linq.Degrees;

namespace Diversify.Linq.Planning;

/// <summary>A score as plain arithmetic over the source's row, with a cut for any level.</summary>
internal sealed class ScoreFormula
{
    // Łukasiewicz's "and" subtracts, so a true 0 can come out as 1e-16.
    private const double LukasiewiczZero = 1e-12;

    // With more conditions than this, few rows are sure to pass, and a second cut only lengthens the statement.
    private const int MostConditionsShortCut = 4;

    private readonly DegreeContext _context;
    private readonly Expression? _hiddenAlpha;
    private readonly NumberCut? _numberCut;

    /// <summary>A number; the ranking leaves out rows for which it is missing.</summary>
    public ScoreFormula(Expression number, DegreeContext context)
    {
        (_context, Lowest) = (context, double.NegativeInfinity);
        number = number is UnaryExpression { NodeType: ExpressionType.Convert } cast
            && cast.Operand.Type.IsNumber()
            ? cast.Operand
            : number;
        var value = new Quantity(new DegreeRewriter(context).Visit(number), context.Schema).Position;
        Score = context.RunsInProcess
            ? Expression.Coalesce(value, Expression.Constant(double.NaN))
            : value.ConvertTo(typeof(double));
        MayBeConstant = CapturedValues.IsClosed(number);
        _numberCut = new(number, context);
        SortColumn = context.RunsInProcess ? null : ColumnOf(number, descending: true);
        Score = context.AsDouble(Score);
    }

    /// <summary>A degree; the ranking leaves out rows below <paramref name="alpha"/>, and those of degree 0.</summary>
    public ScoreFormula(Expression degree, Expression alpha, DegreeContext context)
        : this(DegreeReader.Read(degree, context), alpha, context)
    {
    }

    /// <inheritdoc cref="ScoreFormula(Expression, Expression, DegreeContext)"/>
    public ScoreFormula(DegreeNode degree, Expression alpha, DegreeContext context)
    {
        (_context, Condition) = (context, degree);
        Score = context.RunsInProcess ? new DegreeRewriter(context).Visit(Condition.Score) : Condition.Score;
        MayBeConstant = Condition.MayBeConstant;
        Score = context.AsDouble(Score);
        _hiddenAlpha = CapturedValues.TryRead(alpha, out var given) ? null : alpha;
        Lowest = Math.Max(
            Threshold.LowestScore(Check.Fraction((double?)given ?? 0, nameof(alpha))),
            context.Logic == Logic.Lukasiewicz ? LukasiewiczZero : 0);
    }

    /// <summary>The fuzzy condition; null for a number.</summary>
    public DegreeNode? Condition { get; }

    public Expression Score { get; }

    /// <summary>A bare column that orders the rows just as the score does, so that an index can.</summary>
    public SortKey? SortColumn { get; }

    /// <summary>Whether EF could reduce <see cref="Score"/> to a constant.</summary>
    public bool MayBeConstant { get; }

    /// <summary>The lowest score that is returned.</summary>
    public double Lowest { get; }

    /// <summary>Whether a high level rules any row out without scoring it.</summary>
    public bool HasCuts => CutAt(1 - 1e-6).Test is not null;

    public Cut CutAt(double level) => Condition?.CutAt(level) ?? _numberCut!.At(level);

    /// <summary>Breaks a row's score down by its named conditions, given a way to read a degree.</summary>
    public Func<Row, IReadOnlyList<ScorePart>> Breakdown(Func<Expression, Func<Row, double>> readerOf)
    {
        var parts = (Condition?.Conditions ?? []).Where(condition => condition.Name is not null)
            .Select(condition => (Name: condition.Name!, Read: readerOf(condition.Score)))
            .ToList();
        return row => [.. parts.Select(part => new ScorePart(part.Name, part.Read(row)))];
    }

    /// <summary>Whether a score is one that the ranking returns, and at least <paramref name="level"/>.</summary>
    public Expression Admits(Expression score, double level)
    {
        Expression? reachesLevel = double.IsNegativeInfinity(level)
            ? null
            : Expression.GreaterThanOrEqual(score, _context.Number(level));
        if (Condition is not null)
        {
            return _hiddenAlpha is null
                ? reachesLevel!
                : Expression.AndAlso(
                    reachesLevel!,
                    Expression.GreaterThanOrEqual(
                        score, Expression.Subtract(_hiddenAlpha, Expression.Constant(Threshold.Slack))));
        }

        var isNumber = _context.Database.IsNumber(score, _context.Values == Values.Hidden ? null : _context.Number);
        return reachesLevel is null ? isNumber : Expression.AndAlso(isNumber, reachesLevel);
    }

    /// <summary>
    /// Whether the ranking returns the source's row, where its score is not needed. A row outside the cut of the
    /// condition's negation passes without being scored, which spares a count most of its arithmetic.
    /// </summary>
    /// <param name="isCut">Whether the row has passed the cut. If not, that spares the score of the rows that fail it.</param>
    public Expression AdmitsItem(bool isCut)
    {
        // The CASE keeps the cut from an index, which was found not to pay.
        var admits = !isCut && CutAt(Lowest).Test is { } cut
            ? Expression.Equal(Conditions.NumberIf(Expression.AndAlso(cut, Admits(Score, Lowest))), Expression.Constant(1))
            : Admits(Score, Lowest);
        return this is { _hiddenAlpha: null, Condition.Size: <= MostConditionsShortCut, _context.RunsInProcess: false }
            && Condition.CutAt(1 - Lowest - Threshold.Slack, negated: true).Test is { } mayFail
                ? Expression.OrElse(Expression.Not(mayFail), admits)
                : admits;
    }

    // Two large longs can be the same double.
    private SortKey? ColumnOf(Expression number, bool descending) => number switch
    {
        UnaryExpression { NodeType: ExpressionType.Negate } negation => ColumnOf(negation.Operand, !descending),
        UnaryExpression { NodeType: ExpressionType.Convert } cast when cast.Type.NonNullable() == typeof(double) =>
            ColumnOf(cast.Operand, descending),
        _ => number.Type.NonNullable() != typeof(long) && new Quantity(number, _context.Schema).IsExactInSql
            ? new(number, descending)
            : null,
    };
}
