using Diversify.Linq.Databases;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Diversify.Linq.Tests.MemoryIndexing;

/// <summary>Row 1 of one tenant is named "secret".</summary>
public class TenantTests
{
    [Theory, ClassData(typeof(MemoryStores))]
    public async Task A_filter_parts_them(Store store, Freshness freshness)
    {
        await using var db = GoodsDb.Open(new(store), GoodsModel.Of(freshness)).With(WithSecret());
        db.Tenant = 0;
        await db.EnsureAsync();
        foreach (var tenant in new[] { 0, 1, 0 })
        {
            db.Tenant = tenant;
            await AssertSeesAsync(db, seesSecret: tenant == 1);
        }
    }

    [Theory, ClassData(typeof(MemoryStores))]
    public async Task A_database_parts_them(Store store, Freshness freshness)
    {
        var model = GoodsModel.Of(freshness);
        await using GoodsDb one = GoodsDb.Open(new(store), model).With(WithSecret()), other = GoodsDb.Open(new(store), model).With(Good.Many(60));
        await one.EnsureAsync();
        await AssertSeesAsync(other, seesSecret: false, isServed: false);
        await other.EnsureAsync();

        await AssertSeesAsync(one, seesSecret: true);
        await AssertSeesAsync(other, seesSecret: false);
    }

    [Theory, InlineData(Freshness.Log), InlineData(Freshness.MaxAge)]
    public async Task A_schema_that_a_session_chooses_parts_them(Freshness freshness)
    {
        await using var db = GoodsDb.Open(new(Store.PostgreSql), GoodsModel.Of(freshness)).With(WithSecret());
        await db.EnsureAsync();
        await db.Database.OpenConnectionAsync();
        db.Run($"CREATE SCHEMA other; SET search_path = other; {db.Database.GenerateCreateScript().Replace("{", "{{").Replace("}", "}}")}");
        await AssertSeesAsync(db.With(Good.Many(60)), seesSecret: false, isServed: false);
        await db.EnsureAsync();
        await AssertSeesAsync(db, seesSecret: false);

        db.Run("SET search_path = public");

        await AssertSeesAsync(db, seesSecret: true);
    }

    [Theory, InlineData(Freshness.Log), InlineData(Freshness.MaxAge)]
    public async Task Row_level_security_parts_them_though_the_owner_has_loaded_it_on_the_same_connection(Freshness freshness)
    {
        await using var db = GoodsDb.Open(new(Store.PostgreSql), GoodsModel.Of(freshness)).With(WithSecret());
        await db.EnsureAsync();
        await db.Database.OpenConnectionAsync();
        var role = $"r{Guid.NewGuid():N}";
        db.Run($"""
            CREATE ROLE {role}; GRANT SELECT ON ALL TABLES IN SCHEMA public TO {role};
            ALTER TABLE "Goods" ENABLE ROW LEVEL SECURITY; CREATE POLICY even ON "Goods" USING ("Tenant" = 0)
            """);
        await db.EnsureAsync();
        await AssertSeesAsync(db, seesSecret: true);

        db.Run($"SET ROLE {role}");

        await AssertSeesAsync(db, seesSecret: false, isServed: false);
        Assert.Contains(
            "row-level security", (await Assert.ThrowsAsync<InvalidOperationException>(db.EnsureAsync)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_question_to_SQL_Server_about_policies_and_schemas_parses()
    {
        new TSql160Parser(initialQuotedIdentifiers: true)
            .Parse(new StringReader(SqlServerDatabase.ScopeQuery(["[a].[it's]", "[b]"])), out var errors);

        Assert.Empty(errors);
    }

    private static List<Good> WithSecret()
    {
        var goods = Good.Many(100);
        goods[0].Name = "secret";
        return goods;
    }

    private static async Task AssertSeesAsync(GoodsDb db, bool seesSecret, bool isServed = true)
    {
        var word = seesSecret ? "secret" : null;
        await db.CheckAsync(isServed);
        Assert.Equal(seesSecret ? 1 : 0, await db.Goods.Search("secret", Good.Fields).CountAsync());
        Assert.Equal(word, await db.Goods.SuggestAsync("secrte", Good.Fields));
        Assert.Equal(word, (await db.Goods.CompleteAsync("sec", Good.Fields)).SingleOrDefault());
        Assert.Equal(seesSecret, (await db.Goods.Search("sec", Good.Fields).ExplainAsync()).ToString().Contains("secret", StringComparison.Ordinal));
    }
}
