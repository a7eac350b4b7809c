using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Faults;

/// <summary>Checks a number that is computed from a row against the same lambda, compiled and run on the rows.</summary>
public static class Computed
{
    /// <summary>It is ranked by, has a degree around its highest value, and is wished to be in its upper half.</summary>
    public static void AssertAsInCode<T>(IQueryable<T> source, List<T> rows, Expression<Func<T, double?>> number)
        where T : Row
    {
        var read = number.Compile();
        var values = rows.Where(row => read(row) is not null).Select(row => (row.Id, Value: read(row)!.Value)).ToList();
        Assert.True(values.DistinctBy(row => row.Value).Count() > 1);

        Answer.Is(source.RankBy(number), [.. values.OrderByDescending(row => row.Value)]);

        var (lowest, highest) = (values.Min(row => row.Value), values.Max(row => row.Value));
        var tolerance = 0.9 * (highest - lowest);
        var degrees = values.Select(row => (row.Id, Degree: 1 - ((highest - row.Value) / tolerance)));
        Answer.Is(
            source.Fuzzy(Over(number, value => value.IsAbout(highest, tolerance))),
            [.. degrees.Where(row => row.Degree > 0).OrderByDescending(row => row.Degree)]);

        var middle = lowest + (0.51 * (highest - lowest));
        Assert.Equal(
            values.Where(row => row.Value > middle).Select(row => row.Id),
            source.Relax(Over(number, value => value > middle), rows.Count).AsEnumerable().Select(row => row.Item.Id).ToList());
    }

    private static Expression<Func<T, TResult>> Over<T, TResult>(
        Expression<Func<T, double?>> number, Expression<Func<double?, TResult>> outer) =>
        Expression.Lambda<Func<T, TResult>>(
            Microsoft.EntityFrameworkCore.Query.ReplacingExpressionVisitor.Replace(outer.Parameters[0], number.Body, outer.Body),
            number.Parameters);
}
