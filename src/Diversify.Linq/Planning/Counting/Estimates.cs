namespace Diversify.Linq.Counting;

/// <summary>What is expected of some rows. It chooses a count's statements, and cannot change their answer.</summary>
/// <param name="Costs">The database's costs of grouping.</param>
/// <param name="Rows">How many rows there are, before any ticks.</param>
/// <param name="Statement">The cost of sending a statement.</param>
/// <param name="Pass">The cost of finding the rows once.</param>
internal sealed record Estimates(GroupingCosts Costs, double Rows, double Statement, double Pass)
{
    // Up to this many rows, a second statement costs more than the worst grouping.
    private const int FewRows = 128;

    // A sample with fewer rows than this for each of its values has missed many others.
    private const int RowsForEachValue = 4;

    // A filter such as a tag's EXISTS makes a pass at least so many times as long.
    private const int SlowdownBySubquery = 4;

    /// <summary>How many values each facet has, null among them, where that is known.</summary>
    public Dictionary<Facet, double> Values { get; init; } = [];

    /// <summary>The facets that can be counted in an index alone.</summary>
    public HashSet<Facet> Indexed { get; init; } = [];

    /// <summary>For each facet whose ticks an index serves, the cost of finding all the table's rows by it.</summary>
    public Dictionary<Facet, double> Seeking { get; init; } = [];

    /// <summary>The cost of just counting the rows, which is less than a pass if an index holds the filters.</summary>
    public double Counting { get; init; } = Pass;

    /// <summary>Null if the rows are few or nothing is known of them: then one statement serves all facets.</summary>
    public static async Task<Estimates?> OfAsync(
        Expression rows, bool isScored, FacetQuery query, FacetWriter writer, QueryRun run)
    {
        if (query.ExpectedRows <= FewRows)
        {
            return null;
        }

        var source = new QuerySource(rows, run.Provider);
        var values = query.Facets.Where(facet => !facet.IsTags)
            .ToDictionary(facet => facet, facet => Trees.Replace(writer.Row, source.Item, writer.ValueOf(facet)));
        var paths = await AccessPathPlanner.OpenAsync(source, values.Values, run).ConfigureAwait(false);
        var path = paths.PathFor(cut: null, costPerRow: 0);
        if ((query.ExpectedRows ?? path.Passing ?? paths.Rows) is not (> FewRows and var expected))
        {
            return null;
        }

        var (schema, costs) = (writer.Schema, writer.Schema.Database.Costs);
        var isFiltered = rows.Chain().Any(call => call.IsLinq("Where"));
        var hasSubquery = rows.Contains(node => node is MethodCallExpression { Method.Name: nameof(Enumerable.Any) });
        var pass = ((path.Cost - costs.Statement ?? expected * costs.Visit) * (hasSubquery ? SlowdownBySubquery : 1))
            + (isScored ? expected * costs.Score : 0);
        double FromIndex(Expression value) => paths.CostFromIndex(value) ?? double.PositiveInfinity;
        var estimates = new Estimates(schema.Database.Grouping, expected, costs.Statement, pass)
        {
            Counting = isFiltered ? Math.Min(pass, FromIndex(Expression.Constant(1))) : pass,
        };
        var areCovered = estimates.Counting < pass && values.Values.Sum(FromIndex) < pass;
        foreach (var (facet, value) in values)
        {
            var known = facet.Ranges?.Labels.Length ?? ValuesIn(paths, value);
            if ((known ?? ValuesOfType(value.Type.NonNullable())) is { } count)
            {
                estimates.Values[facet] = count;
            }

            var isIndexed = schema.PropertyOf(facet.Value) is { } column && paths.IsIndexed(column);
            if (areCovered || (!isFiltered && isIndexed && facet.Ranges is null))
            {
                estimates.Indexed.Add(facet);
            }

            // EF gives every foreign key an index.
            if (isIndexed || writer.IsInOtherTable(facet))
            {
                estimates.Seeking[facet] = (paths.Rows ?? expected) * costs.Lookup;
            }
        }

        return estimates;
    }

    public double ValuesOf(Facet facet) => Math.Max(1, Math.Min(Rows, Values.GetValueOrDefault(facet, Rows)));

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

        var numbered = NumberedValues.Of(sample, value);
        int? Among(RowMask rows) =>
            numbered?.CountAmong(rows) is { } values && values * RowsForEachValue < rows.Count ? values : null;
        return Among(paths.Filtered) ?? Among(RowMask.All(sample.Count));
    }
}
