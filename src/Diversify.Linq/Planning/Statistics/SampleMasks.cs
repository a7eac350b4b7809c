namespace Diversify.Linq.Planning;

/// <summary>
/// The rows of a sample that pass each test, and each run of tests. One query prices many indexes and statements, and
/// they have most tests in common. Captured values may change, so no other query shares this.
/// </summary>
internal sealed class SampleMasks(int count)
{
    private readonly Dictionary<Expression, RowMask?> _passing = [];
    private readonly Dictionary<(RowMask, RowMask), RowMask> _inBoth = [];

    public RowMask All { get; } = RowMask.Of(true, count);

    public RowMask? Passing(Expression test, Func<RowMask?> find) =>
        _passing.TryGetValue(test, out var rows) ? rows : _passing[test] = find();

    public RowMask InBoth(RowMask some, RowMask others) => some == All ? others
        : _inBoth.TryGetValue((some, others), out var rows) ? rows
        : _inBoth[(some, others)] = some.And(others);
}
