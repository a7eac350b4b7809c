namespace Diversify.Linq.Roslyn.Tests;

public class QueryTests
{
    [Fact]
    public async Task A_token_cannot_bind_a_query_to_the_in_memory_Diversify()
    {
        var build = new Build("""
            static class Program
            {
                static object Run(IQueryable<Scored<string>> rows, Similarity<string> alike, System.Threading.CancellationToken token) =>
                    (rows.Diversify(2, similarity: alike), rows.AsEnumerable().Diversify(2, similarity: alike, cancellationToken: token), rows.Diversify(2, similarity: alike, cancellationToken: token));
            }
            """);

        Assert.Contains("ToListAsync", Assert.Single(await build.DiagnosticsAsync()).GetMessage(null));
    }

    [Fact]
    public Task K_against_the_number_of_examples() => Verify.Statements("""
        var array = new[] { a, b, c };
        List<Home> list = [a, b, c];
        var strict = Strategy.CoverExamples(fill: false);
        homes.ByExample([a, b, c]).Diversify({|DIV003:2|}, strict);
        homes.ByExample(array).Where(s => s.Score > 0.1).Diversify({|DIV004:2|});
        homes.ByExample(list).Diversify({|DIV004:2|}, Strategy.CoverExamples(0.5));
        homes.ByExample(new List<Home> { a, b, c }).Diversify({|DIV007:8|}, strict);

        List<Home> changed = [a, b, c];
        changed.RemoveAt(0);
        var replaced = new[] { a, b, c };
        (replaced, n) = ([a], 1);
        homes.ByExample(changed).Diversify(2, strict);
        homes.ByExample(replaced).Diversify(2, strict);
        homes.ByExample([a, .. changed, c]).Diversify(2, strict);
        homes.ByExample(new HashSet<Home> { a, a, c }).Diversify(2, strict);
        homes.ByExample(array).Diversify(6, strict);
        homes.ByExample(array).Diversify(8);
        homes.ByExample(array).Diversify(2, Strategy.Mmr());
        homes.ByExample(array).Diversify(2, shown: [a]);
        homes.ByExample(array).Diversify(2, Strategy.CoverExamples(fill: n > 0));
        """);

    [Fact]
    public Task K_against_the_pool_and_alpha_against_the_examples() => Verify.Statements("""
        ranked.Take(5).Diversify({|DIV005:10|});
        homes.Take(5).Nearest(a).Take(50).Rescaled().ScatteredOn(h => h.Area, {|DIV005:6|});
        ranked.ToList().Take(5).Diversify({|DIV005:10|});
        homes.ByExample([a, b, c], {|DIV006:0.5|});

        ranked.Take(10).Diversify(10);
        ranked.Take(n).Diversify(10);
        ranked.Take(5).Concat(ranked).Diversify(10);
        ranked.Diversify(10).Take(5);
        homes.ByExample([a, b, c], 1.0 / 3);
        homes.ByExample([a], 0.9);
        homes.ByExample([a, b, c], 0.5, scoring: ExampleScoring.Closest);
        """);

    [Fact]
    public Task Examples_to_cover_and_a_similarity_to_use() => Verify.Statements("""
        var subjects = Similarity.For<Photo>().Category(p => p.Subject);
        homes.RankBy(h => 1).Diversify(3, {|DIV008:Strategy.CoverExamples()|});
        ranked.ToList().Diversify(3, {|DIV008:Strategy.CoverExamples()|});
        photos.{|DIV011:Nearest|}(new Photo()).Diversify(3);
        photos.{|DIV011:ByExample|}([new Photo()], similarity: null);
        photos.RankBy(p => 1).Take(9).{|DIV011:Diversify|}(3);
        new List<Scored<Photo>>().{|DIV011:Diversify|}(3);

        ranked.Diversify(3, Strategy.CoverExamples());
        photos.Nearest(new Photo(), similarity: subjects).Diversify(3);
        photos.RankBy(p => 1).Diversify(3, similarity: subjects);
        photos.RankBy(p => 1).ScatteredOn(p => p.Subject, 3);
        photos.Relax(p => p.Subject == "", 3);
        homes.OfType<Condo>().Nearest(new Condo());
        static void Unknown<T>(IQueryable<T> rows, T example, IQueryable<Scored<Photo>> scored) => _ = (rows.Nearest(example), scored.Diversify(3));
        """);

