namespace Diversify.Linq.Exploring;

/// <summary>
/// Counts facets by aggregates. One statement can serve all columns, and finds the rows once. Statements apart each
/// have more ticks to filter by, and can use more indexes.
/// </summary>
/// <remarks>
/// A named term's count is the same with or without its own tick, so those ticks filter every statement.
/// </remarks>
internal sealed class FacetCounter(ExploreStep step, Ticks ticks)
{
    // Each statement on a ranking's rows is planned and scored anew, so they must save much to be worth it.
    private const double LeastSavingOnRanking = 2.5;

    private readonly TickTests _tests = new(step.Context, ticks);
    private readonly FacetTally _tally = new(ticks);
    private readonly Facet[] _tickedColumns = [.. ticks.Facets.Intersect(step.Context.ColumnFacets)];
    private MethodCallExpression? _scored;

    public bool HasTickedColumns => _tickedColumns.Length > 0;

    private FormalContext Context => step.Context;

    /// <summary>Counts the source's rows, by the statements that are estimated to be cheapest.</summary>
    public async Task<FacetCounts> CountAsync()
    {
        var rows = Context.Source;
        if (!await TryCountApartAsync(rows).ConfigureAwait(false))
        {
            await CountTogetherAsync(rows, mayStream: false).ConfigureAwait(false);
        }

        return await FinishAsync([rows]).ConfigureAwait(false);
    }

    /// <summary>Counts the rows of a ranking, which cost more to find than to group.</summary>
    public async Task<FacetCounts> CountAsync(List<Expression> queries)
    {
        foreach (var rows in queries)
        {
            await CountTogetherAsync(rows, mayStream: true).ConfigureAwait(false);
        }

        return await FinishAsync(queries).ConfigureAwait(false);
    }

    /// <summary>Counts a ranking that is given as filters. Null, with nothing counted, if one statement is as good.</summary>
    public async Task<FacetCounts?> CountIfCheaperApartAsync(Expression rows)
    {
        _scored = rows as MethodCallExpression;
        return await TryCountApartAsync(rows, LeastSavingOnRanking).ConfigureAwait(false)
            ? await FinishAsync([rows]).ConfigureAwait(false)
            : null;
    }

    // The ticks go before a ranking's last filter, so that only the rows which pass them are scored.
    private Expression Passing(Expression rows, params Facet[] except) =>
        rows == _scored && _scored.IsLinq("Where")
            ? _scored.On(Passing(_scored.Arguments[0], except))
            : rows.Where(step.Lexicon.Row, _tests.AllOf(ticks.Facets.Except(except)));

    private async Task<FacetCounts> FinishAsync(List<Expression> queries)
    {
        foreach (var join in Context.Joins)
        {
            foreach (var rows in queries)
            {
                await new GroupQuery(Passing(rows, join.Facet)) { Tags = join }
                    .ReadAsync(step, _tally.Index, group => _tally.Add(group.Tag, group.Rows))
                    .ConfigureAwait(false);
            }
        }

        await _tally.MergeSpellingsAsync(step, queries).ConfigureAwait(false);
        return _tally.Result(Context.Schema);
    }

    private Task CountTogetherAsync(Expression rows, bool mayStream)
    {
        var query = Together(rows);

        // Sorting by several keys takes about as long as reading them, and may leave nearly as many groups as rows.
        if (mayStream && Context.Schema.Database.FindsRowsOnDemand && query.Facets.Count > 1)
        {
            query = query with { Some = int.MaxValue, NamedTerms = NamedTermUse.Grouped };
        }

        return query.ReadAsync(step, _tally.Index, group => _tally.Add(group, _tickedColumns));
    }

    /// <summary>Groups the rows that miss at most one column's ticks, by all columns and by which ticks they pass.</summary>
    private GroupQuery Together(Expression rows)
    {
        var tests = Array.ConvertAll(_tickedColumns, _tests.Of);
        var passed = Array.ConvertAll(tests, test => Conditions.NumberIf(test));
        var isNear = tests.Length < 2 ? null
            : tests.Length == 2 ? Trees.AnyOf(tests)
            : Expression.GreaterThanOrEqual(
                Trees.Balanced(passed, Expression.Add), Expression.Constant(tests.Length - 1));
        return new(Passing(rows, _tickedColumns).Where(step.Lexicon.Row, isNear))
        {
            SplitBy = [.. tests.Select(test => new TestTerm(test))],
            Facets = [.. Context.ColumnFacets.Where(facet => facet.Ranges is null)],
            Codes = ValueCode.OfRanges(Context.ColumnFacets),
            NamedTerms = NamedTermUse.Counted,
        };
    }

    /// <summary>A statement for each ticked column, and a census of the others; false if one for all is cheaper.</summary>
    private async Task<bool> TryCountApartAsync(Expression rows, double leastSaving = 1)
    {
        if (await step.EstimateAsync(Passing(rows, _tickedColumns), count: null).ConfigureAwait(false) is not { } wide)
        {
            return false;
        }

        var (passing, unticked) = (Passing(rows), Context.ColumnFacets.Except(_tickedColumns).ToList());
        using var rest = step.With(new(step.Lexicon.Row, step.Lexicon.NamedTerms, [.. unticked]));
        var narrow = _tickedColumns.Length == 0
            ? wide
            : await rest.EstimateAsync(passing, count: null).ConfigureAwait(false) ?? Few(wide);
        if (HasTickedColumns && await SavingApartAsync(rows, unticked, wide, narrow).ConfigureAwait(false) < leastSaving)
        {
            return false;
        }

        _tally.Add(await new Census(_tally.Index).FillAsync(rest, passing, narrow).ConfigureAwait(false));
        foreach (var facet in _tickedColumns)
        {
            await new GroupQuery(Passing(rows, facet)) { Facets = [facet] }
                .ReadAsync(step, _tally.Index, group => group.Shared.ForEach(term => _tally.Add(term, group.Rows)))
                .ConfigureAwait(false);
        }

        return true;
    }

    /// <summary>How many times as much one statement for all the facets costs.</summary>
    private async Task<double> SavingApartAsync(Expression rows, List<Facet> unticked, Estimates wide, Estimates narrow)
    {
        var (named, planner) = (step.Lexicon.NamedTerms.Length, new GroupPlanner(rows, narrow, codes: []));
        var (apart, near) = (planner.Split(unticked, namedTerms: 0).Sum(query => planner.CostOf(query)), narrow.Rows);
        foreach (var facet in _tickedColumns)
        {
            using var alone = step.With(new(step.Lexicon.Row, [], [facet]));
            var own = _tickedColumns.Length == 1
                ? wide
                : await alone.EstimateAsync(Passing(rows, facet), count: null).ConfigureAwait(false) ?? Few(wide);
            apart += new GroupPlanner(rows, own, codes: []).CostOf(new(rows) { Facets = [facet] });
            near += Math.Max(0, own.Rows - narrow.Rows);
        }

        var testing = wide.Rows * wide.Costs.Test * 2 * _tickedColumns.Sum(facet => ticks.Values[facet].Count());
        var together = new GroupPlanner(rows, wide with { Rows = Math.Min(near, wide.Rows), Indexed = [] }, codes: []);
        var marking = near * wide.Costs.NextKey;
        return (together.CostOf(Together(rows), named) + testing + marking) / apart;
    }

    /// <summary>Rows that are too few to have estimates. Whether an index finds them is unknown, so assume one.</summary>
    private static Estimates Few(Estimates wide) => new(wide.Costs, Rows: 1, wide.Statement, Pass: 0);
}
