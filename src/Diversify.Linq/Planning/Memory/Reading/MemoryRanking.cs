namespace Diversify.Linq.Planning;

/// <summary>How a ranking scores the rows of a memory index.</summary>
/// <param name="rows">Those that pass its filters. It need not return them all.</param>
/// <param name="lowest">The lowest score that it returns.</param>
internal abstract class MemoryRanking(RowSet rows, double lowest)
{
    public RowSet Rows => rows;

    public double Lowest => lowest;

    public virtual double Highest => 1;

    /// <summary>Whether <see cref="Estimate"/> gives the scores themselves.</summary>
    public virtual bool IsExact => false;

    /// <summary>How many rows it estimates in the time that it takes to make a cut; null if it has none.</summary>
    public virtual int? CostOfCut => null;

    /// <summary>A test that every row with at least this score passes; null if there is none.</summary>
    public virtual TestKernel? CutAt(double level) => null;

    /// <summary>For some of its rows in a segment, in order and as bits, what each scores at most. Below a level, NaN will do.</summary>
    public abstract void Estimate(int segment, ReadOnlySpan<ulong> bits, ReadOnlySpan<ushort> listed, double level, Span<double> bounds);

    /// <summary>It is below <see cref="Lowest"/>, or NaN, for a row that it does not return.</summary>
    public abstract double Score(int segment, ushort row);

    /// <summary>Just the rows that it returns.</summary>
    public virtual RowSet Matches() => RowSet.Of(Rows.Snapshot, new BestSlots(this, Page.All, Lowest, default).Among(Rows));
}

/// <summary>A score, or a key to sort by, that a kernel computes.</summary>
internal sealed class KernelRanking(RowSet rows, double lowest, NumberKernel score) : MemoryRanking(rows, lowest)
{
    public override bool IsExact => true;

    public override double Highest => IsDegree ? 1 : double.PositiveInfinity;

    public override int? CostOfCut => Cuts is null ? null : 3_000;

    public bool IsDegree { get; init; }

    public Func<double, TestKernel?>? Cuts { get; init; }

    /// <summary>Gives a test for the rows that it returns, which need not score them all; or null.</summary>
    public Func<TestKernel?>? Admits { get; init; }

    /// <summary>Puts the rows first that a database would, with null lowest. Null if the kernel cannot tell which those are.</summary>
    public static KernelRanking? Sorting(RowSet rows, NumberKernel? key, bool isDescending)
    {
        TestKernel? CutAt(double level) => key is not IndexedColumn column || !double.IsFinite(level) ? null
            : isDescending ? column.Compare(ExpressionType.GreaterThanOrEqual, level)
            : new OrTest(column.Compare(ExpressionType.LessThanOrEqual, -level)!, column.Among([null])!);
        var present = key is { MayBeNaN: false }
            ? new BinaryNumber(key, new ConstantNumber(double.NegativeInfinity), Operations.Binary("Coalesce")!)
            : null;
        return present is null ? null
            : new(rows, double.NegativeInfinity, isDescending ? present : new UnaryNumber(present, Operations.Unary("Negate")!)) { Cuts = CutAt };
    }

    public override TestKernel? CutAt(double level) => Cuts?.Invoke(level);

    public override void Estimate(int segment, ReadOnlySpan<ulong> bits, ReadOnlySpan<ushort> listed, double level, Span<double> bounds) =>
        score.ReadInBatches(Rows.SegmentAt(segment), listed, bounds);

    public override double Score(int segment, ushort row)
    {
        var value = 0.0;
        score.Read(Rows.SegmentAt(segment), new(in row), new(ref value));
        return value;
    }

    public override RowSet Matches() =>
        Rows.Where(CutAt(Lowest) ?? ConstantTest.True).Where(Admits?.Invoke() ?? new RangeTest(score, Lowest, double.PositiveInfinity));
}
