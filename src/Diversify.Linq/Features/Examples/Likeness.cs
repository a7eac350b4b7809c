using System.Collections;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Examples;

/// <summary>The similarity of a memory index's rows to some examples, attribute by attribute.</summary>
/// <param name="Kernels">For each example and then each counter-example, those of the attributes.</param>
/// <param name="IsExact">False if some give only what a similarity to an example is at most, or to a counter-example at least.</param>
/// <param name="Cells">The readers of the cells that the similarity reads.</param>
internal sealed record Likeness(List<NumberKernel> Kernels, bool IsExact, List<CellReader> Cells)
{
    // Core compares each different value of a segment, which pays only while those are far fewer than its rows.
    private const int MostValuesCompared = 8_192;

    /// <summary>Null if the index lacks one of the cells.</summary>
    public static Likeness? Of(
        IndexCompiler compiler, TraitSet traits, List<object> references, int examples, IEnumerable<Expression> cells, QuerySource source)
    {
        List<CellReader?> readers = [.. cells.Select(compiler.CellOf)];
        var (kernels, isExact) = (new List<NumberKernel>(), true);
        foreach (var (number, reference) in readers.Contains(null) ? [] : references.Index())
        {
            foreach (var trait in traits.Traits)
            {
                var values = trait.Selectors.Select(
                    selector => (Value: selector.Expression.Apply(source.Item).Unwrapped(), Given: selector.Read(reference))).ToList();
                var exact = Exactly(compiler, trait, values);
                isExact &= exact is not null;
                kernels.Add(exact ?? (number >= examples ? new ConstantNumber(0) : SharedTags(compiler, trait, values[0]) as NumberKernel ?? new ConstantNumber(1)));
            }
        }

        return readers.Contains(null) ? null : new(kernels, isExact, readers!);
    }

    private static NumberKernel? Exactly(IndexCompiler compiler, Trait trait, List<(Expression Value, object? Given)> values) =>
        (trait, values.ConvertAll(each => compiler.ColumnOf(each.Value)), values[0].Given) switch
        {
            (VectorTrait vectors, _, var given) when compiler.PathOf(values[0].Value) is { IsVector: true } path =>
                new Cosines(vectors, vectors.Prepare(given, null), path.Number),
            (NumberTrait number, [{ } column], var given) => new Closeness(column, number.Prepare(given, null), number.Tolerance),
            (PlaceTrait place, [{ } north, { } east], var given) =>
                new Nearness(place, north, east, NumberLine.OfBoxed(given), place.Prepare(given, values[1].Given)),
            (not TopicTrait, [{ MostValues: <= MostValuesCompared } column], var given) => new ByValue(trait, column, given),
            _ => null,
        };

    /// <summary>The Jaccard index is at most the share of the example's tags that a row has.</summary>
    private static UnaryNumber? SharedTags(IndexCompiler compiler, Trait trait, (Expression Value, object? Given) tags)
    {
        if (trait is not TagsTrait || (tags.Given as IEnumerable)?.OfType<object>().Distinct().ToList() is not [_, ..] given)
        {
            return null;
        }

        var sequence = tags.Value.WithoutCasts();
        var tag = sequence.Row();
        var isShared = Expression.Call(typeof(Enumerable), nameof(Enumerable.Contains), [tag.Type], Trees.ArrayParameter(tag.Type, given), tag);
        var count = Expression.Call(typeof(Enumerable), nameof(Enumerable.Count), [tag.Type], sequence, Expression.Lambda(isShared, tag));
        return compiler.NumberOf(count) is not { } shared ? null : new(shared, counts =>
        {
            foreach (ref var each in counts)
            {
                each = Math.Min(1, each / given.Count);
            }
        });
    }

    private sealed class Closeness(IndexedColumn column, double target, double tolerance) : NumberKernel
    {
        public override void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values)
        {
            column.In(block).Read(column.In(block).Meanings, rows, values);
            var isMissing = !double.IsFinite(target);
            foreach (ref var value in values)
            {
                value = isMissing ? double.IsFinite(value) ? 0 : 1 : NumberTrait.AtDistance(Math.Abs(value - target), tolerance);
            }
        }
    }

    private sealed class Nearness(PlaceTrait place, IndexedColumn north, IndexedColumn east, double latitude, GlobePoint target) : NumberKernel
    {
        public override void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values)
        {
            using var longitudes = Scratch<double>.Rent(rows.Length);
            north.In(block).Read(north.In(block).Meanings, rows, values);
            east.In(block).Read(east.In(block).Meanings, rows, longitudes.Span);

            // Most rows are too far by their latitude alone.
            var reach = target.IsMissing ? double.PositiveInfinity : GlobePoint.LatitudeReach(place.ToleranceKm) + 1e-6;
            for (var i = 0; i < rows.Length; i++)
            {
                values[i] = Math.Abs(values[i] - latitude) > reach ? 0
                    : GlobePoint.At(values[i], longitudes.Values[i]) is var point && (point.IsMissing || target.IsMissing) ? point.IsMissing == target.IsMissing ? 1 : 0
                    : place.Compare(point, target);
            }
        }
    }

    private sealed class Cosines(VectorTrait trait, Direction target, int column) : NumberKernel
    {
        public override void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values)
        {
            var directions = ((Segment)block).Vectors[column].Directions;
            for (var i = 0; i < rows.Length; i++)
            {
                ref readonly var own = ref directions[rows[i]];
                values[i] = own.IsMissing || target.IsMissing ? own.IsMissing == target.IsMissing ? 1 : 0 : trait.Compare(own, target);
            }
        }
    }

    /// <summary>Any attribute of one column. Core compares each value when a row first has it.</summary>
    private sealed class ByValue : NumberKernel
    {
        private readonly IndexedColumn _column;
        private readonly TraitColumn _pair;
        private (PackedColumn? Column, double[] ByCode) _last;
        private object? _value;

        public ByValue(Trait trait, IndexedColumn column, object? given) =>
            (_column, _pair) = (column, trait.NewColumn(rowCount: 2, (row, _) => row == 0 ? _value : given, firstSelector: 0));

        public override void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values)
        {
            var packed = _column.In(block);
            _last = _last.Column == packed ? _last : (packed, Array.ConvertAll(packed.Numbers, _ => double.NaN));
            packed.Read(_last.ByCode, rows, values);
            for (var i = 0; i < rows.Length; i++)
            {
                values[i] = !double.IsNaN(values[i]) ? values[i] : Compared(packed, packed.CodeAt(rows[i]));
            }
        }

        private double Compared(PackedColumn packed, int code)
        {
            if (double.IsNaN(_last.ByCode[code]))
            {
                _value = packed.ValueOf(code);
                _pair.Forget(0);
                _last.ByCode[code] = _pair.Compare(0, 1, ifOnlyAIsMissing: 0, ifOnlyBIsMissing: 0);
            }

            return _last.ByCode[code];
        }
    }
}
