using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Faults;

/// <summary>Values are one group when the database holds them equal.</summary>
public class GroupTests
{
    private static readonly string[] Spellings = ["Paris", "PARIS", "paris", "Paris", "Évry", "évry", "Lyon", null];

    [Theory, ClassData(typeof(AllStores))]
    public void A_row_is_like_itself_under_a_function_that_the_database_computes_its_own_way(Store store)
    {
        using var table = new Table<Place>(store, Places<Place>(["Émile", "Zoe", "émilie"]));
        var (emile, emilie) = (table.Query.Single(r => r.Id == 1), table.Query.Single(r => r.Id == 3));
        var empty = Similarity.For<Place>();

#pragma warning disable CA1304, CA1311 // EF translates only these overloads.
        Answer.Is(table.Query.Nearest(emile, 0, empty.Category(r => r.Town.ToLower())), (1, 1));
        Answer.Is(table.Query.Nearest(emilie, 0, empty.Category(r => r.Town.ToUpper())), (3, 1));
        Answer.Is(table.Query.ByExample([emile], 0, empty.Category(r => r.Town.ToLower())), (1, 1));
#pragma warning restore CA1304, CA1311
    }

    [Theory, ClassData(typeof(Databases))]
    public void A_scatter_key_under_Collate_has_that_collations_groups(Store store)
    {
        using var table = new MappedTable<Exact>(store, ThreeTowns<Exact>());
        var collation = table.Db.CaseBlindCollation();

        AssertOneOfEachTown(table.Query, r => EF.Functions.Collate(r.Town, collation));
    }

    [Theory, ClassData(typeof(Databases))]
    public void A_collated_scatter_key_keeps_its_groups_behind_a_wrapper(Store store)
    {
        using var table = new MappedTable<Blind>(store, ThreeTowns<Blind>());

        AssertOneOfEachTown(table.Query, r => r.Town ?? "nowhere");
        AssertOneOfEachTown(table.Query, r => r.Id > 0 ? r.Town : null);
    }

