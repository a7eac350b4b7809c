using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Diversify.Linq.Tests.Relaxing;

public class RealModelTests
{
    private static readonly Similarity<Bike> Alike = Similarity.For<Bike>().Number(b => b.Price, 800).Number(b => b.Frame.Size, 14).Category(b => b.Maker == null ? null : b.Maker.Country);

    private static IQueryable<Bike> Unsold => Shop.NewBikes().Where(b => !b.IsSold).AsQueryable();

    [Theory, ClassData(typeof(Providers))]
    public void Conditions_follow_navigations_and_respect_the_global_filter(Store store)
    {
        using var db = Shop.Open(store);
        Assert.All(Wishes.Methods, method => Assert.Equal(Summary(Wish(Unsold, method)), Summary(Wish(db.Bikes, method))));
        Assert.Equal(Summary(Wish(Shop.NewBikes().AsQueryable(), k: 40)), Summary(Wish(db.Bikes.IgnoreQueryFilters(), k: 40)));
    }

    [Theory, ClassData(typeof(Providers))]
    public void Includes_are_loaded_and_only_the_returned_rows_are_tracked(Store store)
    {
        using var db = Shop.Open(store);
        var expected = Wish(Unsold).Skip(1).Take(3).Select(row => new { row.Item.Id, row.Item.Reviews.Count, Maker = row.Item.Maker != null }).ToList();

        foreach (var source in new[] { db.Bikes.AsNoTracking().AsSplitQuery(), db.Bikes })
        {
            Assert.Empty(db.ChangeTracker.Entries());
            var rows = Wish(source.Include(b => b.Reviews).Include(b => b.Maker)).Skip(1).Take(3).ToList();
            Assert.Equal(expected, rows.Select(row => new { row.Item.Id, row.Item.Reviews.Count, Maker = row.Item.Maker != null }));
        }

        Assert.Equal(expected.Select(row => row.Id).Order(), db.ChangeTracker.Entries<Bike>().Select(entry => entry.Entity.Id).Order());
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_trailing_Where_and_Select_follow_navigations_and_load_no_entity(Store store)
    {
        using var db = Shop.Open(store);
        static IEnumerable<object> Cards(IQueryable<Bike> bikes) =>
            Wish(bikes).Where(row => row.Item.Maker != null).Select(row => new { row.Item.Maker.Country, row.Item.Reviews.Count, Why = row.Unmet[0] }).ToList();

        Assert.NotEmpty(Cards(Unsold));
        Assert.Equal(Cards(Unsold), Cards(db.Bikes));
        Assert.Empty(db.ChangeTracker.Entries());
    }

    [Theory, ClassData(typeof(Providers))]
    public void Composite_and_shadow_keys_views_and_joined_projections_work(Store store)
    {
        using var db = Shop.Open(store);
        var (bikes, code) = (Shop.NewBikes(), new Code(2));
        Assert.All(Wishes.Methods, method =>
        {
            List<Relaxed<Stock>> Stock(IQueryable<Stock> rows) =>
                [.. rows.Relax(s => s.Code == code && s.Count > 27 && s.Branch == "b1", 4, Similarity.For<Stock>().Number(s => s.Count, 30), method: method)];
            int[] Tags(IQueryable<PriceTag> rows) =>
                [.. rows.Relax(t => t.Price < 200 && t.Price > 800, 4, Similarity.For<PriceTag>().Number(t => t.Price, 800), method: method).Select(row => row.Item.Number)];
            object[] Joined(IQueryable<Bike> rows) =>
            [
                .. rows.SelectMany(b => b.Reviews, (b, review) => new { b.Id, Review = review.Id, b.Price, review.Stars })
                    .Relax(row => row.Stars == 5 && row.Price < 150 && row.Id > 50, 4, method: method),
            ];

            Assert.Equal(Stock(Shop.NewStock().AsQueryable()), Stock(db.Set<Stock>()));
            Assert.Equal(Tags(bikes.Select(b => new PriceTag { Number = b.Id, Price = b.Price }).AsQueryable()), Tags(db.Set<PriceTag>()));
            Assert.Equal(Joined(Unsold), Joined(db.Bikes));
            Assert.Equal([1, 30], db.Set<Helmet>().Relax(h => h.Size < 2 && h.Size > 29, 2, method: method).AsEnumerable().Select(row => row.Item.Size).Order());
        });
    }

    [Fact]
    public void A_compiled_query_or_a_subquery_is_refused_with_the_remedy()
    {
        using var db = Shop.Open(Store.Sqlite);
        var compiled = EF.CompileQuery((Shop shop) => shop.Bikes.Relax(b => b.Price < 200, 3, null, 0.5, 0, RelaxMethod.Auto));
        var ids = Wish(db.Bikes).Select(row => row.Item.Id);

        Assert.Contains("Relax takes several statements", Assert.Throws<NotSupportedException>(() => compiled(db).ToList()).Message);
        Assert.Contains("Relax takes several statements", Assert.Throws<NotSupportedException>(() => db.Bikes.Where(b => ids.Contains(b.Id)).ToList()).Message);
    }

    [Fact]
    public void Sql_Server_gets_statements_that_it_can_parse_and_that_group_by_plain_columns()
    {
        using var db = new Shop(new DbContextOptionsBuilder<Shop>().AmongMany().UseSqlServer().UseDiversify().Options);
        Assert.All(Wishes.Methods, method =>
        {
            var sql = Wish(db.Bikes, method).ToQueryString();
            var groupings = new Groupings();
            new TSql160Parser(initialQuotedIdentifiers: true).Parse(new StringReader(sql), out var errors).Accept(groupings);

            Assert.Empty(errors);
            Assert.Equal(method is RelaxMethod.Auto or RelaxMethod.Greedy ? 0 : 1, groupings.Keys.Count);
            Assert.All(groupings.Keys, key => Assert.IsType<ColumnReferenceExpression>(key));
        });
    }

    private static IQueryable<Relaxed<Bike>> Wish(IQueryable<Bike> bikes, RelaxMethod method = RelaxMethod.Auto, int k = 8)
    {
        var budget = 300;
        return bikes.Relax(
            b => b.Maker.Country == "NL" && b.Maker.Country != "IT" && b.Reviews.Any(r => r.Stars >= 4) && b.Reviews.Count > 1
                && b.Lock.Grade > 2 && b.Frame.Size > 55 && b is Tandem && b.Price < budget,
            k,
            Alike,
            method: method);
    }

    private static List<string> Summary(IEnumerable<Relaxed<Bike>> rows) => [.. rows.Select(row => $"{row.Item.GetType().Name} {row.Item.Id}: {string.Join("; ", row.Unmet)}")];

    private sealed class Groupings : TSqlFragmentVisitor
    {
        public List<ScalarExpression> Keys { get; } = [];

        public override void Visit(ExpressionGroupingSpecification node) => Keys.Add(node.Expression);
    }
}
