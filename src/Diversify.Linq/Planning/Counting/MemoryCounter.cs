using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Diversify.Linq.Counting;

/// <summary>Counts in a memory index. Whatever that cannot count exactly is left to another counter of the same rows.</summary>
/// <param name="Writer">Writes the facets.</param>
/// <param name="Run">The run.</param>
/// <param name="Open">Gives the rows, or null.</param>
/// <param name="Other">Gives that other counter.</param>
internal sealed record MemoryCounter(
    FacetWriter Writer, QueryRun Run, Lazy<Task<(MemoryView View, RowSet Rows)?>> Open, Lazy<Task<RowCounter>> Other) : RowCounter(Writer)
{
    // Narrowed copies share these.
    private readonly Dictionary<Expression, RowSet?> _passing = [];
    private readonly SqlCounter _table = new(Writer, Run, []);

    private Expression? Test { get; init; }

    public override RowCounter Where(Expression? test) => this with { Test = Trees.AllPresent(Test, test) };

    public override bool JoinsTags(Facet facet) => _table.JoinsTags(facet);

    public override async Task<int> CountAsync() => await TryAsync((_, rows) => new ValueTask<RowSet?>(rows)).ConfigureAwait(false) is { } found
        ? checked((int)found.Count)
        : await (await OtherAsync().ConfigureAwait(false)).CountAsync().ConfigureAwait(false);

    public override Task ExtremesAsync(Expression number, Action<double> read) => ReadAsync(
        async (view, rows) => await view.CompileAsync(compiler => compiler.NumberOf(number)).ConfigureAwait(false) is { } kernel
            ? [.. rows.Segments.SelectMany(segment => ExtremesIn(rows, segment, kernel))]
            : null,
        read,
        other => other.ExtremesAsync(number, read));

    public override Task GroupAsync(Grouping grouping, Action<Group> read) => ReadAsync(
        (view, rows) => GroupsAsync(view, rows, grouping), group => read(group), other => other.GroupAsync(grouping, read));

    public override async Task SampleAsync(int count, Grouping grouping, Action<Group> read) =>
        await (await OtherAsync().ConfigureAwait(false)).SampleAsync(count, grouping, read).ConfigureAwait(false);

    public override async Task<bool> IsCostlyAsync(FacetQuery query) =>
        await TryAsync((view, _) => GroupsAsync(view, RowSet.Of(view.Snapshot, []), new() { Facets = query.Facets, Counted = query.Tests })).ConfigureAwait(false) is null
        && await (await OtherAsync().ConfigureAwait(false)).IsCostlyAsync(query).ConfigureAwait(false);

    public override Task FindImpliedTagsAsync(Facet first, Facet second, Action<object, object> read) => ReadAsync(
        async (view, rows) => await view.CompileAsync(compiler => TagReader.Of(compiler, first)).ConfigureAwait(false) is { } some
            && await view.CompileAsync(compiler => TagReader.Of(compiler, second)).ConfigureAwait(false) is { } others
                ? some.Implying(others, rows)
                : null,
        pair => read(pair.Tag, pair.Implied),
        other => other.FindImpliedTagsAsync(first, second, read));

    public override async Task<Dictionary<string, string>> FindEqualTextsAsync(Facet facet, IEnumerable<string> texts) =>
        await TryAsync((view, _) => view.CompileAsync(compiler => compiler.EqualTextsOf(facet, texts))).ConfigureAwait(false)
        ?? await (await OtherAsync().ConfigureAwait(false)).FindEqualTextsAsync(facet, texts).ConfigureAwait(false);

    public override async Task<int> CountFacetsAsync(FacetQuery query, Action<Facet, object, int> addValue, Action<int, int> addTest)
    {
        if (await TryAsync((view, rows) => CountAsync(view, rows, query)).ConfigureAwait(false) is not var (total, values, tests))
        {
            return await (await OtherAsync().ConfigureAwait(false)).CountFacetsAsync(query, addValue, addTest).ConfigureAwait(false);
        }

        foreach (var (facet, counts) in query.Facets.Zip(values))
        {
            counts.Where(count => count.Value > 0).ToList().ForEach(count => addValue(facet, count.Key, count.Value));
        }

        tests.Index().ToList().ForEach(test => addTest(test.Index, test.Item));
        return total;
    }

    private static double[] ExtremesIn(RowSet rows, int segment, NumberKernel number)
    {
        using var listed = Bits.Rows(rows[segment]);
        using var values = Scratch<double>.Rent(listed.Count);
        number.ReadInBatches(rows.SegmentAt(segment), listed.Span, values.Span);
        return [TensorPrimitives.MinNumber<double>(values.Span), TensorPrimitives.MaxNumber<double>(values.Span)];
    }

    private static void Add(Dictionary<object, int> counts, int[] byCode, Func<int, object?> valueOf)
    {
        for (var code = 0; code < byCode.Length; code++)
        {
            if (byCode[code] > 0 && valueOf(code) is { } value)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(counts, value, out _) += byCode[code];
            }
        }
    }

    private async ValueTask<RowCounter> OtherAsync() => (await Other.Value.ConfigureAwait(false)).Where(Test);

    private async Task ReadAsync<TFound>(
        Func<MemoryView, RowSet, ValueTask<List<TFound>?>> find, Action<TFound> read, Func<RowCounter, Task> otherwise)
    {
        var found = await TryAsync(find).ConfigureAwait(false);
        found?.ForEach(read);
        await (found is null ? otherwise(await OtherAsync().ConfigureAwait(false)) : Task.CompletedTask).ConfigureAwait(false);
    }

    private async ValueTask<TResult?> TryAsync<TResult>(Func<MemoryView, RowSet, ValueTask<TResult?>> answer)
        where TResult : class
    {
        var result = await Open.Value.ConfigureAwait(false) is not var (view, all) ? null : await view.TryAsync(async () =>
        {
            var rows = Test is null ? all
                : _passing.TryGetValue(Test, out var known) ? known
                : _passing[Test] = await view.WhereAsync(all, Test).ConfigureAwait(false);
            return rows is null ? null : await answer(view, rows).ConfigureAwait(false);
        }).ConfigureAwait(false);
        Run.IndexUsed = result is not null && !Other.IsValueCreated ? MemoryIndex.Kind : Run.IndexUsed == MemoryIndex.Kind ? null : Run.IndexUsed;
        return result;
    }

    private async ValueTask<Counts?> CountAsync(MemoryView view, RowSet rows, FacetQuery query)
    {
        var kernels = await view.CompileAsync(compiler =>
        {
            var (ticks, tests) = (query.Ticks.ToDictionary(tick => tick.Key, tick => compiler.TestOf(tick.Value.Test)), query.Tests.Select(compiler.TestOf).ToList());
            var facets = query.Facets.Select(facet => CounterOf(compiler, facet)).ToList();
            return ticks.ContainsValue(null) || tests.Contains(null) || facets.Contains(null) ? null : Tuple.Create(ticks, tests, facets);
        }).ConfigureAwait(false);
        if (kernels is not var (ticks, tests, counters))
        {
            return null;
        }

        // The facets without a tick are counted over the same rows, which are listed once.
        var passing = ticks.ToDictionary(tick => tick.Key, tick => rows.Where(tick.Value!));
        RowSet Without(Facet? facet) =>
            passing.Where(tick => tick.Key != facet).Select(tick => tick.Value).DefaultIfEmpty(rows).Aggregate((a, b) => a.And(b));
        var (all, values) = (Without(null), counters.ConvertAll(_ => new Dictionary<object, int>()));
        foreach (var facets in query.Facets.Index().GroupBy(facet => passing.ContainsKey(facet.Item) ? Without(facet.Item) : all, facet => facet.Index))
        {
            foreach (var segment in facets.Key.Segments)
            {
                Run.CancellationToken.ThrowIfCancellationRequested();
                using var listed = Bits.Rows(facets.Key[segment]);
                foreach (var facet in facets)
                {
                    counters[facet]!(rows.SegmentAt(segment), facets.Key[segment]!, listed.Span, values[facet]);
                }
            }
        }

        return new(checked((int)all.Count), values, tests.ConvertAll(test => (int)all.Where(test!).Count));
    }

    private Action<Segment, ulong[], ReadOnlySpan<ushort>, Dictionary<object, int>>? CounterOf(IndexCompiler compiler, Facet facet)
    {
        if (facet.Ranges is { } scale)
        {
            var ranges = scale.Numbers.ConvertAll(range => compiler.TestOf(Writer.Has(facet, range)));
            return ranges.Contains(null) ? null : (segment, bits, _, counts) => Add(
                counts,
                [.. ranges.Select(range =>
                {
                    using var inRange = Scratch<ulong>.CopyOf(bits);
                    range!.Narrow(segment, inRange.Span);
                    return Bits.Count(inRange.Span);
                })],
                range => range);
        }

        if (facet.IsTags)
        {
            return TagReader.Of(compiler, facet) is { } tags
                ? (segment, _, rows, counts) => Add(counts, tags.Count(segment, rows), tags.TagOf)
                : null;
        }

        if (compiler.ColumnOf(Writer.ValueOf(facet)) is { } column)
        {
            return (segment, _, rows, counts) =>
            {
                var byCode = new int[column.In(segment).Numbers.Length];
                column.In(segment).Count(rows, byCode);
                Add(counts, byCode, column.In(segment).ValueOf);
            };
        }

        return compiler.CoderOf(Writer.ValueOf(facet)) is not { } key ? null : (segment, _, rows, counts) =>
        {
            using var codes = Scratch<int>.Rent(rows.Length);
            var (end, valueOf) = key(segment, rows, codes.Span);
            Add(counts, RowGroups.Sizes(codes.Span, end), valueOf);
        };
    }

    private async ValueTask<List<Group>?> GroupsAsync(MemoryView view, RowSet rows, Grouping grouping) =>
        await view.CompileAsync(compiler => MemoryGrouping.Of(compiler, grouping, Writer)).ConfigureAwait(false) is { } grouper
            ? grouper.Groups(rows, Run.CancellationToken)
            : null;

    private sealed record Counts(int Total, List<Dictionary<object, int>> Values, List<int> Tests);
}
