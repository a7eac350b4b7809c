using System.Collections.Concurrent;
using System.Reflection;
using Diversify.Linq.Degrees;
using Diversify.Linq.Examples;
using Diversify.Linq.Fusing;
using Diversify.Linq.Fuzzy;
using Diversify.Linq.Relaxing;
using Diversify.Linq.Scattering;
using Diversify.Linq.Searching;
using Diversify.Linq.Shaping;
using Diversify.Linq.Strategies;

namespace Diversify.Linq.Querying;

/// <summary>Gives a query its plan. Only here do the features meet.</summary>
internal static class Planner
{
    private static readonly ConcurrentDictionary<Type, Func<QueryShape, RowLayout, IQueryProvider, QueryPlan>> RowPlanners = new();
    private static readonly Subqueries Inner = new(static (query, provider) => Plan(query, provider, byRows: false));

    /// <param name="query">A query that holds one of our operators.</param>
    /// <param name="provider">The source's own provider.</param>
    /// <param name="byRows">Whether to read candidates even where SQL could give the whole answer.</param>
    public static QueryPlan Plan(Expression query, IQueryProvider provider, bool byRows)
    {
        var (shape, layout) = Read(query, provider);
        QueryPlan PlanRows() => RowPlanners.GetOrAdd(shape.ItemType, RowPlannerFor)(shape, layout, provider);

        if (byRows || layout.Source.IsList)
        {
            return PlanRows();
        }

        var sql = shape.IsOneStatement && !shape.Tail.Any(Tail.NeedsMemory)
            ? new(() => new RankedSql(shape, layout.Source, FormulaRanking.Read(shape, layout.Source, Values.Current)))
            : NearestFormula.IsWholeAnswer(shape) && NearestFormula.For(shape, layout.Source) is { } nearest ? new Lazy<RankedSql>(nearest) : null;
        QueryPlan PlanSql() => new SqlPlan(shape, sql.Value, provider, Inner);
        return sql is null ? PlanRows()
            : MemoryIndex.For(layout.Source) is not null && shape.EndsPlainly ? PlanRows().Or(PlanSql)
            : PlanSql();
    }

    /// <summary>The parts of a query, and where its rows come from.</summary>
    public static (QueryShape Shape, RowLayout Layout) Read(Expression query, IQueryProvider provider)
    {
        var shape = QueryShape.Read(Combinations.Marked(query));
        var layout = LayoutOf(shape, provider);
        shape = TailRewriter.Tighten(ShapingSteps.Arrange(shape, layout.Source), layout.Source);
        return (shape.Boosts.Count == 0 ? ShapingSteps.Arrange(shape, layout.Source) : shape, layout);
    }

    private static RowLayout LayoutOf(QueryShape shape, IQueryProvider provider)
    {
        var fuse = shape.Ranking is { } last && Fusion.IsFuse(last) ? last : null;
        if (fuse is not null && Fusion.TableOf(fuse, shape.ItemType) is { } table)
        {
            return new(new QuerySource(table, provider));
        }

        if (RankedItems.Under(shape, provider) is { } items)
        {
            return new(items.Source);
        }

        if (fuse is null && shape.Ranking is { } ranking)
        {
            return new(Combinations.IsMark(ranking)
                ? new QuerySource(CombinedRanker.TableOf((MethodCallExpression)shape.Source, shape.ItemType)!, provider) { RepeatsRows = true }
                : new QuerySource(shape.Source, provider));
        }

        var inHand = new QuerySource(MemoryTail.NewList(shape.ItemType).AsQueryable().Expression);
        var loading = (fuse is null ? [shape.Source] : Fusion.SidesOf(fuse)).OrderBy(Fusion.IsList)
            .SelectMany(side => side.Chain())
            .FirstOrDefault(call => Operators.IsRanking(call) && !Fusion.IsFuse(call)
                && call.Method.GetGenericArguments()[0] == shape.ItemType);
        return new(
            inHand,
            loading is null || Combinations.IsMark(loading) ? null : new QuerySource(loading.Arguments[0], provider));
    }

    private static Func<QueryShape, RowLayout, IQueryProvider, QueryPlan> RowPlannerFor(Type itemType) =>
        typeof(Planner)
        .GetMethod(nameof(PlanRows), BindingFlags.NonPublic | BindingFlags.Static)!
        .MakeGenericMethod(itemType)
        .CreateDelegate<Func<QueryShape, RowLayout, IQueryProvider, QueryPlan>>();

    private static RowPlan<T> PlanRows<T>(QueryShape shape, RowLayout layout, IQueryProvider provider)
    {
        var ranker = RankerFor<T>(shape, layout, provider);
        var ranked = MatchesOf(ranker);
        List<Stage> StagesOf(List<Step> steps, Ranker? unshaped = null) =>
            Stage.For(steps, layout, call => StageFor<T>(call, layout, unshaped));
        List<Step> all = [.. layout.Source.IsList ? shape.TieBreakers : [], .. shape.Steps.Skip(ranker.StepsApplied)];
        var (matches, steps) = ShapingSteps.Apply(ranked, all, shape, steps => StagesOf(steps));
        var stages = StagesOf(steps, matches == ranked ? ranker : null);
        IQueryable Create(Expression query) => (query.IsPlanned() ? new PlanProvider(provider) : provider).CreateQuery(query);
        return new(shape, ranker, matches, stages, Inner, Create) { Memory = ranked as MemoryMatches };
    }

    /// <summary>The one place that decides where a query's rows come from.</summary>
    private static MatchSet MatchesOf(Ranker ranker) =>
        ranker is not LevelRanker { IsInRankOrder: true, Layout.Source.IsList: false } byLevel ? new ListMatches(ranker)
        : MemoryIndex.For(ranker.Layout.Source) is not null && byLevel.Ties is not null ? new MemoryMatches(new(byLevel))
        : new SqlMatches(byLevel);

    private static Ranker RankerFor<T>(QueryShape shape, RowLayout layout, IQueryProvider provider) => shape.Ranking switch
    {
        null => new GivenRanker<T>(shape.Source, layout, Inner),
        var mark when Combinations.IsMark(mark) => new CombinedRanker((MethodCallExpression)shape.Source, layout, Inner),
        var fuse when Fusion.IsFuse(fuse) => new FusedRanker<T>(fuse, layout, shape.TieBreakers, Inner),
        { Method.Name: nameof(RelaxQueryableExtensions.Relax) } relax => new RelaxRanker<T>(relax, layout, Inner)
        {
            Matches = RankedItems.Under(shape, provider) is { } items ? items.QueryAsync<T> : null,
        },
        { Method.Name: nameof(DiversifyQueryableExtensions.Search) } search => new SearchRanker(
            layout, shape, new(search.Argument<string>(1), search.Argument<TextSearch<T>>(2).Settings)),
        var formula when Operators.IsFormula(formula) => FormulaRanking.RankerFor<T>(shape, layout),
        _ when NearestFormula.For(shape, layout.Source) is { } nearest => SqlFormulaRanker.For(layout, nearest),
        _ => new ExampleRanker<T>(layout, shape),
    };

    private static Stage StageFor<T>(MethodCallExpression call, RowLayout layout, Ranker? unshaped) => call.Method.Name switch
    {
        nameof(DiversifyQueryableExtensions.Rescaled) => new RescaleStage(),
        nameof(DiversifyQueryableExtensions.Diversify) => call.Argument<Strategy>(2) is CoverExamplesStrategy
            ? new CoverStage<T>(call, layout, unshaped)
            : new DiversifyStage<T>(call, layout),
        _ => ScatterStage.For<T>(call, layout),
    };
}
