namespace Diversify.Linq.Planning;

/// <summary>A column of a memory index, in whichever segment it is read.</summary>
internal sealed class IndexedColumn : ColumnKernel
{
    private readonly IndexedPath _path;
    private readonly ColumnCodec _codec;
    private readonly Func<object, IEnumerable<object>?> _equalTexts;

    /// <param name="path">The column.</param>
    /// <param name="snapshot">The rows.</param>
    /// <param name="isPresent">Whether it is read only where the entity that has it is there.</param>
    /// <param name="equalTexts">The stored texts that equal a value under an unknown collation; null if that cannot be told.</param>
    public IndexedColumn(IndexedPath path, Snapshot snapshot, bool isPresent, Func<object, IEnumerable<object>?> equalTexts)
        : base(snapshot.Packing.CodecOf(path).StoredType)
    {
        (_path, _codec, _equalTexts) = (path, snapshot.Packing.CodecOf(path), equalTexts);
        var scale = 0;
        foreach (var each in snapshot.Segments)
        {
            var packed = path.In(each.Segment);
            (HasNulls, MayBeNaN, IsExact) = (HasNulls || packed.HasNulls, MayBeNaN || packed.HasNonFinite, IsExact && packed.IsExact);
            (scale, MostValues) = (Math.Max(scale, packed.Scale), Math.Max(MostValues, packed.Numbers.Length));
        }

        (IsConverted, IsOrdered, MayBeAbsent) = (_codec.IsConverted, _codec.IsOrdered, HasNulls && !isPresent);
        Scale = IsExact && _codec.StoredType != typeof(double) && _codec.StoredType != typeof(float) ? scale : null;
    }

    public IndexedPath Path => _path;

    public bool HasNulls { get; }

    /// <summary>The most different values in any segment.</summary>
    public int MostValues { get; }

    /// <inheritdoc cref="ColumnCodec.HasUnknownCollation"/>
    public bool HasUnknownCollation => _codec.HasUnknownCollation;

    /// <summary>The stored texts that equal a value under that collation; null if that cannot be told.</summary>
    public IEnumerable<object>? StoredEqualTo(object given) => _equalTexts(given);

    public PackedColumn In(RowBlock block) => ((ColumnBlock)block).Columns[_path.Number];

    public override void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values) => In(block).Read(In(block).Numbers, rows, values);

    public override TestKernel? Compare(ExpressionType kind, object? given)
    {
        if (given is null || !IsOrdered)
        {
            return kind == ExpressionType.Equal ? Among([given]) : ConstantTest.False;
        }

        // A database that holds NaN sorts it above every number.
        return StoredOf(given) is not { } stored || Bound.Of(stored) is not { } bound ? null : new CodeTest(this, (column, rows) =>
        {
            var (from, to) = CodesEqualTo(column, stored, bound);
            (from, to) = kind switch
            {
                ExpressionType.Equal => (from, to),
                ExpressionType.GreaterThan => (to, column.Numbers.Length),
                ExpressionType.GreaterThanOrEqual => (from, column.Numbers.Length),
                ExpressionType.LessThan => (1, from),
                _ => (1, to),
            };
            column.Narrow(from, to, rows);
        });
    }

    public override TestKernel? Among(IEnumerable<object?> given)
    {
        var (wanted, hasNull) = (new List<(object Stored, Bound Number)>(), false);
        foreach (var value in given)
        {
            hasNull |= value is null;
            var equal = value is null ? [] : StoredOf(value) is not { } stored ? null : _codec.HasUnknownCollation ? _equalTexts(value) : [stored];
            if (equal is null)
            {
                return null;
            }

            wanted.AddRange(equal.Select(each => (each, _codec.NumberOf(each))));
        }

        return new CodeTest(this, (column, rows) =>
        {
            List<int> codes = hasNull && column.HasNulls ? [0] : [];
            foreach (var (stored, number) in wanted)
            {
                var (from, to) = IsOrdered ? CodesEqualTo(column, stored, number) : column.CodesAt(number.Nearest);
                for (var code = from; code < to; code++)
                {
                    codes.AddRange(IsOrdered || _codec.StoredOf(column.ValueOf(code)!).Equals(stored) ? [code] : []);
                }
            }

            column.Narrow(codes, rows);
        });
    }

    /// <summary>A value as its parameter would reach the database; null if that cannot be told.</summary>
    private object? StoredOf(object given)
    {
        given = _codec.Type.IsEnum && given.GetType().IsInteger() ? Enum.ToObject(_codec.Type, given)
            : _codec.Type == typeof(char) && given is int letter ? (char)letter
            : given;
        if (!_codec.Type.IsInstanceOfType(given))
        {
            return IsOrdered && !IsConverted && given.GetType().IsNumber() ? given : null;
        }

        // A column of days may drop the time of day from its parameter.
        return given is DateTime { TimeOfDay.Ticks: not 0 } && _codec.Mapping.Is("date") ? null : _codec.StoredOf(given);
    }

    /// <summary>The codes of a value. If there are none, it is empty where they would be.</summary>
    private (int From, int To) CodesEqualTo(PackedColumn column, object stored, Bound bound)
    {
        var (from, to) = column.CodesAt(bound.Nearest);
        if ((column.IsExact && bound.Side == 0) || stored is double)
        {
            return (from, to);
        }

        // Values that share a number are in their own order. Some databases drop the last digit of a time's parameter.
        var (below, equal) = (0, 0);
        for (var code = from; code < to; code++)
        {
            var own = _codec.StoredOf(column.ValueOf(code)!);
            var order = column.IsExact && NumberLine.IsTime(_codec.StoredType) ? throw new InexactException()
                : _codec.NumberOf(own).Side - bound.Side is var apart && (apart != 0 || bound.Side == 0) ? apart
                : own.GetType() == stored.GetType() ? Comparer<object>.Default.Compare(own, stored)
                : throw new InexactException();
            (below, equal) = (below + (order < 0 ? 1 : 0), equal + (order == 0 ? 1 : 0));
        }

        return (from + below, from + below + equal);
    }

    private sealed class CodeTest(IndexedColumn column, Action<PackedColumn, Span<ulong>> narrow) : TestKernel
    {
        public override void Narrow(RowBlock block, Span<ulong> rows) => narrow(column.In(block), rows);
    }
}
