using System.Reflection;

namespace Diversify.Linq.Planning;

/// <summary>Writes <c>Fuzzy</c> or <c>RankBy</c>, and the steps after it that SQL can run, as ordinary LINQ for EF.</summary>
internal sealed class RankedSql
{
    private readonly QueryShape _shape;
    private readonly Expression _scoredRow;
    private readonly int _filterCount;

    public RankedSql(QueryShape shape, QuerySource source, ScoreFormula formula)
    {
        (_shape, Source, Formula) = (shape, source, formula);
        Steps = [.. shape.Steps.TakeWhile(step => step.RunsInSql).Select(ByMeaning)];

        // An ordering stays whole: one of its keys may need a comparer, which SQL cannot run.
        if (shape.Steps.ElementAtOrDefault(Steps.Count)?.Call.IsThenBy() == true)
        {
            Steps = [.. Steps.Take(Math.Max(0, Steps.ToList().FindLastIndex(step => step.Kind == StepKind.OrderBy)))];
        }

        _filterCount = Steps.TakeWhile(step => step.Kind == StepKind.Filter).Count();
        ItemFilters = [.. Steps.Take(_filterCount)
            .Select(step => RowLambda.OverItem(step.Lambda, source.Item))
            .TakeWhile(test => test is not null)!];
        var rowType = typeof(Scored<>).MakeGenericType(source.Item.Type);
        MemberInfo[] members =
            [rowType.GetProperty(nameof(Scored<>.Item))!, rowType.GetProperty(nameof(Scored<>.Score))!];
        Row = Expression.Parameter(rowType, "row");
        (Item, Score) = (Expression.MakeMemberAccess(Row, members[0]), Expression.MakeMemberAccess(Row, members[1]));

        // Naming the members lets EF see through the record in later operators.
        _scoredRow = Expression.New(
            rowType.GetConstructor([source.Item.Type, typeof(double)])!, [source.Item, Formula.Score], members);
    }

    public QuerySource Source { get; }

    public ScoreFormula Formula { get; }

    /// <summary>The steps that run in SQL.</summary>
    public IReadOnlyList<Step> Steps { get; }

    /// <summary>The first filters, as far as they read only the item, and so can go before the ranking.</summary>
    public IReadOnlyList<Expression> ItemFilters { get; }

    /// <summary>Whether it is a result of <see cref="ForMemory"/>.</summary>
    public bool IsForMemory { get; private init; }

    public bool FiltersByScore => ItemFilters.Count < _filterCount;

    public IReadOnlyList<Step> TieBreakers => _shape.TieBreakers;

    /// <summary>Whether rows of one score come in the order of their identity.</summary>
    public bool TiesFollowKey => _shape.TieBreakers.Count == 0;

    /// <summary>Stands for a scored row.</summary>
    public ParameterExpression Row { get; }

    public Expression Item { get; }

    public Expression Score { get; }

    /// <summary>The rows of the ranking that the first <c>Skip</c> and <c>Take</c> ask for.</summary>
    public Page FirstPage => Page.Of(FirstPageSteps);

    public bool EndsInRankOrder => Steps.All(step => step.Kind is StepKind.Filter or StepKind.Page);

    /// <summary>Whether the steps give just the rows of <see cref="FirstPage"/>.</summary>
    public bool EndsWithFirstPage => _filterCount + FirstPageSteps.Count() == Steps.Count;

    /// <summary>Whether the steps are all filters.</summary>
    public bool IsWhole => FirstPage == new Page(0, Page.All) && EndsWithFirstPage;

    private IEnumerable<Step> FirstPageSteps => Steps.Skip(_filterCount).TakeWhile(step => step.Kind == StepKind.Page);

    /// <summary>The order of a computed number, if the rows that lack it can come last.</summary>
    private SortKey? MissingLast =>
        Formula is { Condition: null, SortColumn: null, MayBeConstant: false } ? Source.Schema.Database.HighestFirst(Score) : null;

    /// <summary>The rank order; among rows of one score it is the same without its first key.</summary>
    public IEnumerable<SortKey> RankOrder =>
    [
        Formula.SortColumn is { } column ? column with { Value = Trees.Replace(Source.Item, Item, column.Value) }
            : Formula.MayBeConstant ? Source.ByConditions(Score)
            : MissingLast ?? new SortKey(Score, Descending: true),
        .. KeysOf(_shape.TieBreakers),
        .. Source.TieBreakers(Item),
    ];

