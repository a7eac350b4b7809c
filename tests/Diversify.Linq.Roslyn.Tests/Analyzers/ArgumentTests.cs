namespace Diversify.Linq.Roslyn.Tests;

public class ArgumentTests
{
    [Fact]
    public Task Counts_in_every_call_form() => Verify.Statements("""
        const int None = 0;
        ranked.Diversify({|DIV001:0|});
        ranked.Diversify(strategy: null, k: {|DIV001:None - 2|});
        DiversifyQueryableExtensions.ScatteredOn(ranked, h => h.Area, {|DIV001:None|});
        ranked.ToList().Diversify({|DIV001:0|});
        homes.Relax(h => h.Area > 1, {|DIV001:0|}, extraMisses: {|DIV001:-1|});
        Strategy.Gne(iterations: {|DIV001:0|}).WithCandidateLimit({|DIV001:0|});
        Strategy.Ssd(window: {|DIV001:0|});

        ranked.Diversify(1);
        ranked.Diversify(n);
        homes.Relax(h => h.Area > 1, int.MaxValue, extraMisses: 0);
        Diversify(k: 0, alpha: 30);
        static void Diversify(int k, double alpha) { }
        """);

    [Fact]
    public Task Fractions() => Verify.Statements("""
        homes.Fuzzy(h => h.Area.IsAbout(1, 2), {|DIV002:30|});
        homes.Nearest(a, alpha: {|DIV002:double.NaN|});
        ranked.ScatteredOn(maxLoss: {|DIV002:-0.1|}, k: 2, key: h => h.Area);
        homes.Relax(h => h.Area > 1, 3, diversity: {|DIV002:2|});
        Vocabulary.For<Home>().Term("big", h => h.Area.IsAtLeast(2000, 500), alpha: {|DIV002:50|});
        _ = new[] { Strategy.Mmr({|DIV002:1.5f|}), Strategy.CoverExamples({|DIV002:80|}), Strategy.Motley({|DIV002:10|}), Strategy.BSwap({|DIV002:10|}) };

        homes.Fuzzy(h => h.Area.IsAbout(1, 2), alpha: 1);
        homes.Nearest(a, n);
        _ = new[] { Strategy.Mmr(0), Strategy.Mmr(), Strategy.Dpp(30 / 100.0) };
        """);

    [Fact]
    public Task Tolerances_bounds_and_weights() => Verify.Statements("""
        homes.Fuzzy(h => h.Area.IsAbout(1, {|DIV009:-2|}) && h.Price.IsAtMost(1m, {|DIV009:-0.5m|}) && h.Built.IsAbout(a.Built, TimeSpan.FromDays({|DIV009:-1|})));
        Similarity.For<Home>().Number(h => h.Area, {|DIV009:double.PositiveInfinity|}, {|DIV018:0|}).Place(h => h.Area, h => h.Price, {|DIV009:-1|}, weight: {|DIV018:-1|});
        a.Area.IsBetween({|DIV010:9|}, 1, 0);
        NumberDegrees.IsBetween(high: 1, low: {|DIV010:9|}, tolerance: 0, value: a.Area);
        FuzzySet.Trapezoid(1, {|DIV010:5|}, n, 4);

        a.Area.IsBetween(-1, -1, 0);
        a.Area.IsBetween(high: 9, low: 1, tolerance: n);
        a.Area.IsBetween(9, n, 0);
        a.Built.IsAbout(b.Built, TimeSpan.FromDays(-1, hours: 30));
        FuzzySet.Trapezoid(double.NegativeInfinity, double.NegativeInfinity, 3, 3);
        Similarity.For<Home>().Category(h => h.Area, weight: 0.01).Category(h => h.Price, n);
        """);

    [Fact]
    public Task Fixes_replace_literals_and_leave_what_is_unclear() => Verify.FixStatements(
        """
        const double Shared = 30;
        homes.Nearest(a, alpha: {|DIV002:30|}).Diversify({|DIV001:0|}, Strategy.Mmr({|DIV002:33.3|}));
        homes.Nearest(a, {|DIV002:Shared|}).Diversify(2, Strategy.Mmr({|DIV002:1.5|}));
        a.Area.IsBetween({|DIV010:2_000|}, 1_000, {|DIV009:-50|});
        FuzzySet.Trapezoid({|DIV010:4|}, 2, 3, 1);
        FuzzySet.Trapezoid({|DIV010:4|}, 3, 2, 1);
        """,
        """
        const double Shared = 30;
        homes.Nearest(a, alpha: 0.3).Diversify(1, Strategy.Mmr(0.333));
        homes.Nearest(a, {|DIV002:Shared|}).Diversify(2, Strategy.Mmr({|DIV002:1.5|}));
        a.Area.IsBetween(1_000, 2_000, 50);
        FuzzySet.Trapezoid(1, 2, 3, 4);
        FuzzySet.Trapezoid({|DIV010:4|}, 3, 2, 1);
        """);
}
