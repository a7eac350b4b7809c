namespace Diversify.Linq.Planning;

/// <summary>An <c>OrderBy</c> and each <c>ThenBy</c> after it: stable, with null lowest, and with text in the database's order.</summary>
internal sealed class OrderStage : Stage
{
    private readonly List<Key> _keys = [];

    /// <summary>The keys that the source can sort by too.</summary>
    private readonly List<SortColumn> _columns = [];
    private readonly int _count;

    /// <param name="steps">The ordering.</param>
    /// <param name="layout">Supplies the keys' values.</param>
    /// <param name="count">How many of the first rows the next steps take.</param>
    public OrderStage(IReadOnlyList<Step> steps, RowLayout layout, int count)
    {
        _count = count;
        if (steps[0].Call.IsThenBy())
        {
            _keys.Add(new(row => row.Score, Comparer<object?>.Default, Descending: true, Collation: null));
        }

        foreach (var step in steps)
        {
            var row = Expression.Parameter(typeof(Row), "row");
            var value = RowLambda.Over(step.Lambda, layout.Source.Item, row);
            var read = RowLambda.Reader(value, row, layout);
            _keys.Add(step.Call.Arguments is [_, _, var given] && CapturedValues.TryEvaluate(given, out var comparer) && comparer is not null
                ? new(
                    read,
                    (IComparer<object?>)Activator.CreateInstance(
                        typeof(Boxed<>).MakeGenericType(value.Type), comparer)!,
                    step.IsDescending,
                    null)
                : new(read, Comparer<object?>.Default, step.IsDescending, Collation.For(value, read, layout)));
            if (step.Call.Arguments.Count == 2 && !value.Contains(node => node == row) && SortColumn.IsPlain(value, layout.Source.Schema))
            {
                _columns.Add(new(value, step.IsDescending, read, layout.Source));
            }
        }
    }

    public override async ValueTask<List<Row>> RunFirstAsync(MatchSet matches, QueryRun run)
    {
        var rows = _count < Page.All && _columns.Count == _keys.Count
            ? await matches.FirstAsync(run, _columns, _count).ConfigureAwait(false)
            : await matches.BestAsync(run).ConfigureAwait(false);
        return await RunAsync(rows, run).ConfigureAwait(false);
    }

    public override async ValueTask<List<Row>> RunAsync(List<Row> rows, QueryRun run)
    {
        var ordered = rows.OrderBy(_ => 0);
        foreach (var key in _keys)
        {
            var read =
                (key.Collation is null ? null : await key.Collation.LearnOrderAsync(rows, run).ConfigureAwait(false))
                ?? key.Read;
            ordered = ordered.CreateOrderedEnumerable(read, key.Comparer, key.Descending);
        }

        return [.. ordered];
    }

    private sealed record Key(
        Func<Row, object?> Read, IComparer<object?> Comparer, bool Descending, Collation? Collation);

    private sealed class Boxed<TKey>(IComparer<TKey> comparer) : IComparer<object?>
    {
        public int Compare(object? x, object? y) => default(TKey) is not null && (x is null || y is null)
            ? (x is null ? 0 : 1) - (y is null ? 0 : 1)
            : comparer.Compare((TKey)x!, (TKey)y!);
    }
}
