namespace Diversify.Linq.Planning;

/// <summary>
/// The rows of a sample that pass each test, and each run of tests. One query prices many indexes and statements, and
/// they have most tests in common. Captured values may change, so no other query shares this.
/// </summary>
internal sealed class SampleMasks(int count)
{
    private readonly Dictionary<(RowMask, RowMask), RowMask> _inBoth = [];

    public RowMask All { get; } = RowMask.Of(true, count);

    /// <summary>Null for a test that the sample cannot answer.</summary>
    public Dictionary<Expression, RowMask?> ByTest { get; } = [];

    public RowMask InBoth(RowMask some, RowMask others) => some == All ? others
        : _inBoth.TryGetValue((some, others), out var rows) ? rows
        : _inBoth[(some, others)] = some.And(others);
}
