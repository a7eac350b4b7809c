namespace Diversify.Linq.Exploring;

/// <summary>What is expected of some rows. It chooses a step's statements, and cannot change their answer.</summary>
/// <param name="Costs">The database's costs of grouping.</param>
/// <param name="Rows">How many rows there are.</param>
/// <param name="Statement">The cost of sending a statement.</param>
/// <param name="Pass">The cost of finding the rows once.</param>
internal sealed record Estimates(GroupingCosts Costs, double Rows, double Statement, double Pass)
{
    // Up to this many rows, a second statement costs more than the worst grouping.
    private const int FewRows = 128;

    // A sample with fewer rows than this for each of its values has missed many others.
    private const int RowsForEachValue = 4;

    /// <summary>How many values each facet has, null among them, where that is known.</summary>
    public Dictionary<Facet, double> Values { get; init; } = [];

    /// <summary>The facets that can be counted in an index alone.</summary>
    public HashSet<Facet> Indexed { get; init; } = [];

    /// <summary>The cost of just counting the rows, which is less than a pass if an index holds the filters.</summary>
    public double Counting { get; init; } = Pass;

    /// <summary>Null where one statement for all facets is as good as any plan: on a list, or on few rows.</summary>
    /// <param name="step">The step.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="count">Their number, if an earlier step has found it.</param>
    public static async Task<Estimates?> OfAsync(ExploreStep step, Expression rows, int? count)
    {
        var (context, database) = (step.Context, step.Context.Schema.Database);
        if (database.RunsInProcess || count <= FewRows)
        {
            return null;
        }

        var source = new QuerySource(rows, context.Provider);
        var values = context.ColumnFacets.Where(facet => !facet.IsTags).ToDictionary(
            facet => facet, facet => Trees.Replace(step.Lexicon.Row, source.Item, context.ValueOf(facet)));
        var paths = await AccessPathPlanner.OpenAsync(source, values.Values, step.Run).ConfigureAwait(false);
        var path = paths.PathFor(cut: null, costPerRow: 0);
        if ((count ?? path.Passing ?? paths.Rows) is not (> FewRows and var expected))
        {
            return null;
        }

        var (costs, isFiltered) = (database.Costs, rows.Chain().Any(call => call.IsLinq("Where")));
        var pass = path.Cost - costs.Statement ?? expected * costs.Visit;
        double FromIndex(Expression value) => paths.CostFromIndex(value) ?? double.PositiveInfinity;
        var estimates = new Estimates(database.Grouping, expected, costs.Statement, pass)
        {
            Counting = isFiltered ? Math.Min(pass, FromIndex(Expression.Constant(1))) : pass,
        };
        var areCovered = estimates.Counting < pass && values.Values.Sum(FromIndex) < pass;
        foreach (var (facet, value) in values)
        {
            var known = facet.Ranges?.Labels.Length ?? ValuesIn(paths, value);
            if ((known ?? ValuesOfType(value.Type.NonNullable())) is { } number)
            {
                estimates.Values[facet] = number;
            }

            if (areCovered
                || (!isFiltered && source.Schema.PropertyOf(value) is { } column && paths.IsIndexed(column)))
            {
                estimates.Indexed.Add(facet);
            }
        }

        return estimates;
    }

    public double ValuesOf(Facet facet) => Math.Min(Rows, Values.GetValueOrDefault(facet, Rows));

    /// <summary>The most groups that the facets can make together.</summary>
    public double GroupsOf(IEnumerable<Facet> facets) =>
        facets.Aggregate(1.0, (groups, facet) => Math.Min(Rows, groups * Math.Max(1, ValuesOf(facet))));

    /// <summary>The cost for a row of a <see cref="ValueCode"/>, which on average tests half of its values.</summary>
    public double CodingCost(double values) => Costs.Test * (3 + (values / 2));

    private static int? ValuesOfType(Type type) =>
        type == typeof(bool) ? 2
        : type.IsEnum && !type.IsDefined(typeof(FlagsAttribute), inherit: false) ? Enum.GetNames(type).Length
        : null;

    /// <summary>The values among the sample's rows that pass the filters, or among all if too few do.</summary>
    private static int? ValuesIn(AccessPathPlanner paths, Expression value)
    {
        if (paths.Sample is not { } sample)
        {
            return null;
        }

        int? Among(RowMask rows) =>
            NumberedValues.Of(sample, value)?.CountAmong(rows) is { } values && values * RowsForEachValue < rows.Count ? values : null;
        return Among(paths.Filtered) ?? Among(RowMask.Of(true, sample.Count));
    }
}
