using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Planning;

/// <summary>Reads the rows of a memory index through EF, so that converters and inheritance apply, but without any filter.</summary>
internal sealed class RowFetcher
{
    private const int FirstPageRows = 256;
    private const int MostPageRows = 16_384;
    private const int MostPageBytes = 16 << 20;

    private readonly MemoryIndex _index;
    private readonly QueryRun _run;
    private readonly List<Expression> _cells;
    private readonly List<ColumnGroup> _inCells;

    public RowFetcher(MemoryIndex index, DbContext context, QueryRun run)
    {
        (_index, _run, Source) = (index, run, new(SourceChain.WholeTable(index.Root), context: context));
        var (row, item) = (index.Row, Source.Item);
        var type = index.Types.Index().Aggregate((Expression)Expression.Constant(0), (other, each) =>
            each.Index == 0 ? other : Expression.Condition(Expression.TypeIs(item, each.Item.ClrType), Expression.Constant(each.Index), other));
        _inCells = index.Collections.FindAll(group => group.Start.Property is not null);
        _cells =
        [
            .. row.Group.Columns.Select(column => column.From(row, item)),
            .. index.Types.Take(1).Select(_ => type),
            .. index.Vectors.Select(vector => vector.From(row, item)),
            .. index.Texts.Select(text => text.Of(item, context)),
            .. _inCells.Select(group => group.Start.From(row, item)),
        ];
    }

    /// <summary>The whole table.</summary>
    public QuerySource Source { get; }

    public ValueTask<long> CountAsync() => _run.ExecuteAsync<long>(Source.Query.Call("LongCount"), "count the rows to load");

    /// <summary>Every row, in the order of the keys. Each statement is short, so that it keeps no writer waiting for long.</summary>
    public async IAsyncEnumerable<List<LooseRow>> PagesAsync()
    {
        var ordered = Source.Query.OrderBy(Source.Item, Source.TieBreakers(Source.Item));
        var key = Source.Identity.Values[0];
        var keys = Source.Identity.IsInteger ? null
            : await _run.ListAsync<object?[]>(ordered.Cells(Source.Item, Source.Identity.Values), "list the keys").ConfigureAwait(false);
        Expression Compared(ExpressionType kind, LooseRow row) => Expression.MakeBinary(kind, key, Trees.Parameter(row.Cells[0], key.Type));
        var (size, done, after) = (FirstPageRows, 0, (Expression?)null);
        while (keys is null || done < keys.Count)
        {
            var page = keys is null
                ? await ReadAsync(
                    ordered.Where(Source.Item, after).Take(size),
                    rows => Trees.AllPresent(after, Compared(ExpressionType.LessThanOrEqual, rows[^1]))!).ConfigureAwait(false)
                : await RankedAsync(keys.GetRange(done, Math.Min(size, keys.Count - done)), done).ConfigureAwait(false);
            var (isLast, bytes) = (keys is null && page.Count < size, page.Sum(row => row.Bytes));
            (done, after) = (done + size, keys is null && !isLast ? Compared(ExpressionType.GreaterThan, page[^1]) : null);
            size = (int)Math.Clamp(MostPageBytes * (double)size / (bytes + 1), 1, Math.Min(MostPageRows, 4 * size));
            yield return page;
            if (isLast)
            {
                break;
            }
        }
    }

    /// <summary>Those of some rows that are there.</summary>
    public async ValueTask<List<LooseRow>> ByKeysAsync(IEnumerable<object?[]> keys)
    {
        var rows = new List<LooseRow>();
        foreach (var chunk in keys.Chunk(Source.Keys.Capacity))
        {
            var test = Source.Keys.ForMany(chunk);
            rows.AddRange(await ReadAsync(Source.Query.Where(Source.Item, test), _ => test).ConfigureAwait(false));
        }

        return rows;
    }

    /// <summary>A query with cells for each row or element of a group, in the rows that pass a test.</summary>
    public Expression Project(ColumnGroup group, Expression test, Func<Expression, IEnumerable<Expression>> cellsOf)
    {
        var (rows, item, from) = (Source.Query.Where(Source.Item, test), Source.Item, _index.Row);
        if (group == from.Group)
        {
            return rows.Cells(item, cellsOf(item));
        }

        var (elements, element) = ((Expression?)null, item);
        foreach (var collection in group.Start.Way.Where(step => step.IsCollection))
        {
            var own = collection.From(from, element);
            elements = elements is null ? own
                : Expression.Call(typeof(Enumerable), "SelectMany", [element.Type, own.ElementType()], elements, Flattening(own, element));
            (from, element) = (collection, own.Row());
        }

        return Expression.Call(
            typeof(Queryable),
            "SelectMany",
            [item.Type, element.Type, typeof(object[])],
            rows,
            Expression.Quote(Flattening(elements!, item)),
            QueryCalls.Quote(Trees.Boxed(cellsOf(element)), item, element));
    }

    private static LambdaExpression Flattening(Expression elements, ParameterExpression owner) => Expression.Lambda(
        Expression.GetFuncType(owner.Type, typeof(IEnumerable<>).MakeGenericType(elements.ElementType())), elements, owner);

    private async ValueTask<List<LooseRow>> RankedAsync(List<object?[]> keys, int firstRank)
    {
        var byKey = (await ByKeysAsync(keys).ConfigureAwait(false)).ToLookup(row => Source.Identity.OfCells(row.Cells));
        return [.. keys.SelectMany((key, place) => byKey[Source.Identity.OfCells(key)].Select(row => row with { Rank = firstRank + place }))];
    }

    /// <summary>Each collection has a statement of its own, since one join of them all would multiply the rows.</summary>
    private async ValueTask<List<LooseRow>> ReadAsync(Expression query, Func<List<LooseRow>, Expression> testFor)
    {
        var rows = new List<LooseRow>();
        await _run.ReadAsync<object?[]>(query.Cells(Source.Item, _cells).AsNoTracking(), "read rows for the memory index", cells => rows.Add(Loose(cells)))
            .ConfigureAwait(false);
        Dictionary<ValueList, LooseRow>? byKey = null;
        foreach (var group in _index.Collections.Except(_inCells).Where(group => group.Columns.Count > 0 && rows.Count > 0))
        {
            byKey ??= rows.ToDictionary(row => Source.Identity.OfCells(row.Cells));
            var key = Source.Identity.Values;
            var elements = Project(group, testFor(rows), element => [.. key, .. group.Columns.Select(column => column.From(group.Start, element))]);
            await _run.ReadAsync<object?[]>(elements.AsNoTracking(), "read their elements", cells =>
            {
                if (byKey.TryGetValue(Source.Identity.OfCells(cells), out var owner))
                {
                    (owner.Elements[group.Number] ??= []).Add(cells[key.Count..]);
                }
            }).ConfigureAwait(false);
        }

        return rows;
    }

    private LooseRow Loose(object?[] cells)
    {
        var end = cells.Length - _inCells.Count;
        var row = new LooseRow(
            end == cells.Length ? cells : cells[..end], _index.Collections is [] ? [] : new List<object?[]>?[_index.Collections.Count]);
        for (var text = end - _index.Texts.Count; text < end; text++)
        {
            row.Cells[text] = cells[text] as string ?? MappedPath.TextOf(cells[text]);
        }

        for (var i = 0; i < _inCells.Count; i++)
        {
            row.Elements[_inCells[i].Number] =
                (cells[end + i] as System.Collections.IEnumerable)?.Cast<object?>().Select(value => new[] { value }).ToList();
        }

        return row;
    }
}
