namespace Diversify.Linq.Planning;

/// <summary>The rows with an element that passes a test.</summary>
internal sealed class AnyTest(ColumnGroup group, TestKernel test) : TestKernel
{
    private (RowBlock? Segment, ulong[] Rows) _last;

    public override void Narrow(RowBlock block, Span<ulong> rows)
    {
        if (_last.Segment != block)
        {
            var elements = ((Segment)block).Elements[group.Number];
            var (passing, holders) = (Bits.All(elements.Different.Count), Bits.None(block.Count));
            test.Narrow(elements.Different, passing);
            using var listed = Bits.Rows(passing);
            foreach (var element in listed.Span)
            {
                Bits.Add(holders, elements.HoldersOf(element));
            }

            _last = (block, holders);
        }

        Bits.And(rows, _last.Rows);
    }
}

/// <summary>The count, sum, mean, least or greatest of a row's elements. As in SQL, null is left out.</summary>
internal sealed class AggregateNumber(ElementQuery query, TestKernel filter, NumberKernel value, string name) : NumberKernel
{
    private readonly List<double> _ofRow = [];
    private (RowBlock? Segment, double[] Values) _last;

    public override void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values)
    {
        var elements = ((Segment)block).Elements[query.Group.Number];
        _last = _last.Segment == block ? _last : (block, ValuesOf(elements.Different));
        for (var i = 0; i < rows.Length; i++)
        {
            _ofRow.Clear();
            foreach (var element in elements.Of(rows[i]))
            {
                if (_last.Values[element] is var one && !double.IsNaN(one) && !(query.IsDistinct && _ofRow.Contains(one)))
                {
                    _ofRow.Add(one);
                }
            }

            values[i] = name is "Count" or "Sum" ? _ofRow.Sum()
                : _ofRow.Count == 0 ? double.NaN
                : name == "Min" ? _ofRow.Min()
                : name == "Max" ? _ofRow.Max()
                : _ofRow.Sum() / _ofRow.Count;
        }
    }

    private double[] ValuesOf(ColumnBlock different)
    {
        var (passing, values) = (Bits.All(different.Count), new double[different.Count]);
        filter.Narrow(different, passing);
        using var listed = Bits.Rows(passing);
        using var computed = Scratch<double>.Rent(listed.Count);
        value.ReadInBatches(different, listed.Span, computed.Span);
        Array.Fill(values, double.NaN);
        for (var i = 0; i < listed.Count; i++)
        {
            values[listed.Values[i]] = computed.Values[i];
        }

        return values;
    }
}
