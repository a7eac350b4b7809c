using System.Collections;
using System.Globalization;

namespace Diversify.Linq.Planning;

/// <summary>Reads a value for some rows as EF would return it.</summary>
internal delegate void CellReader(ColumnBlock block, ReadOnlySpan<ushort> rows, Span<object?> cells);

/// <summary>Makes the readers of cells from a memory index.</summary>
internal static class Cells
{
    private static readonly object True = true, False = false;

    /// <summary>Null if the index cannot give the value exactly.</summary>
    public static CellReader? CellOf(this IndexCompiler compiler, Expression value)
    {
        value = value.Unwrapped();
        var type = value.Type.NonNullable();
        if (compiler.ColumnOf(value) is { } column)
        {
            return Each((block, row) => column.In(block).ValueOf(column.In(block).CodeAt(row)));
        }

        if (compiler.PathOf(value) is { IsVector: true } vector)
        {
            return Each((block, row) => ((Segment)block).Vectors[vector.Number].ArrayAt(row) is var array && array is not null && type != typeof(float[])
                ? new ReadOnlyMemory<float>(array)
                : (object?)array);
        }

        return value switch
        {
            _ when compiler.TryGetValue(value, out var known) => (_, _, cells) => cells.Fill(known),
            _ when type.IsNumber() || value.Type == typeof(bool) => OfNumber(compiler.NumberOf(value), type),
            BinaryExpression { NodeType: ExpressionType.Coalesce, Conversion: null } either =>
                Either(compiler, Trees.IsNull(either.Left), either.Right, either.Left),
            ConditionalExpression choice => Either(compiler, choice.Test, choice.IfTrue, choice.IfFalse),
            _ => type != typeof(string) && QueryCalls.SequenceElement(type) is not null && compiler.ElementsOf(value) is { IsDistinct: false } elements
                ? OfCollection(compiler, elements, type)
                : null,
        };
    }

    public static object? At(this CellReader read, ColumnBlock block, ushort row)
    {
        object? cell = null;
        read(block, new(in row), new(ref cell));
        return cell;
    }

    private static CellReader Each(Func<ColumnBlock, ushort, object?> read) => (block, rows, cells) =>
    {
        for (var i = 0; i < rows.Length; i++)
        {
            cells[i] = read(block, rows[i]);
        }
    };

    private static CellReader? OfNumber(NumberKernel? number, Type type) =>
        number is not { MayBeNaN: false } || number is ColumnKernel { IsExact: false } && type != typeof(double) ? null : (block, rows, cells) =>
        {
            using var values = Scratch<double>.Rent(rows.Length);
            number.ReadInBatches(block, rows, values.Span);
            for (var i = 0; i < rows.Length; i++)
            {
                cells[i] = values.Values[i] is var one && double.IsNaN(one) ? null
                    : type == typeof(bool) ? one != 0 ? True : False
                    : Convert.ChangeType(one, type, CultureInfo.InvariantCulture);
            }
        };

    private static CellReader? Either(IndexCompiler compiler, Expression test, Expression ifTrue, Expression ifFalse) =>
        (compiler.NumberOf(test), compiler.CellOf(ifTrue), compiler.CellOf(ifFalse)) is not ({ } holds, { } first, { } second) ? null : (block, rows, cells) =>
        {
            using var flags = Scratch<double>.Rent(rows.Length);
            holds.ReadInBatches(block, rows, flags.Span);
            for (var i = 0; i < rows.Length; i++)
            {
                cells[i] = (flags.Values[i] != 0 ? first : second).At(block, rows[i]);
            }
        };

    private static CellReader? OfCollection(IndexCompiler compiler, ElementQuery query, Type type)
    {
        var (element, list) = (query.Value.Type, typeof(List<>).MakeGenericType(query.Value.Type));
        if (compiler.FilterOf(query) is not { } filter || compiler.Within(query, () => compiler.CellOf(query.Value)) is not { } read
            || !(type.IsArray || type.IsAssignableFrom(list)))
        {
            return null;
        }

        (ColumnBlock? Segment, ulong[] Passing) last = default;
        return Each((block, row) =>
        {
            var elements = ((Segment)block).Elements[query.Group.Number];
            if (last.Segment != block)
            {
                last = (block, Bits.All(elements.Different.Count));
                filter.Narrow(elements.Different, last.Passing);
            }

            var values = (IList)Activator.CreateInstance(list)!;
            foreach (var each in elements.Of(row))
            {
                _ = Bits.Has(last.Passing, each)
                    ? values.Add(read.At(elements.Different, each) ?? (element == element.OrNull() ? null : throw new InexactException()))
                    : 0;
            }

            var array = type.IsArray ? Array.CreateInstance(element, values.Count) : null;
            if (array is not null)
            {
                values.CopyTo(array, 0);
            }

            return array ?? values;
        });
    }
}
