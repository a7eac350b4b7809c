namespace Diversify.Linq.Roslyn.Tests;

public class FlowTests
{
    private const string Ranked = "homes.Nearest(a).Select(s => s.Item)";

    [Fact]
    public Task A_query_that_is_ranked_on_some_path() => Verify.Statements($$"""
        var branch = homes;
        if (n > 0) branch = branch.Nearest(a).Select(s => s.Item);
        branch.{|DIV025:Include|}(h => h.Photos).ThenInclude(p => p.Home).Where(h => h.Area > 1).{|DIV025:AsSplitQuery|}();
        branch.{|DIV025:AsNoTracking|}().{|DIV025:AsTracking|}().{|DIV025:AsNoTrackingWithIdentityResolution|}();
        branch.{|DIV025:IgnoreAutoIncludes|}().{|DIV025:IgnoreQueryFilters|}().{|DIV025:AsSingleQuery|}();
        EntityFrameworkQueryableExtensions.{|DIV025:TagWith|}(branch, "tag").{|DIV025:TagWithCallSite|}();
        (from h in branch where h.Area > 1 select h).{|DIV025:AsNoTracking|}();

        var chosen = homes;
        chosen = n > 0 ? homes : {{Ranked}};
        chosen.{|DIV025:Include|}("Photos");

        var switched = n switch { 0 => homes.Relax(h => h.Area > 1, 3).Select(r => r.Item), _ => homes };
        switched.{|DIV025:AsNoTracking|}();

        IQueryable<Home>? lazy = null;
        lazy ??= {{Ranked}};
        lazy?{|DIV025:.AsNoTracking|}();

        var looped = homes;
        for (var i = 0; i < n; i++)
        {
            looped.{|DIV025:AsNoTracking|}();
            looped = {{Ranked}};
        }

        var (first, second) = ({{Ranked}}, homes);
        (first, second) = (second, first);
        first.AsNoTracking();
        second.{|DIV025:AsNoTracking|}();

        if (n > 1) ranked = homes.RankBy(h => h.Area);
        ranked.Select(r => r.Item).{|DIV025:Include|}(h => h.Photos);
        """);

    [Fact]
    public Task Handlers_lambdas_and_local_functions() => Verify.Statements($$"""
        var tried = homes;
        try { tried = {{Ranked}}; tried.ToList(); tried = homes; }
        catch (InvalidOperationException) { tried.{|DIV025:AsNoTracking|}(); return; }
        finally { n++; }
        tried.AsNoTracking();

        var last = homes;
        try { n++; } finally { last = {{Ranked}}; }
        Func<object> captured = () => last.{|DIV025:AsNoTracking|}();
        Called();

        object Called() => last.{|DIV025:AsNoTracking|}();
        object Own(IQueryable<Home> query)
        {
            if (n > 0) query = {{Ranked}};
            return query.{|DIV025:AsNoTracking|}();
        }
        """);

    [Fact]
    public Task A_query_that_is_ranked_only_later_elsewhere_or_no_longer() => Verify.Statements($$"""
        var later = homes;
        later = later.Include(h => h.Photos);
        later = later.AsNoTracking().Nearest(a).Select(s => s.Item);

        var replaced = {{Ranked}};
        replaced = n > 0 ? homes : homes.Take(1);
        replaced.AsNoTracking();

        var apart = homes;
        if (n > 0) apart = {{Ranked}}; else apart = apart.AsNoTracking();

        var left = homes;
        if (n > 1) { left = {{Ranked}}; return; }
        left.AsNoTracking();

        while (n-- > 0)
        {
            var fresh = homes;
            fresh = fresh.AsNoTracking();
            fresh = {{Ranked}};
        }

        later.ToList().AsQueryable().AsNoTracking();
        Reload(later, out later).AsNoTracking();
        later.AsNoTracking();
        static IQueryable<Home> Reload(IQueryable<Home> rows, out IQueryable<Home> again) => again = rows;
        """);

    [Theory]
    [InlineData("RankBy(h => h.Area)", "ThenByDescending", "use ThenBy after the ranking")]
    [InlineData("Relax(h => h.Area > 0, 2)", "OrderByDescending", "use OrderByDescending after Relax")]
    public async Task The_advice_on_a_discarded_order_compiles_and_sorts(string ranking, string remedy, string advice)
    {
        static Build Program(string query) => new(Verify.Model, $$"""
            public static class Program
            {
                public static object Run() => Query(new[] { new Home { Area = 1, Price = 1 }, new Home { Area = 1, Price = 2 } }.AsQueryable());
                static int[] Query(IQueryable<Home> homes) => [.. homes.{{query}}.Select(row => row.Item.Price)];
            }
            """);
        var before = Program($"OrderByDescending(h => h.Price).{ranking}");
        var after = Program($"{ranking}.{remedy}(row => row.Item.Price)");

        Assert.Contains(advice, Assert.Single(await before.DiagnosticsAsync()).GetMessage(null));
        Assert.Empty(await after.DiagnosticsAsync());
        Assert.Equal([2, 1], (int[])after.Run());
    }
}
