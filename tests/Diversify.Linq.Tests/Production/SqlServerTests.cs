using System.Data.Common;
using System.Text.RegularExpressions;
using Diversify.Linq.Databases;
using Diversify.Linq.Tests.Planning;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Diversify.Linq.Tests;

/// <summary>
/// SQL Server is not run. Each statement that a plan really sends to SQLite is also translated for SQL Server, then parsed
/// and checked against that product's documented limits.
/// </summary>
public class SqlServerTests
{
    private static readonly Similarity<Listing> Alike =
        Similarity.For<Listing>().Number(l => l.Price, 50).Number(l => l.Area, 30).Date(l => l.Listed, TimeSpan.FromDays(20)).Category(l => l.City);

    [Fact]
    public void Every_statement_of_every_plan_parses()
    {
        using var listings = new Listings(Store.Sqlite);
        using var sqlServer = Open(160);
        var statements = new List<string>();
        var source = new Mirror(listings.Query, sqlServer.Listings, statements).CreateQuery<Listing>(listings.Query.Expression);
        var fuzzy = source.Fuzzy(l => l.Price.IsAbout(150, 90) && l.Area.IsAtLeast(40, 30));
        IQueryable<Scored<Listing>>[] queries =
        [
            .. Models.EveryOperator.On(source, l => l.Price / 3, l => l.City, Listings.All[0], Listings.All[1]),
            fuzzy.ThenBy(row => row.Item.Area).Skip(5).Take(5), fuzzy.ScatteredOn(l => l.Kind, 9), fuzzy.ScatteredOn([l => l.HasGarden, l => l.City], 9),
            source.Fuzzy(l => l.Rating.IsAtMost(3, 1)).Take(5), source.ByExample(Listings.All.Take(50), 0, Alike).Diversify(300), source.ByExample(Listings.All.Take(5), 0, Alike).Diversify(9),
        ];

        Assert.All(queries, query => Assert.NotEmpty(query));
        Assert.All(Enum.GetValues<RelaxMethod>(), method => Assert.NotEmpty(source.Relax(l => l.Price > 0 && l.Area < 0 && !(l.Rating < 0) && l.Kind > Kind.Loft, 5, Alike, method: method)));
        Assert.Contains(statements, sql => sql.Contains("GROUP BY", StringComparison.Ordinal));

        Assert.True(statements.Count > queries.Length);
        Assert.All(statements, AssertValid);
    }

    [Fact]
    public void Random_and_large_conditions_stay_within_the_limits()
    {
        using var db = Open(160);
        var random = new Random(1);
        var many = FuzzyCondition.All(Enumerable.Range(0, 256).Select(i => (System.Linq.Expressions.Expression<Func<Listing, Degree>>)(l => l.Price.IsBetween(i, i + 9, 50))));

        Assert.All(Enumerable.Range(0, 40), seed => AssertValid(db.Listings.Fuzzy(RandomCondition.Next(random, (Logic)(seed % 3), seed % 3).Lambda, 0.3, (Logic)(seed % 3)).Take(5).ToQueryString()));
        AssertValid(db.Listings.Fuzzy(many).Take(5).ToQueryString());
    }

    [Fact]
    public void No_sort_key_is_a_constant_when_every_list_is_empty()
    {
        using var db = Open(160);
        int[] none = [];

        AssertValid(db.Listings.Fuzzy(l => none.Contains(l.Price) || none.Contains(l.District)).ToQueryString());
        AssertValid(db.Listings.Relax(l => none.Contains(l.Price) && none.Contains(l.District), 5).ToQueryString());
        Assert.ThrowsAny<Xunit.Sdk.XunitException>(() => AssertValid("SELECT a FROM t ORDER BY 0 + 0"));
    }

    [Fact]
    public void Large_category_sets_take_one_parameter_for_each_category()
    {
        using var db = Open(160);
        var set = FuzzySet.Categories([.. Enumerable.Range(0, 500).Select(number => (number, (number + 1) / 500.0))]);

        AssertValid(db.Listings.Fuzzy(l => l.Price.Is(set) && l.District.Is(set) && l.Id.Is(set)).ToQueryString());
    }

    [Fact]
    public void No_parameter_is_rounded_or_overflowed_by_a_narrow_column()
    {
        using var db = new NarrowDb(Options(160));
        var longAgo = new DateTime(1910, 1, 1);

        var sql = db.Listings.Fuzzy(l => l.Rating.IsAbout(4.25, 0.25) && l.Fee.IsAbout(200_000, 30_000) && l.Listed.IsAbout(longAgo, TimeSpan.FromDays(9000))).ToQueryString();

        Assert.Contains("float = 4.25E0", sql);
        Assert.Equal(["smalldatetime = '1934", "smallmoney = 1699"], Regex.Matches(sql, "(small[a-z]+|decimal[(,0-9)]*) = '?[0-9]{1,4}").Select(match => match.Value).Order());
    }

    [Fact]
    public void Before_2022_minimum_names_the_remedy_and_product_needs_no_LEAST()
    {
        using var db = Open(150);
        KnownFacts.Of<Listing>(db).Believe(new() { Rows = 1_000 });

        var error = Assert.Throws<InvalidOperationException>(() => db.Listings.Fuzzy(l => l.Price.IsAbout(150, 90) && l.Area.IsAbout(40, 30)).ToList());

        Assert.True(error.Message.Contains("UseCompatibilityLevel(160)", StringComparison.Ordinal), error.Message);
        Assert.DoesNotMatch("LEAST|GREATEST", db.Listings.Fuzzy(l => l.Price.IsAbout(150, 90) && l.Area.IsBetween(40, 50, 30), 0, Logic.Product).ToQueryString());
    }

