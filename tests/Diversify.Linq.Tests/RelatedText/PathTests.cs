using System.Linq.Expressions;
using Diversify.Linq.Tests.Searching;
using Diversify.Linq.Tests.TextIndexing;

namespace Diversify.Linq.Tests.RelatedText;

public class PathTests
{
    private static readonly Action<Good>[] Changes =
    [
        good => good.Shelf.Name = "fresh",
        good => good.Shelf.Parent.Name = "fresh",
        good => good.Shelf.Parent = null,
        good => good.Shelf.Aliases = ["fresh"],
        good => good.Shelf.Labels[0].Text = "fresh",
        good => good.Shelf.Labels.Clear(),
        good => good.Factory.Name = "fresh",
        good => good.Factory = new() { Country = 9, Serial = 9, Name = "fresh" },
        good => good.Leaflet.Text = "fresh",
        good => (good.Placings[0].IsOver, good.Placings[0].Shelf.Name) = (!good.Placings[0].IsOver, "fresh w007"),
        good => good.Placings[0].Shelf = good.Shelf,
        good => good.Remarks.Add(new() { Text = "fresh" }),
        good => good.Variants[0].Colour = "fresh",
    ];

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task Migrations_watch_every_kind_of_path_up_and_down(Store store)
    {
        var project = new MigrationProject(store);
        await using var plain = project.Add("Plain", Catalogue.Plain);
        await plain.Database.MigrateAsync();
        plain.AddRange(Catalogue.Goods());
        await plain.SaveChangesAsync();

        await using var db = project.Add("Indexed", Catalogue.Indexed);
        await db.Database.MigrateAsync();
        Assert.False(db.Database.HasPendingModelChanges());
        var goods = await db.Set<Good>().AsSplitQuery().Include(g => g.Shelf.Labels).Include(g => g.Shelf.Parent).Include(g => g.Factory)
            .Include(g => g.Leaflet).Include(g => g.Placings).ThenInclude(p => p.Shelf.Labels).OrderBy(g => g.Number).ToListAsync();
        await CheckAsync();
        await db.Database.EnsureSearchIndexesAsync();
        foreach (var (step, change) in Changes.Index())
        {
            change(goods[22 + (18 * step)]);
            await db.SaveChangesAsync();
            await CheckAsync();
            await (step % 5 == 4 ? db.Database.EnsureSearchIndexesAsync() : Task.CompletedTask);
        }

        await using var removed = project.Add("Removed", Catalogue.Plain);
        await removed.Database.MigrateAsync();
        Assert.Empty(Releases.OurObjects(removed));

        // Scores hold the counts of the whole table, so they differ if the index has missed any change.
        async Task CheckAsync()
        {
            var expected = goods.AsQueryable().Search("fresh w007", Catalogue.Fields).Select(row => new { row.Item.Number, row.Score }).ToList();
            var report = await db.Set<Good>().Search("fresh w007", Catalogue.Fields).ExplainAsync();

            Assert.False(report.Streamed(), report.IndexAdvice);
            Assert.Equal(
                expected.OrderBy(row => row.Number), report.Rows.Select(row => new { row.Item.Number, row.Score }).OrderBy(row => row.Number));
        }
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task A_related_row_is_watched_for_owners_of_every_type_of_a_hierarchy(Store store)
    {
        await using var db = new MigrationProject(store).Open(model =>
        {
            model.Entity<Firm>().UseTptMappingStrategy().HasKey(f => f.Serial);
            model.Entity<Factory>();
            model.Entity<Firm>().HasTextIndex(f => f.Leaflets.Select(l => l.Text));
        });
        await db.Database.EnsureCreatedAsync();
        List<Firm> firms = [.. Enumerable.Range(1, 2_100).Select(n => n % 2 == 0 ? new Firm { Serial = n } : new Factory { Serial = n })];
        db.AddRange(firms);
        await db.SaveChangesAsync();
        await db.Database.EnsureSearchIndexesAsync();
        firms[..2].ForEach(firm => firm.Leaflets.Add(new() { Text = "zebra" }));
        await db.SaveChangesAsync();

        var report = await db.Set<Firm>().Search("zebra", TextSearch.For<Firm>().Field(f => f.Leaflets.Select(l => l.Text))).ExplainAsync();

        Assert.False(report.Streamed());
        Assert.Equal([1, 2], report.Rows.Select(row => row.Item.Serial));
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task A_hidden_required_reference_hides_its_text_however_that_is_read_but_not_its_owner(Store store)
    {
        await using var db = new MigrationProject(store).Open(model =>
        {
            Catalogue.Plain(model);
            model.Entity<Good>().HasQueryFilter(g => g.Number > 0);
            model.Entity<Placing>().HasOne(p => p.Owner).WithMany(g => g.Placings).IsRequired();
        });
        await db.Database.EnsureCreatedAsync();
        var shelf = new Shelf { Name = "lamp" };
        db.AddRange(Enumerable.Range(0, 2).Select(n => new Good { Number = n, Name = "desk", Placings = { new() { Shelf = shelf } }, Variants = { new() { Colour = "desk" } } }));
        await db.SaveChangesAsync();
        var own = TextSearch.For<Placing>().Field(p => p.Shelf.Name);

        foreach (var fields in new[] { own.Field(p => p.Owner.Name.Trim()), own.Field(p => p.Owner.Variants.Select(v => v.Colour)) })
        {
            Assert.Equal((2, 1), (await db.Set<Placing>().Search("lamp", fields).CountAsync(), await db.Set<Placing>().Search("desk", fields).CountAsync()));
        }

        Assert.Single(new[] { new Placing { Shelf = shelf } }.AsQueryable().Search("lamp", TextSearch.For<Placing>().Field(p => new[] { p.Owner.Name, p.Shelf.Name })));
    }

    [Fact]
    public void A_path_that_cannot_be_watched_is_named()
    {
        var (language, track) = ("de", new ModelBuilder().Entity<Track>());
        Expression<Func<Track, object?>>[] paths =
        [
            t => t.Titles.Where(x => x.Language == language).Select(x => x.Text),
            t => t.Titles.Where(x => x.TitleId == t.TrackId).Select(x => x.Text),
            t => t.Titles.Where(x => x.Text.Length > 3).Select(x => x.Text),
            t => t.Titles.Where(x => x.TitleId > 1.5).Select(x => x.Text),
            t => t.Titles.Take(1).Select(x => x.Text),
            t => t.Titles.Select(x => x.Text + t.Name),
            t => t.Titles.Select(x => t.Name),
            t => t.Titles,
        ];

        Assert.All(paths, path => Assert.StartsWith($"{path.Body} is not", Assert.Throws<ArgumentException>("properties", () => track.HasTextIndex(path)).Message));
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task A_related_entity_that_is_not_in_one_table_is_named_at_start_up(bool isView)
    {
        await using var db = new MigrationProject(Store.Sqlite).Open(model =>
        {
            Catalogue.Plain(model);
            _ = isView ? model.Entity<Label>().ToView("Labels") : model.Entity<Label>().Ignore(l => l.Text);
            model.Entity<Good>().HasTextIndex(g => g.Shelf.Labels.Select(l => l.Text));
        });

        Assert.Contains("Good.Shelf.Labels.Text", (await Assert.ThrowsAsync<InvalidOperationException>(() => db.Database.EnsureSearchIndexesAsync())).Message);
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task A_rename_that_reaches_too_many_rows_streams_until_a_refresh_takes_them_in(Store store)
    {
        await using var db = new TestDatabase(store).Seed<Music>([new Genre { GenreId = 1, Name = "Polka" }]).Open<Music>();
        var insert =
            """
            WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 50001)
            INSERT INTO "Track" ("TrackId", "Name", "GenreId", "Tenant", "Moods") SELECT i, '', 1, 0,
            """ + (store == Store.Sqlite ? "'[]' FROM n" : "ARRAY[]::text[] FROM n");
        await db.Database.ExecuteSqlRawAsync(insert);
        await db.Database.EnsureSearchIndexesAsync();
        await db.Set<Genre>().ExecuteUpdateAsync(set => set.SetProperty(g => g.Name, "Waltz"));
        var fields = TextSearch.For<Track>().Field(t => t.Genre.Name);
        foreach (var state in new[] { SearchIndexState.Behind, SearchIndexState.Serving })
        {
            Assert.Equal(state, Assert.Single(await db.Database.GetSearchIndexStatusAsync()).State);
            Assert.Equal(50_001, await db.Tracks.Search("waltz", fields).CountAsync());
            await db.Database.EnsureSearchIndexesAsync();
        }
    }
}
