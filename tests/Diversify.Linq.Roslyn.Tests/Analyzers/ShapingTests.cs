namespace Diversify.Linq.Roslyn.Tests;

public class ShapingTests
{
    [Fact]
    public Task Arguments() => Verify.Statements("""
        ranked.Boost(h => h.Area > 1, {|DIV002:2|}).Fuse(ranked, rankConstant: {|DIV001:-1|}, weight: {|DIV002:-0.1|});
        ranked.AtMostPer(h => h.Area, {|DIV001:0|});
        Degree.Near(a.Area, a.Price, {|DIV028:-122.4|}, {|DIV028:361|}, {|DIV009:-1|}, {|DIV009:double.NaN|});
        Degree.Near(1m, 2m, targetLongitude: 0m, targetLatitude: {|DIV028:91m|}, withinKm: 1, toleranceKm: 1);

        ranked.Boost(h => h.Area > 1, 0).Boost(h => h.Area > 1, n).Fuse(ranked, 1, 0).AtMostPer(h => h.Area, 1);
        Degree.Near(999, 999, -90, 360, 0, 0);
        Degree.Near(a.Area, a.Price, null, n, n, n);
        Similarity.For<Home>().Category(h => h.Area, weight: 2);
        """);

    [Fact]
    public Task Edges() => Verify.Statements("""
        var terms = Vocabulary.For<Home>();
        terms.Ranges(h => h.Price, [1, {|DIV010:300|}, 200, 100]);
        terms.Ranges(edges: new[] { {|DIV010:5|}, n, 5 }, value: h => h.Price);
        terms.Ranges(h => (decimal?)h.Price, [{|DIV010:2|}, 1.5m]);

        terms.Ranges(h => h.Price, [-1, 0, n, 1]);
        terms.Ranges(h => h.Built, [a.Built, b.Built]);
        terms.Ranges(h => (long)h.Price, [long.MaxValue - 1, long.MaxValue]);
        int[] sortedLater = [2, 1];
        Array.Sort(sortedLater);
        terms.Ranges(h => h.Price, sortedLater);
        """);

    [Fact]
    public Task Fuse_on_a_ranking_that_nothing_bounds() => Verify.Statements("""
        var words = homes.Where(h => h.Area > 1).Search("sea").Boost(h => h.Area > 9);
        words.{|DIV029:Fuse|}({|DIV029:homes.Nearest(a)|});
        words.Take(50).Fuse({|DIV029:words.Skip(5)|});
        words.{|DIV029:Fuse|}(words.Take(50)).Fuse(ranked).Take(10);

        words.Take(n).Fuse(homes.OrderBy(h => h.Area).Take(50).RankBy(h => h.Area));
        words.Take(50).AtMostPer(h => h.Area, 2).Fuse(homes.Nearest(a).Diversify(20));
        new[] { a, b }.AsQueryable().Search("sea").Fuse(new List<Scored<Home>>().AsQueryable());
        ranked.Fuse(Top(words));
        Top(words).Boost(h => h.Area > 9).Fuse(Top(homes).Nearest(a));
        static IQueryable<T> Top<T>(IQueryable<T> rows) => rows.Take(50);
        """);

    [Fact]
    public Task Other_rules_see_through_them() => Verify.Statements("""
        var terms = Vocabulary.For<Home>();
        homes.Search("sea").Boost(h => h.Area > 1).WhereFacets(terms, []).{|DIV015:Include|}(s => s.Item.Photos);
        homes.Search("sea").AtMostPer(h => h.Area, 1).{|DIV015:AsNoTracking|}();
        ranked.Fuse(ranked).{|DIV015:AsNoTracking|}();
        (n > 0 ? homes.Search("sea") : ranked).Boost(h => h.Area > 1).{|DIV015:AsNoTracking|}();
        (n > 0 ? homes.Search("sea").AtMostPer(h => h.Area, 1) : ranked).{|DIV025:AsNoTracking|}();
        ranked.Fuse(ranked).Select(s => s.Item).{|DIV013:Nearest|}(a);
        homes.{|DIV014:OrderBy|}(h => h.Area).WhereFacets(terms, []).Search("sea");
        homes.Search("sea").Take(5).Boost(h => h.Area > 1).Diversify({|DIV005:10|});
        homes.Search("sea").Boost(h => h.Area > 1).{|DIV016:Diversify|}(3, Strategy.Gmc());
        photos.RankBy(p => 1).AtMostPer(p => p.Subject, 1).{|DIV011:Diversify|}(3);
        ranked.Diversify(5).Take(3).{|DIV030:Boost|}(h => h.Area > 1);
        """);

    [Fact]
    public Task Other_rules_stay_quiet_on_right_code() => Verify.Statements("""
        var terms = Vocabulary.For<Home>();
        var alike = Similarity.For<Photo>().Category(p => p.Subject);
        homes.WhereFacets(terms, []).Include(h => h.Photos).Search("sea").Boost(h => h.Area > 1).Boost(h => h.Area > 2);
        homes.Search("sea").Take(5).Fuse(homes.Include(h => h.Photos).Nearest(a).Take(50)).Diversify(10, Strategy.Gmc());
        homes.Search("sea").Take(5).OrderBy(s => s.Item.Price).Fuse(ranked).Fuse(ranked).ThenBy(s => s.Item.Area);
        homes.Search("sea").AtMostPer(h => h.Area, 1).Diversify(3, Strategy.Gmc());
        homes.ByExample([a, b]).Take(9).Fuse(ranked).Diversify(2, Strategy.CoverExamples());
        photos.Nearest(new Photo(), similarity: alike).Take(9).Fuse(photos.RankBy(p => 1).Take(9)).Diversify(3);
        homes.ByExample([a, b]).Boost(h => h.Area > 1).Diversify(2, Strategy.CoverExamples());
        photos.Nearest(new Photo(), similarity: alike).Boost(p => p.Subject == "").AtMostPer(p => p.Subject, 1).Diversify(3);
        """);

    [Fact]
    public Task Fixes() => Verify.FixStatements(
        """
        homes.Search("sea").Take(9).Fuse(ranked).Boost(h => h.Area > 1, {|DIV002:30|}).{|DIV015:Include|}(s => s.Item.Photos);
        ranked.Boost(h => h.Area > 1, {|DIV002:2|}).AtMostPer(h => h.Area, {|DIV001:0|}).{|DIV015:AsNoTracking|}();
        """,
        """
        homes.Include(s => s.Photos).Search("sea").Take(9).Fuse(ranked).Boost(h => h.Area > 1, 0.3);
        ranked.Boost(h => h.Area > 1, {|DIV002:2|}).AtMostPer(h => h.Area, 1).{|DIV015:AsNoTracking|}();
        """);
}
