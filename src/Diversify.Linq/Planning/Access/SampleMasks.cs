namespace Diversify.Linq.Planning;

/// <summary>
/// The rows of a sample that pass each clause, and each run of clauses. One query prices many indexes and statements, and
/// they have most clauses in common. Captured values may change, so no other query shares this.
/// </summary>
internal sealed class SampleMasks(ColumnEvaluator sample)
{
    private readonly Dictionary<Expression, RowMask?> _byTest = [];
    private readonly Dictionary<(RowMask, RowMask), RowMask> _inBoth = [];
    private readonly RowMask _all = RowMask.All(sample.Count);

    public int Count => sample.Count;

    /// <summary>Null for a clause that the sample cannot answer.</summary>
    public RowMask? RowsIn(Clause clause) =>
        _byTest.TryGetValue(clause.Test, out var rows) ? rows
        : _byTest[clause.Test] = clause.Branches is [_, ..] branches && branches.All(Answers)
            ? branches.Select(branch => Passing(branch)).Aggregate((some, others) => some.Or(others))
            : sample.RowsPassing(clause.Test);

    public bool Answers(IEnumerable<Clause> clauses) => clauses.All(clause => RowsIn(clause) is not null);

    /// <summary>The rows that pass those clauses which the sample can answer.</summary>
    public RowMask Passing(IEnumerable<Clause> clauses, RowMask? among = null) =>
        clauses.Select(RowsIn).OfType<RowMask>().Aggregate(among ?? _all, InBoth);

    private RowMask InBoth(RowMask some, RowMask others) =>
        some == _all ? others
        : _inBoth.TryGetValue((some, others), out var rows) ? rows
        : _inBoth[(some, others)] = some.And(others);
}