    /// <summary>
    /// The same with only the first filters, so that a memory index can answer the other steps. Null where SQL runs those
    /// better: a filter by score, and an order that is not by plain numbers or has no page.
    /// </summary>
    public RankedSql? ForMemory()
    {
        List<Step> rest = [.. Steps.Skip(ItemFilters.Count)];
        var ordering = rest.TakeWhile(step => step.Call.IsOrdering()).ToList();
        bool IsPlain(Step step) =>
            RowLambda.OverItem(step.Lambda, Source.Item) is { } value && value.Type != typeof(string) && SortColumn.IsPlain(value, Source.Schema);
        return ordering.TrueForAll(IsPlain) && _shape.TieBreakers.All(step => RowLambda.OverItem(step.Lambda, Source.Item) is not null)
            && (rest is [] || (rest.ElementAtOrDefault(ordering.Count)?.Kind == StepKind.Page && (ordering is [] || Page.Of(rest.Skip(ordering.Count).TakeWhile(step => step.Kind == StepKind.Page)).End < Page.All)))
                ? new(_shape with { Steps = [.. _shape.Steps.Take(ItemFilters.Count)] }, Source, Formula) { IsForMemory = true }
                : null;
    }

    /// <summary>Those of some rows that pass the first filters and score at least a level, in no order.</summary>
    public Expression Admitted(Expression rows, double level) => Scored(rows).Where(Row, Formula.Admits(Score, level));

    /// <summary>The items of all those that the ranking returns, in no order.</summary>
    public Expression Items(Expression rows, bool areCut = true) => FiltersByScore
        ? Admitted(rows, Formula.Lowest).Select(Row, Item)
        : rows.Where(Source.Item, Formula.AdmitsItem(areCut));

    /// <summary>
    /// The scores of those that reach a level. A constant order tells EF that any will do, and leaves the database free
    /// to stop early.
    /// </summary>
    public Expression Scores(Expression rows, double level) =>
        Admitted(rows, level).OrderBy(Row, [new SortKey(Expression.Constant(1))]).Select(Row, Score);

    /// <summary>The scored rows that pass every filter, whatever their score.</summary>
    public Expression Filtered(Expression rows) =>
        Steps.Where(step => step.Kind == StepKind.Filter)
            .Aggregate(rows.Select(Source.Item, _scoredRow), (query, step) => step.On(query));

    /// <summary>The whole query, for every row that the ranking returns.</summary>
    public RankedQuery Ranked() => Ranked(
        ItemFilters.Append(Formula.CutAt(Formula.Lowest).Test)
            .Aggregate(Source.Query, (rows, test) => rows.Where(Source.Item, test)),
        Formula.Lowest);

    /// <summary>The whole query, for those that score at least a level.</summary>
    /// <param name="rows">The source's rows that pass <see cref="ItemFilters"/>, less any that cannot reach the level.</param>
    /// <param name="level">The level.</param>
    public RankedQuery Ranked(Expression rows, double level)
    {
        var admits = Formula.Admits(Score, level);
        var pageSteps = FirstPageSteps.ToList();

        // A threshold on the sort key gives the same rows after a Take as before it, and there it scores no row twice.
        var admitsLast = level <= Formula.Lowest && (Formula.Condition is not null || MissingLast is not null)
            && pageSteps.Exists(step => step.Call.IsLinq("Take"));
        var order = RankOrder.ToList();
        var query = Scored(rows)
            .Where(Row, admitsLast ? null : admits)
            .OrderBy(Row, level >= 1 && Formula.Condition is not null && order.Count > 1 ? order.Skip(1) : order);
        query = pageSteps.Aggregate(query, (page, step) => step.On(page)).Where(Row, admitsLast ? admits : null);
        for (var i = _filterCount + pageSteps.Count; i < Steps.Count; i++)
        {
            if (Steps[i].Kind == StepKind.OrderBy)
            {
                // LINQ to Objects sorts stably, so the order so far breaks the new one's ties.
                order = [.. KeysOf(Steps.Skip(i + 1).TakeWhile(step => step.Kind == StepKind.ThenBy).Prepend(Steps[i])), .. order];
                query = query.OrderBy(Row, order);
            }
            else if (Steps[i].Kind != StepKind.ThenBy)
            {
                query = Steps[i].On(query);
            }
        }

        return new(query, Row, order);
    }

    /// <summary>A filter reads a converted number as it does after a ranking that is scored here.</summary>
    private Step ByMeaning(Step step)
    {
        if (step.Kind != StepKind.Filter)
        {
            return step;
        }

        var test = Expression.Lambda(Source.Schema.ByMeaning(step.Lambda.Body, mayRefuse: false), step.Lambda.Parameters);
        return step with { Call = step.Call.Update(null, [step.Call.Arguments[0], Expression.Quote(test)]) };
    }

    private Expression Scored(Expression rows) => Steps.Take(ItemFilters.Count.._filterCount)
        .Aggregate((Expression)rows.Select(Source.Item, _scoredRow), (query, step) => step.On(query));

    private IEnumerable<SortKey> KeysOf(IEnumerable<Step> steps) =>
        steps.SelectMany(step => Source.Ordering(step.Lambda.Apply(Row), step.IsDescending));
}
