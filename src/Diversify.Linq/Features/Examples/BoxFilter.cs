using Diversify.Linq.Similarities;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Examples;

/// <summary>Turns the boxes that can hold a goal's rows into range tests for SQL.</summary>
internal sealed class BoxFilter
{
    // Finding boxes costs about goals × examples × attributes². Past this, it would take longer than reading.
    private const long MostWork = 100_000;

    // Each box takes up to five parameters for each axis, and SQL Server allows 2,100.
    private const int MostRanges = 256;
    private const int MostSplits = 160;
    private const int BoxesOverall = 8;
    private const double SliceShare = 0.1;

    private readonly List<BoxColumn> _columns = [];
    private readonly TraitSet _traits;
    private readonly RegionFinder _finder;
    private readonly bool _canClamp;
    private readonly long _workPerGoal;
    private readonly int _exampleCount;
    private readonly int _splits;

    public BoxFilter(TraitSet traits, object[] examples, ExampleScoring scoring, QuerySource source)
    {
        (_traits, _exampleCount, _canClamp) = (traits, examples.Length, source.Schema.Database.CanClamp);
        _workPerGoal = (long)examples.Length * traits.Traits.Length * traits.Traits.Length;
        if (!source.Schema.Database.RunsInProcess && _workPerGoal <= MostWork)
        {
            _columns.AddRange(
                traits.Traits.SelectMany((trait, attribute) => ColumnsOf(trait, attribute, examples, source)));
        }

        _splits = (int)Math.Min(MostSplits, MostWork / (_workPerGoal * examples.Length));
        _finder = new(new ScoreBound(traits, scoring, examples.Length, [.. _columns.Select(column => column.Axis)]));
    }

    public IReadOnlyList<BoxColumn> Columns => _columns;

    public int Dimensions => Math.Max(1, _columns.Count(column => column.Categories is null));

    /// <summary>The properties on which an index keeps narrowing as the level rises, which one on a category does not.</summary>
    public IReadOnlyList<IProperty> Narrowing => field ??= [.. _columns
        .Where(column => column is { Categories: null, Quantity.CanUseIndex: true })
        .Select(column => column.Quantity.Property!)
        .Distinct()];

    public bool CanNarrow(int goalCount) => _columns.Count > 0 && _workPerGoal * goalCount <= MostWork
        && (goalCount + (_exampleCount == 1 ? 0 : BoxesOverall)) * _columns.Count <= MostRanges;

    public double Peak(ExampleGoal goal) => _finder.Peak(goal.Required);

    /// <summary>A test that every row with at least this score passes; null if all rows may have it.</summary>
    public Expression? At(double level) => For([new ExampleGoal(required: null, Page.All, level)]);

    /// <summary>A test that every row of the goals' levels passes; null if all rows may be among them.</summary>
    public Expression? For(IReadOnlyList<ExampleGoal> goals)
    {
        if (!CanNarrow(goals.Count))
        {
            return null;
        }

        var boxes = goals.SelectMany(BoxesFor).ToList();
        if (boxes.Count == 0)
        {
            return Expression.Constant(false);
        }

        // Every box tests the same columns, and their number is rounded up with empty ones, so that few SQL texts serve
        // all examples.
        var axes = Enumerable.Range(0, _columns.Count);
        var shared = axes.Where(axis => boxes.TrueForAll(box => _columns[axis].Bounds(box.Low[axis], box.High[axis])))
            .ToList();
        var padding = goals.Count == boxes.Count ? 0 : Padding.SizeFor(boxes.Count) - boxes.Count;
        List<Expression?> tests =
        [
            .. boxes.Select(box => TestOf(box, shared.Count > 0 ? shared : axes)),
            .. Enumerable.Range(0, padding).Select(_ => Nothing(boxes[0], shared)),
        ];

        // Two separate conditions, because the first can be sent to a shard and the second cannot. Where each box is one
        // list's, the second repeats it, so that a row's similarity is computed for its own example only.
        var isBoxPerList = goals.Count > 1 && goals.Count == boxes.Count
            && goals.All(goal => goal.Required is not null);
        List<Expression?> close = [.. goals
            .Select((goal, i) => CloseEnough(goal) is { } test
                ? Trees.AllPresent(isBoxPerList ? tests[i] : null, test)
                : null)];
        return Trees.AllPresent(
            Either(tests) ?? (_exampleCount == 1 && goals is [var only] ? WithoutBox(only.Level) : null),
            Either(close));
    }

    /// <summary>
    /// Rows within <paramref name="reach"/> tolerances of each goal's example, in a thin slice of an indexed column. An
    /// index costs by that column's range alone, and a slice through the middle holds many of the best rows.
    /// </summary>
    public Expression? Slices(IReadOnlyList<ExampleGoal> goals, double reach, IProperty sliced) => Either([.. goals.Select(goal =>
    {
        var ranges = _columns.Where(column => column.Categories is null).Select(column =>
        {
            var centre = column.Axis.Examples[goal.Required!.Value.Example];
            var radius = column.Axis.Tolerance * reach * (column.Quantity.Property == sliced ? SliceShare : 1);
            return column.Test(centre - radius, centre + radius);
        });
        return Trees.AllOf([.. ranges.OfType<Expression>()]);
    })]);

