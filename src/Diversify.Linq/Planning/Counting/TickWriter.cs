namespace Diversify.Linq.Counting;

/// <summary>Writes the test that a row has one of a facet's ticked values.</summary>
internal sealed class TickWriter(FacetWriter writer, Facet facet)
{
    // Up to this many tags of a primitive collection, each gets a test that an index can serve.
    private const int SeparateTags = 4;

    // EF takes long to compile many more comparisons than this, and little to compile a list.
    private const int SeparateValues = 8;

    private Database Database => writer.Schema.Database;

    /// <summary>A text that is no value of the facet matches nothing.</summary>
    public Expression HasAny(List<string> texts)
    {
        if (facet.Ranges is { } ranges)
        {
            return InRanges(ranges, texts);
        }

        if (!facet.IsFlat)
        {
            return AnyOf(texts, text => facet.Levels is { } levels ? TreePath.Holds(levels, text, writer) : new ClosedInterval(facet, writer).Holds(text));
        }

        var parser = new ValueText(facet, writer.Schema);
        if (parser.IsComparedAsText)
        {
            return writer.HasAny(facet, value =>
            {
                var text = Expression.Call(typeof(TickWriter), nameof(TextOf), null, value.ConvertTo(typeof(object)));
                return AnyOf(texts, ticked => Expression.Equal(text, Trees.Parameter(ticked)));
            });
        }

        var values = parser.CanParse ? texts.Select(parser.Parse).OfType<object>().ToList() : throw parser.Missing();
        return writer.IsArray(facet) && values.Count <= SeparateTags && !values.Exists(tag => tag is double or float)
            ? AnyOf(values, tag => writer.Has(facet, tag))
            : writer.HasAny(facet, stored => IsAnyOf(stored, values));
    }

    private static string? TextOf(object? value) => value is null ? null : ValueText.Format(value);

    private static Expression AnyOf<TItem>(List<TItem> items, Func<TItem, Expression> test) =>
        Trees.AnyOf(items.Count == 0 ? [] : items.Padded().ConvertAll(item => test(item)));

    private Expression IsAnyOf(Expression stored, List<object> values)
    {
        if (values.Count <= SeparateValues || values[0] is double or float || !stored.Type.IsScalar()
            || Database.InlinesLists)
        {
            return AnyOf(values, value => Is(stored, value));
        }

        var list = Trees.ArrayParameter(stored.Type, values.Padded());
        return Expression.Call(typeof(Enumerable), nameof(Enumerable.Contains), [stored.Type], list, stored);
    }

    /// <summary>Neighbouring ranges make one test.</summary>
    private Expression InRanges(RangeScale ranges, List<string> labels)
    {
        var runs = labels.Select(ranges.NumberOf).OfType<int>().Order().Index()
            .GroupBy(range => range.Item - range.Index, range => range.Item)
            .ToList();
        var value = writer.QuantityOf(facet.Value);
        return AnyOf(runs, run => ranges.Holds(value, Database, run.First(), run.Last()));
    }

    private Expression Is(Expression stored, object value)
    {
        var number = value is double or float ? NumberLine.OfBoxed(value) : 0;
        if (Database.RunsInProcess || (double.IsFinite(number) && value is not float))
        {
            return Conditions.Equal(stored, Trees.Parameter(value, stored.Type));
        }

        // A database may compare a float as a double, and few take a parameter that is not finite.
        var quantity = writer.QuantityOf(stored);
        if (value is float single && float.IsFinite(single))
        {
            return Expression.AndAlso(
                quantity.IsFrom(single),
                single == float.MaxValue ? Expression.Constant(true) : quantity.IsBelow(MathF.BitIncrement(single)));
        }

        var isNumber = Database.IsNumber(quantity.Position, bound => Trees.Parameter<double?>(bound));
        return double.IsNaN(number)
            ? Expression.AndAlso(Expression.Not(Trees.IsNull(stored)), Conditions.Fails(isNumber))
            : Expression.AndAlso(isNumber, Expression.MakeBinary(
                number > 0 ? ExpressionType.GreaterThan : ExpressionType.LessThan,
                quantity.Position,
                Trees.Parameter<double?>(Math.Sign(number) * double.MaxValue)));
    }
}