    [Fact]
    public Task Operators_applied_twice() => Verify.Statements("""
        var once = homes.Nearest(a).Diversify(20);
        once.Take(10).{|DIV012:ScatteredOn|}(h => h.Area, 5);
        homes.Nearest(a).Select(s => s.Item).{|DIV013:RankBy|}(h => h.Area);
        homes.Relax(h => h.Area > 1, 3).Select(r => r.Item).{|DIV013:Nearest|}(a);

        once.ToList().Diversify(5);
        once.AsEnumerable().Diversify(5).Diversify(2);
        homes.Nearest(a).Select(s => s.Item).ToList().AsQueryable().RankBy(h => h.Area);
        var either = homes.Nearest(a).Diversify(20);
        if (n > 0) either = ranked;
        either.Diversify(5);
        """);

    [Fact]
    public Task Order_before_ranking() => Verify.Statements("""
        homes.{|DIV014:OrderBy|}(h => h.Price).ThenBy(h => h.Area).Where(h => h.Area > 1).AsNoTracking().Nearest(a);
        (from h in homes orderby {|DIV014:h.Price descending|} select h).RankBy(h => h.Area);

        homes.OrderBy(h => h.Price).Take(100).Nearest(a);
        homes.OrderBy(h => h.Price).Where((h, i) => i < 5).Nearest(a);
        homes.Nearest(a).ThenBy(s => s.Item.Price);
        new[] { a, b }.AsQueryable().OrderBy(h => h.Price).Nearest(a);
        var sorted = homes.OrderBy(h => h.Price);
        sorted.Nearest(a);
        """);

    [Fact]
    public Task EF_operators_after_ranking() => Verify.Statements("""
        homes.Nearest(a).{|DIV015:Include|}(s => s.Item.Photos).ThenInclude(p => p.Home).{|DIV015:AsSplitQuery|}();
        homes.Relax(h => h.Area > 1, 3).Select(r => r.Item).{|DIV015:AsNoTracking|}();
        var query = homes.RankBy(h => 1).Take(5);
        EntityFrameworkQueryableExtensions.{|DIV015:TagWith|}(query, "tag");

        homes.Include(h => h.Photos).AsNoTracking().Nearest(a).ToListAsync();
        ranked.AsNoTracking();
        EF.CompileQuery((DbContext db) => db.Set<Home>().RankBy(h => h.Area).Select(s => s.Item).AsNoTracking());
        """);

    [Fact]
    public Task Pairwise_strategies_without_a_pool() => Verify.Statements("""
        DbContext db = null!;
        db.Set<Home>().AsNoTracking().RankBy(h => 1).{|DIV016:Diversify|}(5, Strategy.Gmc());
        homes.Nearest(a, alpha: 0).{|DIV016:Diversify|}(5, Strategy.Clt());
        homes.Nearest(a).{|DIV016:Diversify|}(5, Strategy.Representative());

        homes.Nearest(a).Diversify(5, Strategy.Mmr());
        homes.Nearest(a).Diversify(5, Strategy.Ssd());
        homes.Nearest(a).Take(n).Diversify(5, Strategy.Msd());
        homes.Nearest(a, 0.5).Diversify(5, Strategy.Msd());
        homes.Nearest(a, n).Diversify(5, Strategy.Msd());
        homes.Where(h => h.Area == n).Nearest(a).Diversify(5, Strategy.Msd());
        homes.Nearest(a).Diversify(5, Strategy.Msd().WithCandidateLimit(50_000));
        new[] { a }.AsQueryable().Nearest(a).Diversify(5, Strategy.Msd());
        ranked.Diversify(5, Strategy.Msd());
        """);
}
