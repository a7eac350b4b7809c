using System.Numerics;

namespace Diversify.Linq.Counting;

/// <summary>
/// A set of matching rows that can be narrowed and counted, wherever they are. Its tests are conditions on the row of
/// <see cref="Writer"/>.
/// </summary>
internal abstract record RowCounter(FacetWriter Writer)
{
    /// <summary>The rows of the writer's source.</summary>
    public static RowCounter Of(FacetWriter writer, QueryRun run)
    {
        var stored = writer.Source.IsList ? (RowCounter)ListCounter.OfSource(writer, run) : new SqlCounter(writer, run, [writer.Source.Query]);
        return MemoryIndex.For(writer.Source) is null ? stored : new MemoryCounter(
            writer,
            run,
            new(async () => await MemoryView.OpenAsync(writer.Source, run).ConfigureAwait(false) is { } view ? (view, view.Rows) : null),
            new(() => Task.FromResult(stored)));
    }

    /// <summary>The rows of a ranking.</summary>
    public static async Task<RowCounter> OfAsync<T>(RowPlan<T> plan, ParameterExpression row, QueryRun run)
    {
        var writer = new FacetWriter(plan.Layout.Source, row);
        async Task<(MemoryView, RowSet)?> OpenAsync(MemoryMatches matches) =>
            await matches.TryAsync(run, rows => new ValueTask<Tuple<MemoryView, RowSet>?>(Tuple.Create(rows.View, rows.Matches))).ConfigureAwait(false)
                is var (view, matching) ? (view, matching) : null;
        return plan is { Stages: [], Matches.Unscored: MemoryMatches indexed }
            ? new MemoryCounter(writer, run, new(() => OpenAsync(indexed)), new(() => StoredAsync(plan, writer, run)))
            : await StoredAsync(plan, writer, run).ConfigureAwait(false);
    }

    private static async Task<RowCounter> StoredAsync<T>(RowPlan<T> plan, FacetWriter writer, QueryRun run)
    {
        // As plain filters, a ranking leaves each statement free to use the index of a tick.
        if (plan.Stages.Count == 0 && await plan.AsFiltersAsync(run).ConfigureAwait(false) is { } filtered)
        {
            return new SqlCounter(writer, run, [filtered]) { IsScored = true };
        }

        return await plan.ItemQueriesAsync(run).ConfigureAwait(false) is { } queries
            ? new SqlCounter(writer, run, queries) { IsScored = true, IsFoundOnce = true }
            : ListCounter.OfPlan(plan, writer, run);
    }

    /// <summary>Those of the rows that pass a test; all for null.</summary>
    public abstract RowCounter Where(Expression? test);

    public abstract Task<int> CountAsync();

    /// <summary>Hands over values of a <c>double?</c> among which are its least and its greatest.</summary>
    public abstract Task ExtremesAsync(Expression number, Action<double> read);

    /// <summary>Hands over groups that hold each row once between them. Several may have the same keys.</summary>
    public abstract Task GroupAsync(Grouping grouping, Action<Group> read);

    /// <summary>Hands over any so many rows, each as a group. No tags can be joined and no tests counted.</summary>
    public abstract Task SampleAsync(int count, Grouping grouping, Action<Group> read);

    /// <summary>Whether to count every facet costs much more than a few samples and a count of the rows.</summary>
    public virtual Task<bool> IsCostlyAsync(FacetQuery query) => Task.FromResult(false);

    /// <summary>Whether these are tags that can be grouped by only as <see cref="Grouping.JoinedTags"/>.</summary>
    public virtual bool JoinsTags(Facet facet) => false;

    /// <summary>Hands over each pair of joined tags where all rows that have the first have the second.</summary>
    public virtual Task FindImpliedTagsAsync(Facet first, Facet second, Action<object, object> read) =>
        throw new NotSupportedException();

    /// <summary>Maps each text that the facet's collation holds equal to another to one that stands for both.</summary>
    public abstract Task<Dictionary<string, string>> FindEqualTextsAsync(Facet facet, IEnumerable<string> texts);

    /// <summary>Hands over counts, to be added up, and returns the number of rows that pass every tick.</summary>
    public virtual async Task<int> CountFacetsAsync(
        FacetQuery query, Action<Facet, object, int> addValue, Action<int, int> addTest)
    {
        Facet[] joined = [.. query.Facets.Where(JoinsTags)];
        var (rows, columns) = (Where(query.TicksOf(joined)), query with { Facets = [.. query.Facets.Except(joined)] });
        var plan = await rows.PlanAsync(columns).ConfigureAwait(false);
        var total = 0;
        foreach (var (number, facets) in plan.Passes.Index())
        {
            var grouping = new Grouping { Facets = facets, Counted = number == 0 && plan.SumsTests ? query.Tests : [] };
            var passing = await rows.Where(query.TicksOf(columns.Facets.Except(facets)))
                .CountTogetherAsync(query, grouping, needsTotal: number == 0, addValue, addTest)
                .ConfigureAwait(false);
            total = number == 0 ? passing : total;
        }

        foreach (var (number, test) in (plan.SumsTests ? [] : query.Tests).Index())
        {
            var passing = rows.Where(query.TicksOf(columns.Facets)).Where(test);
            addTest(number, await passing.CountAsync().ConfigureAwait(false));
        }

        foreach (var tags in joined)
        {
            await Where(query.TicksOf(query.Facets.Except([tags])))
                .GroupAsync(new() { JoinedTags = tags }, group => addValue(tags, group.Tag!, group.Rows))
                .ConfigureAwait(false);
        }

        return total;
    }

    protected virtual Task<CountingPlan> PlanAsync(FacetQuery query) =>
        Task.FromResult(new CountingPlan([query.Facets]));

    private static Expression? MissesAtMostOne(Expression[] tests) => tests.Length switch
    {
        < 2 => null,
        2 => Trees.AnyOf(tests),
        _ => Expression.GreaterThanOrEqual(
            Trees.Balanced(Array.ConvertAll(tests, test => Conditions.NumberIf(test)), Expression.Add),
            Expression.Constant(tests.Length - 1)),
    };

    /// <summary>Rows that pass all these facets' ticks count for each; those that miss one's, for it alone.</summary>
    private async Task<int> CountTogetherAsync(
        FacetQuery query,
        Grouping grouping,
        bool needsTotal,
        Action<Facet, object, int> addValue,
        Action<int, int> addTest)
    {
        if (grouping is { Facets: [], Counted: [] })
        {
            return await CountAsync().ConfigureAwait(false);
        }

        Facet[] ticked = needsTotal || grouping.Facets.Count > 1
            ? [.. grouping.Facets.Where(query.Ticks.ContainsKey)]
            : [];
        var tests = Array.ConvertAll(ticked, facet => query.Ticks[facet].Test);
        var (all, total) = (ConditionSet.Of(Enumerable.Range(0, tests.Length)), 0);
        await Where(MissesAtMostOne(tests)).GroupAsync(grouping with { Mask = ConditionSet.Words(tests) }, group =>
        {
            var missed = group.Mask == all ? null : ticked[(int)BigInteger.TrailingZeroCount(~group.Mask.Bits)];
            foreach (var (facet, value) in group.Values)
            {
                if (missed is null || missed == facet)
                {
                    addValue(facet, value, group.Rows);
                }
            }

            if (missed is null)
            {
                total = checked(total + group.Rows);
                foreach (var (test, rows) in group.Counted)
                {
                    addTest(test, rows);
                }
            }
        }).ConfigureAwait(false);
        return total;
    }
}
