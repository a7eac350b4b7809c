using System.Security.Claims;

namespace Manual.Hosting;

public interface ITenants
{
    Task<IEnumerable<string>> NamesAsync(CancellationToken cancellationToken);

    NotesDb Open(string name);
}

public class Note
{
    public int Id { get; set; }

    public string Owner { get; set; } = "";

    public string Text { get; set; } = "";
}

public class NotesDb(DbContextOptions<NotesDb> options) : DbContext(options)
{
    public DbSet<Note> Notes => Set<Note>();
}

public static class Hosts
{
    public static void AddTenants(WebApplicationBuilder builder)
    {
        // begin-snippet: hosting-tenants
        builder.Services.AddSearchIndexes<NotesDb>(options => options.ForEachTenant(
            (services, cancellation) => services.GetRequiredService<ITenants>().NamesAsync(cancellation),
            (services, tenant) => services.GetRequiredService<ITenants>().Open(tenant)));
        // end-snippet
    }

    public static void MapPrivate(WebApplication app, TextSearch<Note> fields)
    {
        // begin-snippet: instantsearch-private
        app.MapInstantSearch<NotesDb>("/search", search => search
            .Index("notes", (db, http) =>
            {
                var user = http.User.FindFirstValue(ClaimTypes.NameIdentifier);
                return db.Notes.Where(n => n.Owner == user);
            }, fields)
            .Hits(n => new { n.Id, n.Text }))
            .RequireAuthorization()
            .RequireRateLimiting("search");
        // end-snippet
    }
}
