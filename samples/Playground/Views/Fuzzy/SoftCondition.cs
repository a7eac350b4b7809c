using Playground.Queries;
using Playground.Tables;

namespace Playground.Views;

internal enum Shape
{
    About,
    Between,
    AtMost,
    AtLeast,
    Among,
    Near,
}

internal enum Hedge
{
    None,
    Very,
    Somewhat,
    Not,
}

/// <summary>A line of a table of degrees.</summary>
internal sealed record CategoryDegree(string Value, double Degree);

/// <summary>
/// One fuzzy condition, such as "Price about 140,000". Its shape says which settings count. A place is named by its
/// column of latitudes, and its tolerance is in kilometres; that of a date is in days.
/// </summary>
internal sealed record SoftCondition(
    string Column, Shape Shape, string Value = "", double Tolerance = 0, string High = "", Hedge Hedge = Hedge.None)
{
    public CategoryDegree[] Degrees { get; init; } = [];

    public double Latitude { get; init; }

    public double Longitude { get; init; }

    public double WithinKm { get; init; }

    /// <summary>A table of degrees is declared in C# as <paramref name="setName"/>.</summary>
    public Criterion<T> Build<T>(Table table, string field, string setName = "degrees")
        where T : NumberedRow, new()
    {
        var column = table.Find(Column, $"{field}.column");
        var plain = Shape switch
        {
            Shape.Among => CategoryCriterion.Build<T>(this, table, column, field, setName),
            Shape.Near => PlaceCriterion.Build<T>(this, table, column, field),
            _ => RangeCriterion.Build<T>(this, table, column, field),
        };
        var (degree, code) = plain.Degree;
        return plain with
        {
            Degree = Hedge switch
            {
                Hedge.Very => new(Lambdas<T>.Then(degree, x => x.Very()), $"{code}.Very()"),
                Hedge.Somewhat => new(Lambdas<T>.Then(degree, x => x.Somewhat()), $"{code}.Somewhat()"),
                Hedge.Not => new(Lambdas<T>.Then(degree, x => !x), $"!{code}"),
                _ => plain.Degree,
            },
        };
    }
}
