namespace Diversify.Linq.Package.Tests;

/// <summary>One program, built on the release of format 1, runs on that and then unrecompiled on the new assemblies.</summary>
[Collection(nameof(Workshop))]
public class UpgradeTests(Workshop workshop)
{
    // It does each of its commands on each database.
    private const string Program = """"
        using System.Diagnostics;
        using System.Text.Json;
        using Diversify.Linq;
        using Microsoft.EntityFrameworkCore;
        using Microsoft.EntityFrameworkCore.Infrastructure;
        using Microsoft.EntityFrameworkCore.Metadata;
        using Microsoft.EntityFrameworkCore.Migrations;

        var fields = TextSearch.For<Note>().Field(n => n.Name);
        var options = new DbContextOptionsBuilder().UseDiversify();
        var isSqlite = args[0].StartsWith("Data Source");
        _ = isSqlite ? options.UseSqlite(args[0]) : options.UseNpgsql(args[0]);
        using Plain db = new Indexed(options.Options), plain = new Plain(options.Options);
        foreach (var command in args[1..])
        {
            switch (command)
            {
                case "scaffold":
                    plain.Database.EnsureCreated();
                    plain.AddRange(Enumerable.Range(1, 2_000).Select(i => new Note { Name = $"w{i % 97} c{i % 7}" }));
                    plain.SaveChanges();
                    File.WriteAllText($"up{isSqlite}", Migration(plain, db));
                    File.WriteAllText($"down{isSqlite}", Migration(db, plain));
                    break;
                case "up" or "down":
                    db.Database.OpenConnection();
                    foreach (var sql in JsonSerializer.Deserialize<string[]>(File.ReadAllText($"{command}{isSqlite}"))!)
                    {
                        using var statement = db.Database.GetDbConnection().CreateCommand();
                        statement.CommandText = sql;
                        statement.ExecuteNonQuery();
                    }

                    break;
                case "write":
                    db.Notes.Where(n => n.Id % 300 == 0).ExecuteUpdate(set => set.SetProperty(n => n.Name, n => n.Name + " w7"));
                    db.Add(new Note { Name = "w7 c3" });
                    db.SaveChanges();
                    break;
                case "ensure" or "die":
                    await db.Database.EnsureSearchIndexesAsync(command == "die" ? new Killer() : null);
                    break;
                case "search":
                    var found = await db.Notes.Search("w7 c3", fields).Take(30).ExplainAsync();
                    var expected = db.Notes.OrderBy(n => n.Id).ToList().AsQueryable().Search("w7 c3", fields).Take(30);
                    var isRight = found.Rows.Select(row => (row.Item.Id, row.Score)).SequenceEqual(expected.AsEnumerable().Select(row => (row.Item.Id, row.Score)));
                    Console.Write(!isRight ? "wrong " : found.IndexAdvice is null ? "indexed " : "streamed ");
                    break;
                case "formats":
                    var names = db.Database.SqlQueryRaw<string>(isSqlite
                        ? "SELECT name FROM sqlite_master"
                        : "SELECT relname::text FROM pg_class UNION SELECT proname::text FROM pg_proc UNION SELECT tgname::text FROM pg_trigger");
                    var formats = names.AsEnumerable().Where(name => name.Contains("_diversify"))
                        .Select(name => System.Text.RegularExpressions.Regex.IsMatch(name, "Notes_[0-9a-f]{8}_") ? 2 : 1);
                    Console.Write($"[{string.Join(',', formats.Distinct().Order())}] ");
                    break;
            }

            db.ChangeTracker.Clear();
        }

        static string Migration(DbContext from, DbContext to)
        {
            static IModel ModelOf(DbContext db) => db.GetService<IDesignTimeModel>().Model;
            var operations = to.GetService<IMigrationsModelDiffer>().GetDifferences(ModelOf(from).GetRelationalModel(), ModelOf(to).GetRelationalModel());
            return JsonSerializer.Serialize(to.GetService<IMigrationsSqlGenerator>().Generate(operations, ModelOf(to)).Select(sql => sql.CommandText));
        }

        class Note
        {
            public int Id { get; set; }
            public string Name { get; set; } = "";
        }

        class Plain(DbContextOptions options) : DbContext(options)
        {
            public DbSet<Note> Notes => Set<Note>();
        }

        class Indexed(DbContextOptions options) : Plain(options)
        {
            protected override void OnModelCreating(ModelBuilder model) => model.Entity<Note>().HasTextIndex(n => n.Name);
        }

        class Killer : IProgress<SearchIndexProgress>
        {
            public void Report(SearchIndexProgress value) => (value.RowsDone > 0 ? Process.GetCurrentProcess() : null)?.Kill();
        }
        """";

    private string Project => field ??= Build();

    [Fact]
    public void A_database_of_format_1_works_before_during_and_after_its_upgrade()
    {
        foreach (var store in ChosenStores.Some("Sqlite", "PostgreSql"))
        {
            Upgrade(store == "Sqlite" ? $"Data Source={workshop.PathOf("notes.db")}" : PostgresServer.Shared.ConnectionString("upgraded"));
        }
    }

    private void Upgrade(string address)
    {
        string Run(string release, string commands) =>
            Workshop.Dotnet(Project, [Path.Combine(release, "Upgraded.dll"), address, .. commands.Split(' ')]).Output.Trim();

        Assert.Equal("indexed [1]", Run("old", "scaffold up ensure write search formats"));
        Assert.Equal("streamed [1]", Run("new", "write search formats die formats"));
        Assert.Equal(
            "indexed [2] indexed [2] indexed [1,2] indexed [2]",
            Run("new", "write search formats ensure search formats down write up write search formats ensure write search formats"));

        // An instance of the old release that still runs makes its index again, and then neither undoes the other's.
        Assert.Equal("indexed [1,2]", Run("old", "ensure write search formats"));
        Assert.Equal("indexed indexed [1,2]", Run("new", "search ensure write search formats"));
    }

    private string Build()
    {
        workshop.CheckoutOf(Workshop.SecondRelease);
        var project = workshop.NewProject(
            "Upgraded",
            $"""
            <PackageReference Include="Diversify.Linq" Version="{Workshop.VersionOfRelease(Workshop.SecondRelease)}" />
            <PackageReference Include="Npgsql.EntityFrameworkCore.PostgreSQL" Version="{Workshop.VersionOf("Npgsql.EntityFrameworkCore.PostgreSQL")}" />
            """,
            Program,
            Workshop.VersionOf("Microsoft.EntityFrameworkCore.Sqlite"));
        Workshop.Dotnet(project, "build", "-o", "old").EnsureSuccess();
        foreach (var file in Directory.GetFiles(Path.Combine(project, "old"), "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(project, "new", Path.GetRelativePath(Path.Combine(project, "old"), file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        workshop.InstallOver(Path.Combine(project, "new"));
        return project;
    }
}
