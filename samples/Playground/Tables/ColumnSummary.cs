using Playground.Csv;

namespace Playground.Tables;

/// <summary>How a column's values are spread. Default tolerances, conditions and axes come from it.</summary>
internal sealed class ColumnSummary
{
    private const int Bars = 40;
    private const int MostNumbers = 8;
    private static readonly string[] Years = ["year", "jahr", "année", "año", "ano", "anno", "jaar", "rok", "год", "年"];

    public ColumnSummary(Column column, IReadOnlyList<object?> values)
    {
        Column = column;
        var present = values.OfType<object>().ToList();
        var counts = present.CountBy(value => value).ToList();
        Distinct = counts.Count;
        MissingShare = 1 - ((double)present.Count / values.Count);
        Commonest = [.. counts.OrderByDescending(count => count.Value).Take(50).Select(count => Values.Text(count.Key))];
        IsIdentifier = NamesRows(present, values.Count);

        var positions = values.Select(Values.Position).ToList();
        double[] sorted = [.. positions.OfType<double>().Order()];
        if (sorted.Length > 0)
        {
            (Min, Max) = (sorted[0], sorted[^1]);

            // The middle 90% of the values, so that one outlier does not make all others look alike.
            var spread = Quantile(0.95) - Quantile(0.05) is > 0 and var middle ? middle : Max - Min;
            Spread = Values.Round(spread, spread);
            Thirds = [Edge(Quantile(1 / 3.0)), Edge(Quantile(2 / 3.0))];
            Specimens = [.. new[] { Quantile(0.1), Quantile(0.45), Quantile(0.99) }.Select(position => positions.IndexOf(position)).Distinct()];
            Histogram = new int[Bars];
            foreach (var position in sorted)
            {
                Histogram[Max > Min ? Math.Min(Bars - 1, (int)((position - Min) / (Max - Min) * Bars)) : 0]++;
            }
        }

        double Quantile(double share) => sorted[(int)Math.Round(share * (sorted.Length - 1))];
        int Below(double edge) => sorted.Count(position => position < edge);

        // The roundest value that parts the rows almost as this one does, and has some below it.
        string Edge(double exact)
        {
            exact = sorted.FirstOrDefault(position => position >= exact && position > Min, exact);
            var round = column.Kind == ColumnKind.Date ? Math.Floor(exact) : Enumerable.Range(0, 16)
                .Select(digits => Values.Round(exact, Spread / Math.Pow(10, digits)))
                .FirstOrDefault(edge => edge > Min && Math.Abs(Below(edge) - Below(exact)) <= 1 + (sorted.Length / 20), exact);
            return Values.Text(Values.At(column, round));
        }
    }

    public Column Column { get; }

    public int Distinct { get; }

    public double MissingShare { get; }

    public IReadOnlyList<string> Commonest { get; }

    /// <summary>Whether the values name the rows and say nothing about them.</summary>
    public bool IsIdentifier { get; }

    public double Min { get; }

    public double Max { get; }

    public double Spread { get; }

    /// <summary>Round values below which a third and two thirds of the rows lie.</summary>
    public IReadOnlyList<string> Thirds { get; } = [];

    /// <summary>The positions among the plotted rows of a low value, a usual one and a rare high one: first examples worth looking at.</summary>
    public int[] Specimens { get; } = [];

    public int[] Histogram { get; } = [];

    /// <summary>Whether terms and facets divide it into ranges, in place of naming each value.</summary>
    internal bool NeedsRanges =>
        Column.Kind == ColumnKind.Date || (Column.Kind == ColumnKind.Number && Distinct > MostNumbers);

    private bool NamesRows(List<object> present, int rows)
    {
        if (Column.Kind is not (ColumnKind.Number or ColumnKind.Category) || Distinct < 2 || present.Any(value => value is double number && !double.IsInteger(number)))
        {
            return false;
        }

        var words = Words.Of(Column.Name);
        return CodeNames.IsIdentifier(Column.Name) || CodeNames.IsSure(Column.Name) ? Distinct * 3 > rows
            : Distinct == present.Count && Distinct * 3 > rows && (!Column.IsOrdered || words is ["index" or "idx" or "row" or "#" or "№" or "no" or "nr"]
                || (!words.Intersect(Years).Any() && present.Zip(present.Skip(1)).All(pair => (double)pair.Second - (double)pair.First == 1)));
    }
}