    [Fact]
    public void A_citext_scatter_key_keeps_its_groups_behind_a_wrapper()
    {
        using var table = new MappedTable<Citext>(Store.PostgreSql, ThreeTowns<Citext>());

        AssertOneOfEachTown(table.Query, r => r.Town);
        AssertOneOfEachTown(table.Query, r => r.Town ?? "nowhere");
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql), InlineData(Store.MariaDb)]
    public void The_null_group_survives_relational_nulls(Store store)
    {
        using var table = new MappedTable<Blind>(store, ThreeTowns<Blind>(), options => _ = store switch
        {
            Store.Sqlite => options.UseSqlite(sqlite => sqlite.UseRelationalNulls()),
            Store.PostgreSql => options.UseNpgsql(npgsql => npgsql.UseRelationalNulls()),
            _ => options.UseMySql(TestDatabase.MariaDbVersion, mysql => mysql.UseRelationalNulls()),
        });

        AssertOneOfEachTown(table.Query, r => r.Town);
        AssertOneOfEachTown(table.Query, r => new { r.Town, IsStored = r.Id > 0 });
    }

    [Theory, ClassData(typeof(Databases))]
    public Task Explore_on_a_bounded_column_that_ignores_case_has_the_databases_groups(Store store) =>
        AssertExplored<Blind>(store, parisians: 4);

    [Theory, ClassData(typeof(Providers))]
    public Task Explore_on_a_bounded_column_that_minds_case_has_the_databases_groups(Store store) =>
        AssertExplored<Exact>(store, parisians: 2);

    [Fact]
    public Task Explore_on_citext_has_the_databases_groups() => AssertExplored<Citext>(Store.PostgreSql, parisians: 4);

    [Fact]
    public Task Explore_has_the_databases_groups_without_Icu() => OwnProcess.WithoutIcu(async () =>
    {
        await AssertExplored<Blind>(Store.Sqlite, parisians: 4);
        await AssertExplored<Blind>(Store.PostgreSql, parisians: 4);
        await AssertExplored<Citext>(Store.PostgreSql, parisians: 4);
    });

    [Theory, ClassData(typeof(AllStores))]
    public void Equal_lists_are_one_scatter_group(Store store)
    {
        int[][] codes = [[1, 2], [1, 2], [1, 2], [3], [3], []];
        using var table = new Table<Listed>(
            store,
            codes.Select((list, i) => new Listed { Id = i + 1, Array = list, List = [.. list] }));
        var ranked = table.Query.RankBy(r => 1 - (r.Id / 100.0));

        Assert.Equal([1, 4, 6], ranked.ScatteredOn(r => r.List, 3).Ids());
        Assert.Equal([1, 4, 6], ranked.ScatteredOn(r => r.Array, 3).Ids());
        Assert.Equal([1, 4, 6], ranked.ScatteredOn(r => new { r.List }, 3).Ids());
    }

    private static IEnumerable<T> Places<T>(IEnumerable<string?> towns, int firstId = 1)
        where T : Place, new() => towns.Select((town, i) => new T { Id = firstId + i, Rank = i, Town = town });

    // Enough rows of the first town that the others must be searched for.
    private static IEnumerable<T> ThreeTowns<T>()
        where T : Place, new() => Places<T>(
            Enumerable.Range(0, 900).Select(i => i < 800 ? Spellings[i % 3] : i < 850 ? null : i % 2 == 0 ? "Lyon" : "LYON"),
            firstId: 10_000);

    private static void AssertOneOfEachTown<T, TKey>(IQueryable<T> places, Expression<Func<T, TKey>> town)
        where T : Place, new()
    {
        IQueryable<Scored<T>>[] rankings =
        [
            places.Fuzzy(r => r.Rank.IsAbout(0, 1000)),
            places.RankBy(r => 1 - (r.Rank / 1000.0)),
            places.Nearest(new T(), 0, Similarity.For<T>().Number(r => r.Rank, 1000)),
        ];

        Assert.All(rankings, ranked =>
            Assert.Equal([0, 800, 850], ranked.ScatteredOn(town, 3, maxLoss: 1).AsEnumerable().Select(row => row.Item.Rank)));
    }

    private static async Task AssertExplored<T>(Store store, int parisians)
        where T : Place, IMapped, new()
    {
        using var table = new MappedTable<T>(store, Places<T>(Spellings));
        var groups = table.Query.Where(r => r.Town != null).GroupBy(r => r.Town).Select(group => group.Count()).ToList();
        var exploration = table.Query.Explore(Vocabulary.For<T>().Category(r => r.Town));

        var top = await exploration.QueryAsync([]);
        var paris = await exploration.QueryAsync(["Town=Paris"]);

        Assert.Equal(groups.Order(), (await top.CountTermsAsync()).Values.Order());
        Assert.Equal(groups.Order(), (await top.RefineAsync()).Select(move => move.Target.Count).Order());
        Assert.Equal((parisians, parisians, 1), (paris.Count, paris.Items.Count(), paris.Terms.Count));
    }

    public class Place : Row
    {
        public int Rank { get; set; }
        public string? Town { get; set; }
    }

    public class Exact : Place, IMapped
    {
        public static void Map(ModelBuilder model, DbContext db)
        {
            db.CaseBlindCollation(model);
            model.Entity<Exact>().HasIndex(r => r.Rank);
            model.Entity<Exact>().Property(r => r.Town)
                .HasMaxLength(50)
                .UseCollation(db.Database.IsMySql() ? "utf8mb4_bin" : null);
        }
    }

    public class Blind : Place, IMapped
    {
        public static void Map(ModelBuilder model, DbContext db)
        {
            model.Entity<Blind>().HasIndex(r => r.Rank);
            model.Entity<Blind>().Property(r => r.Town).HasColumnType("varchar(50)").UseCollation(db.CaseBlindCollation(model));
        }
    }

    public class Citext : Place, IMapped
    {
        public static void Map(ModelBuilder model, DbContext db) =>
            model.HasPostgresExtension("citext").Entity<Citext>().Property(r => r.Town).HasColumnType("citext");
    }

    public class Listed : Row
    {
        public int[] Array { get; set; } = [];
        public List<int> List { get; set; } = [];
    }
}
