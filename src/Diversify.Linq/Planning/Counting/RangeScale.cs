namespace Diversify.Linq.Counting;

/// <summary>The ranges between some edges, numbered from 0. Each includes its low edge, and the outer two are open.</summary>
internal sealed class RangeScale
{
    /// <summary>Each edge is a branch of a CASE.</summary>
    public const int MostEdges = 64;

    private readonly object[] _edges;

    public RangeScale(object[] edges)
    {
        if (edges.Length is 0 or > MostEdges)
        {
            throw new ArgumentException(
                $"Ranges take from 1 to {MostEdges} edges. Give the values at which one range ends and "
                + "the next begins.",
                nameof(edges));
        }

        for (var i = 0; i < edges.Length; i++)
        {
            if (!double.IsFinite(NumberLine.OfBoxed(edges[i]))
                || (i > 0 && ((IComparable)edges[i]).CompareTo(edges[i - 1]) <= 0))
            {
                throw new ArgumentException(
                    $"Edges must be finite and rising, but the one at position {i} is {ValueText.Format(edges[i])}. "
                    + "Sort them and remove repeats. The first and last ranges are open already.",
                    nameof(edges));
            }
        }

        _edges = edges;
        string[] ends = ["", .. edges.Select(ValueText.Format), ""];
        Labels = [.. ends.Zip(ends.Skip(1), (low, high) => $"{low}..{high}")];
    }

    /// <summary>What stands after the <c>=</c> in each range's term.</summary>
    public string[] Labels { get; }

    /// <summary>The numbers of all ranges, as the values of their terms.</summary>
    public List<object> Numbers => [.. Enumerable.Range(0, Labels.Length).Cast<object>()];

    public int? NumberOf(string label) => Array.IndexOf(Labels, label) is >= 0 and var number ? number : null;

    /// <summary>A test that the value lies in one of a run of ranges. An index on the column serves it.</summary>
    public Expression Holds(Quantity value, Database database, int first, int last)
    {
        if (first == 0 && last == _edges.Length)
        {
            return Expression.OrElse(value.IsBelow(_edges[^1]), Holds(value, database, last, last));
        }

        List<Expression> tests = first == 0 ? [] : [value.IsFrom(_edges[first - 1])];
        if (last < _edges.Length)
        {
            tests.Add(value.IsBelow(_edges[last]));
        }
        else if (_edges[0] is double or float && !database.RunsInProcess)
        {
            // Databases that store NaN sort it above every number.
            tests.Add(database.IsNumber(value.Position, number => Trees.Parameter<double?>(number)));
        }

        return Trees.AllOf(tests);
    }

    /// <summary>A CASE that gives the number of the value's range, or null if it is in none.</summary>
    public Expression Choose(Quantity value, Database database)
    {
        static Expression Number(int? range) => Expression.Constant(range, typeof(int?));
        var top = _edges.Length;
        var choice = Expression.Condition(Holds(value, database, top, top), Number(top), Number(null));
        for (var range = top - 1; range >= 0; range--)
        {
            choice = Expression.Condition(value.IsBelow(_edges[range]), Number(range), choice);
        }

        return choice;
    }
}