    [Theory, InlineData(120, 300), InlineData(120, 2_500), InlineData(130, 300)]
    public void Many_winners_are_loaded_with_OPENJSON_only_where_it_exists(int level, int count)
    {
        using var listings = new Listings(Store.Sqlite);
        using var sqlServer = Open(level);
        KnownFacts.Of<Listing>(sqlServer).Believe(new() { Rows = 1_000 });
        var statements = new List<string>();
        var source = new Mirror(listings.Query, sqlServer.Listings, statements).CreateQuery<Listing>(sqlServer.Listings.AsQueryable().Expression);
        int[] Winners(IQueryable<Listing> rows) =>
            [.. rows.RankBy(l => l.Rating).AtMostPer(l => l.Id, 1).Take(count).AsEnumerable().Select(row => row.Item.Id)];

        Assert.Equal(Listings.All.OrderByDescending(l => l.Rating).Take(count).Select(l => l.Id), Winners(source));
        Assert.All(statements, AssertValid);
        Assert.Equal(level >= 130, statements.Exists(sql => sql.Contains("OPENJSON", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_partitioning_column_is_not_taken_for_the_first_key()
    {
        // PostgreSQL reads this statement as SQL Server does, from tables with the names of its catalogue.
        using var table = new Table<Listing>(Store.PostgreSql, []);
        table.Db.Database.ExecuteSqlRaw("""
            CREATE SCHEMA sys;
            CREATE FUNCTION object_id(text) RETURNS int RETURN 1;
            CREATE FUNCTION col_name(int, int) RETURNS text RETURN (ARRAY['Listed', 'Area', 'Price'])[$2];
            CREATE TABLE sys.indexes (object_id, index_id, name, type, has_filter, is_disabled) AS VALUES (1, 2, 'ix', 2, 0, 0);
            CREATE TABLE sys.index_columns (object_id, index_id, column_id, key_ordinal, is_included_column)
                AS VALUES (1, 2, 1, 0, 0), (1, 2, 2, 2, 0), (1, 2, 3, 1, 0);
            """);
        using var sql = new DirectSql(table.Db, isAsync: true, default);

        var indexes = await new SqlServerCatalogue().IndexesAsync(sql, new("Listing", null, "Id"));

        Assert.Equal(["Price", "Area", "Listed"], Assert.Single(indexes!).Columns);
    }

    private static ListingsDb Open(int level) => new(Options(level));

    private static DbContextOptions Options(int level) =>
        new DbContextOptionsBuilder().AmongMany().UseSqlServer(sqlServer => sqlServer.UseCompatibilityLevel(level)).UseDiversify().AddInterceptors(new NeverConnects())
            .ConfigureWarnings(warnings => warnings.Log(CoreEventId.ManyServiceProvidersCreatedWarning)).Options;

    private static void AssertValid(string sql)
    {
        var tree = new TSql160Parser(initialQuotedIdentifiers: true).Parse(new StringReader(sql), out var errors);
        Assert.Empty(errors.Select(error => $"{error.Message} in {sql}"));
        var limits = new Limits();
        tree.Accept(limits);
        Assert.InRange(limits.Parameters, 0, 2100);
        Assert.InRange(limits.DeepestCase, 0, 10);
        Assert.InRange(limits.MostArguments, 0, 254);
        Assert.Empty(limits.ConstantSortKeys);
    }

    private sealed class Limits : TSqlFragmentVisitor
    {
        private int _depth;

        public int Parameters { get; private set; }

        public int DeepestCase { get; private set; }

        public int MostArguments { get; private set; }

        public List<ScalarExpression> ConstantSortKeys { get; } = [];

        public override void Visit(ExpressionWithSortOrder node)
        {
            var variables = new Variables();
            node.Accept(variables);
            ConstantSortKeys.AddRange(variables.Found ? [] : [node.Expression]);
        }

        public override void Visit(DeclareVariableElement node) => Parameters++;

        public override void Visit(FunctionCall node) => MostArguments = Math.Max(MostArguments, node.Parameters.Count);

        public override void ExplicitVisit(SearchedCaseExpression node) => Nest(node);

        public override void ExplicitVisit(SimpleCaseExpression node) => Nest(node);

        private void Nest(CaseExpression node)
        {
            DeepestCase = Math.Max(DeepestCase, ++_depth);
            node.AcceptChildren(this);
            _depth--;
        }
    }

    private sealed class Variables : TSqlFragmentVisitor
    {
        public bool Found { get; private set; }

        public override void Visit(ColumnReferenceExpression node) => Found = true;

        public override void Visit(ScalarSubquery node) => Found = true;
    }

    private sealed class NarrowDb(DbContextOptions options) : ListingsDb(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            var listing = modelBuilder.Entity<Listing>();
            listing.Property(l => l.Rating).HasColumnType("decimal(3,1)");
            listing.Property(l => l.Fee).HasColumnType("smallmoney");
            listing.Property(l => l.Listed).HasColumnType("smalldatetime");
        }
    }

    private sealed class NeverConnects : DbConnectionInterceptor
    {
        public override InterceptionResult ConnectionOpening(DbConnection connection, ConnectionEventData eventData, InterceptionResult result) =>
            throw new NotSupportedException("These tests only translate.");
    }
}
