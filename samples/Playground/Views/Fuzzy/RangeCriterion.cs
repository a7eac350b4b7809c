using System.Linq.Expressions;
using Playground.Csv;
using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>A condition on a number or a date. It is traced along its column.</summary>
internal static class RangeCriterion
{
    private const int CurvePoints = 160;

    public static Criterion<T> Build<T>(SoftCondition condition, Table table, Column column, string field)
        where T : NumberedRow, new()
    {
        SettingException.ThrowIf(!column.IsOrdered, $"{field}.column", "Choose a column of numbers or dates.");
        var (shape, tolerance) = (condition.Shape, condition.Tolerance);
        Settings.CheckTolerance(tolerance, column, $"{field}.tolerance");
        var low = Values.Parse(column, condition.Value, $"{field}.value");
        var high = shape == Shape.Between ? Values.Parse(column, condition.High, $"{field}.high") : low;
        SettingException.ThrowIf(Values.Position(high) < Values.Position(low), $"{field}.high", $"Enter {condition.Value} or more.");
        var isDate = column.Kind == ColumnKind.Date;
        var span = Durations.OfDays(isDate ? tolerance : 0);
        var degree = isDate
            ? Lambdas<T>.On(column, OnDate(shape, (DateTime)low, (DateTime)high, span))
            : Lambdas<T>.On(column, OnNumber(shape, (double)low, (double)high, tolerance));
        var bounds = shape == Shape.Between ? $"{Literal(low)}, {Literal(high)}" : Literal(low);
        var code = $"r.{column.Property}.Is{shape}({bounds}, {(isDate ? Literal(span) : Literal(tolerance))})";

        // The bounds are sampled as they are: through a position, a time would miss a crisp one by a tick.
        var (from, to) = (Values.Position(low)!.Value, Values.Position(high)!.Value);
        var samples = Around(table.Summary(column), from, to, tolerance)
            .Select(position => Values.At(column, position)).Concat([low, high]).Order()
            .Select(value => (Values.Position(value)!.Value, table.NewRow<T>((column, value))));
        return new(new(degree, code), samples);
    }

    private static IEnumerable<double> Around(ColumnSummary summary, double low, double high, double tolerance)
    {
        var (from, to) = (Math.Min(summary.Min, low - tolerance), Math.Max(summary.Max, high + tolerance));
        return Enumerable.Range(0, CurvePoints + 1).Select(step => from + ((to - from) * step / CurvePoints))
            .Concat([low - tolerance, high + tolerance]);
    }

    private static Expression<Func<double?, Degree>> OnNumber(Shape shape, double low, double high, double tolerance) =>
        shape switch
        {
            Shape.About => x => x.IsAbout(low, tolerance),
            Shape.Between => x => x.IsBetween(low, high, tolerance),
            Shape.AtMost => x => x.IsAtMost(low, tolerance),
            _ => x => x.IsAtLeast(low, tolerance),
        };

    private static Expression<Func<DateTime?, Degree>> OnDate(Shape shape, DateTime from, DateTime to, TimeSpan span) =>
        shape switch
        {
            Shape.About => x => x.IsAbout(from, span),
            Shape.Between => x => x.IsBetween(from, to, span),
            Shape.AtMost => x => x.IsAtMost(from, span),
            _ => x => x.IsAtLeast(from, span),
        };
}