    // Only a mapped property is sure to translate, and to mean in SQL what it means here.
    private static IEnumerable<BoxColumn> ColumnsOf(Trait trait, int attribute, object[] examples, QuerySource source)
    {
        Expression? Column(int selector) =>
            trait.Selectors[selector].Expression.Apply(source.Item).Unwrapped() is var value
            && new Quantity(value, source.Schema) is { Property: not null } quantity
            && (trait is CategoryTrait ? IsComparable(value.Type) : quantity.HasPlainRange) ? value : null;

        if (Column(0) is not { } first || Axis.For(attribute, trait, examples) is not { } axis)
        {
            yield break;
        }

        yield return new(
            axis,
            first,
            source.Schema,
            trait is CategoryTrait ? Array.ConvertAll(examples, trait.Selectors[0].Read) : null);
        if (trait is PlaceTrait place && Column(1) is { } second
            && axis.WithLongitude(place, examples) is { } longitude)
        {
            yield return new(longitude, second, source.Schema);
        }
    }

    private static bool IsComparable(Type type) => type.NonNullable() is var plain
        && (plain.IsEnum || plain == typeof(string) || plain == typeof(bool) || plain == typeof(int) || plain == typeof(long) || plain == typeof(Guid));

    private static Expression? Either(List<Expression?> tests) => tests.Contains(null) ? null : Trees.AnyOf(tests!);

    // Around a single example the region is convex, so shaving alone makes its box tight.
    private List<Box> BoxesFor(ExampleGoal goal) => goal.Required is null && _exampleCount > 1
        ? _finder.Find(goal.Level, BoxesOverall)
        : _finder.FindOne(goal.Level, goal.Required, _exampleCount == 1 ? 0 : _splits) is { } box ? [box] : [];

    /// <summary>
    /// A goal may need a least similarity to one example: its <c>eta</c>, or its level if there is no other example. SQL can
    /// test that the loss on the columns leaves room for it, which cuts off a box's corners and helps where no box can.
    /// </summary>
    private BinaryExpression? CloseEnough(ExampleGoal goal)
    {
        var least = Math.Max(_exampleCount == 1 ? goal.Level : 0, goal.Required?.Eta ?? 0);
        var losses = _columns
            .GroupBy(column => column.Axis.Attribute, column => column.Loss(goal.Required?.Example ?? 0))
            .Where(attribute => attribute.Any(loss => loss is not null))
            .Select(attribute => Expression.Multiply(
                Trees.Parameter(_traits.Weights[attribute.Key] / _traits.TotalWeight),
                Largest([.. attribute.OfType<Expression>()])));
        return least > 1e-6 && losses.ToList<Expression>() is { Count: >= 2 } terms
            ? Expression.LessThanOrEqual(
                Trees.Balanced(terms, Expression.Add), Trees.Parameter(1 - least + (3 * Threshold.Slack)))
            : null;
    }

    /// <summary>Below the level at which every attribute must be close to the one example, some of them still must.</summary>
    private Expression? WithoutBox(double level)
    {
        var attributes = _columns.ToLookup(column => column.Axis.Attribute);
        static Cut Near(BoxColumn column, double least)
        {
            var (at, reach) = (column.Axis.Examples[0], column.Axis.Tolerance * (1 - least + Threshold.Slack));
            return Cut.Of(column.Test(at - reach, at + reach));
        }

        return _traits.ByMinimum ? null : Cut.OfMean(
            [.. _traits.Weights.Select(weight => weight / _traits.TotalWeight)],
            Math.Max(level - Threshold.Slack, double.Epsilon),
            (attribute, least) =>
                least <= 0 ? Cut.None : Cut.All(attributes[attribute].Select(column => Near(column, least)))).Test;
    }

    private Expression Largest(Expression[] losses) =>
        losses.Length == 2 && _canClamp ? Expression.Call(typeof(Math), nameof(Math.Max), null, losses) : losses[0];

    /// <summary>A test of the usual shape that costs nothing: the box shrunk to its corner.</summary>
    private Expression? Nothing(Box box, List<int> axes) => axes.Count == 0
        ? Expression.Constant(false)
        : Trees.AllOf([.. axes
            .Select(axis =>
                _columns[axis].Test(box.Low[axis], _columns[axis].Categories is null ? box.Low[axis] : box.High[axis]))
            .OfType<Expression>()]);

    private Expression? TestOf(Box box, IEnumerable<int> axes) => Trees.AllPresent(axes
        .Where(axis => _columns[axis].Bounds(box.Low[axis], box.High[axis]))
        .Select(axis => _columns[axis].Test(box.Low[axis], box.High[axis])));
}
