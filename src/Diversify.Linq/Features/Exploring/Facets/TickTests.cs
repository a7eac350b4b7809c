namespace Diversify.Linq.Exploring;

/// <summary>Ticks as conditions on the lexicon's row: within a facet joined by or, and facets by and.</summary>
internal sealed class TickTests(FormalContext context, Ticks ticks)
{
    // Up to this many tags of a primitive collection, each gets a test that an index can serve.
    private const int SeparateTags = 4;

    // EF takes long to compile many more comparisons than this, and little to compile a list.
    private const int SeparateValues = 8;

    private readonly Dictionary<Facet, Expression> _tests = [];

    /// <summary>The test of the ticked named terms and of some facets' ticks; null if there are none.</summary>
    public Expression? AllOf(IEnumerable<Facet> facets) =>
        Trees.AllPresent([.. ticks.Named.Select(context.Holds), .. facets.Select(Of)]);

    /// <summary>Whether the row has one of a facet's ticked values.</summary>
    public Expression Of(Facet facet) => _tests.TryGetValue(facet, out var test) ? test : _tests[facet] = Build(facet);

    private static string? TextOf(object? value) => value is null ? null : ValueText.Format(value);

    private static Expression AnyOf<TItem>(List<TItem> items, Func<TItem, Expression> test) =>
        Trees.AnyOf(items.Count == 0 ? [] : items.Padded().ConvertAll(item => test(item)));

    private Expression Build(Facet facet)
    {
        List<string> texts = [.. ticks.Values[facet].Select(tick => tick.Text)];
        if (facet.Ranges is { } ranges)
        {
            return InRanges(facet, ranges, texts);
        }

        if (context.Schema.Database.RunsInProcess && !facet.ValueType.IsScalar())
        {
            return ForAnyValue(facet, value =>
            {
                var text = Expression.Call(typeof(TickTests), nameof(TextOf), null, value.ConvertTo(typeof(object)));
                return AnyOf(texts, ticked => Expression.Equal(text, Trees.Parameter(ticked)));
            });
        }

        var parser = new ValueParser(facet, context.Schema);
        List<object> values = parser.Exists ? [.. texts.Select(parser.Parse).OfType<object>()] : throw parser.Missing();
        return facet.IsTags && context.IsColumn(facet) && values.Count <= SeparateTags
            && !values.Exists(value => value is double or float)
            ? AnyOf(values, value => context.Holds(new ValueTerm("", facet, value)))
            : ForAnyValue(facet, stored => IsAnyOf(stored, values));
    }

    private Expression IsAnyOf(Expression stored, List<object> values)
    {
        if (values.Count <= SeparateValues || values[0] is double or float || !stored.Type.IsScalar()
            || context.Schema.Database.InlinesLists)
        {
            return AnyOf(values, value => Is(stored, value));
        }

        var list = Trees.ArrayParameter(stored.Type, values.Padded());
        return Expression.Call(typeof(Enumerable), nameof(Enumerable.Contains), [stored.Type], list, stored);
    }

    /// <summary>Neighbouring ranges make one test.</summary>
    private Expression InRanges(Facet facet, RangeScale ranges, List<string> labels)
    {
        var runs = labels.Select(ranges.NumberOf).OfType<int>().Order().Index()
            .GroupBy(range => range.Item - range.Index, range => range.Item)
            .ToList();
        var value = context.QuantityOf(facet.Value);
        return AnyOf(runs, run => ranges.Holds(value, context.Schema.Database, run.First(), run.Last()));
    }

    private Expression ForAnyValue(Facet facet, Func<Expression, Expression> test) =>
        facet.IsTags ? context.HasTag(facet, test) : test(context.ValueOf(facet));

    private Expression Is(Expression stored, object value)
    {
        var (database, number) = (context.Schema.Database, value is double or float ? NumberLine.OfBoxed(value) : 0);
        if (database.RunsInProcess || (double.IsFinite(number) && value is not float))
        {
            return Conditions.Equal(stored, Trees.Parameter(value, stored.Type));
        }

        // A database may compare a float as a double, and few take a parameter that is not finite.
        var quantity = context.QuantityOf(stored);
        if (value is float single && float.IsFinite(single))
        {
            return Expression.AndAlso(
                quantity.IsFrom(single),
                single == float.MaxValue ? Expression.Constant(true) : quantity.IsBelow(MathF.BitIncrement(single)));
        }

        var isNumber = database.IsNumber(quantity.Position, bound => Trees.Parameter<double?>(bound));
        return double.IsNaN(number)
            ? Expression.AndAlso(Expression.Not(Trees.IsNull(stored)), Conditions.Fails(isNumber))
            : Expression.AndAlso(isNumber, Expression.MakeBinary(
                number > 0 ? ExpressionType.GreaterThan : ExpressionType.LessThan,
                quantity.Position,
                Trees.Parameter<double?>(Math.Sign(number) * double.MaxValue)));
    }
}
