using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Roslyn.Tests;

/// <summary>The ground for DIV015 and DIV025. If EF Core starts to pass an operator on, the library must handle it.</summary>
public class ForeignProviderTests
{
    [Fact]
    public void EF_Core_passes_none_of_its_options_to_another_provider()
    {
        var rows = new[] { new Row() }.AsQueryable();
        IQueryable<Row>[] queries =
        [
            rows.Include(row => row.Parent),
            rows.Include(row => row.Parent).ThenInclude(row => row.Parent),
            rows.Include("Parent"),
            rows.IgnoreAutoIncludes(),
            rows.IgnoreQueryFilters(),
            rows.IgnoreQueryFilters(["named"]),
            rows.AsTracking(),
            rows.AsTracking(QueryTrackingBehavior.NoTracking),
            rows.AsNoTracking(),
            rows.AsNoTrackingWithIdentityResolution(),
            rows.AsSplitQuery(),
            rows.AsSingleQuery(),
            rows.TagWith("tag"),
            rows.TagWithCallSite(),
        ];

        Assert.IsAssignableFrom<MethodCallExpression>(rows.Distinct().Expression);
        Assert.All(queries, query => Assert.Same(rows.Expression, query.Expression));
    }

    private sealed class Row
    {
        public Row? Parent { get; set; }
    }
}
