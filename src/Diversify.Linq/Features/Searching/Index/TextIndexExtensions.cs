using Diversify.Linq.Searching;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq;

/// <summary>Declares and maintains the indexes that make <c>Search</c> fast on SQLite and PostgreSQL.</summary>
public static class TextIndexExtensions
{
    /// <summary>Puts properties in the entity's text index. Other databases ignore it.</summary>
    /// <typeparam name="T">The entity type.</typeparam>
    /// <param name="entity">Its builder.</param>
    /// <param name="properties">
    /// Strings and collections of them, its own or those of related entities, as in <c>p =&gt; p.Name</c> or
    /// <c>p =&gt; new { p.Name, Brand = p.Brand.Name, Tags = p.Tags.Select(t =&gt; t.Name) }</c>.
    /// </param>
    /// <returns>The same builder.</returns>
    public static EntityTypeBuilder<T> HasTextIndex<T>(
        this EntityTypeBuilder<T> entity, Expression<Func<T, object?>> properties)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(entity);
        ArgumentNullException.ThrowIfNull(properties);
        var paths = DeclaredPaths.Read(properties, areTexts: true, nameof(properties));
        return entity.HasAnnotation(DeclaredPaths.Text.Annotation, DeclaredPaths.Text.With(entity.Metadata, paths));
    }

    /// <summary>
    /// Creates the model's text indexes where they are missing, repairs them, and takes in the rows written since the
    /// last call. It does the same for memory indexes, which it loads into this process. Call it at start-up and then now and
    /// again. It is cheap when there is nothing to do, and safe to interrupt. Where the application keeps a lock for several
    /// seconds, it logs a warning and leaves the rest to the next call.
    /// </summary>
    /// <param name="database">The context's database.</param>
    /// <param name="progress">Hears of each batch of rows.</param>
    /// <param name="cancellationToken">Stops it. The batches that are done stay done.</param>
    public static async Task EnsureSearchIndexesAsync(
        this DatabaseFacade database, IProgress<SearchIndexProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var context = ContextOf(database);
        var refusals = new List<string>();
        foreach (var index in TextIndex.AllIn(context.Model))
        {
            await EnsureAsync(TextIndex.Kind, index.Table, run => new IndexKeeper(index, context, run, progress).EnsureAsync()).ConfigureAwait(false);
        }

        foreach (var index in MemoryIndex.AllIn(context.Model))
        {
            await EnsureAsync(
                MemoryIndex.Kind, index.Table, run => new MemoryKeeper(index, context, run, progress).EnsureAsync()).ConfigureAwait(false);
        }

        // One index that cannot be watched does not keep the others from being refreshed.
        if (refusals.Count > 0)
        {
            throw new InvalidOperationException(string.Join(' ', refusals));
        }

        async Task EnsureAsync(string kind, string table, Func<QueryRun, ValueTask> work)
        {
            try
            {
                if (!await MaintainAsync(context, work, cancellationToken).ConfigureAwait(false))
                {
                    IndexWarnings.Deferred(
                        context, $"The {kind} index of {table} is left for the next EnsureSearchIndexesAsync, since a table is locked.");
                }
            }
            catch (IndexRefusedException refusal)
            {
                refusals.Add(refusal.Message);
            }
        }
    }

    /// <summary>Creates, repairs and refreshes the model's indexes, without reporting progress.</summary>
    /// <param name="database">The context's database.</param>
    /// <param name="cancellationToken">Stops it. The batches that are done stay done.</param>
    public static Task EnsureSearchIndexesAsync(this DatabaseFacade database, CancellationToken cancellationToken) =>
        database.EnsureSearchIndexesAsync(progress: null, cancellationToken);

    /// <summary>Tells of each index whether it serves, and why not. It only reads, so it suits a health check.</summary>
    /// <param name="database">The context's database.</param>
    /// <param name="cancellationToken">Stops it.</param>
    /// <returns>Each index that the model declares, followed by any on the same table that it does not.</returns>
    public static async Task<IReadOnlyList<SearchIndexStatus>> GetSearchIndexStatusAsync(
        this DatabaseFacade database, CancellationToken cancellationToken = default)
    {
        var context = ContextOf(database);
        using var run = StartRun(context, cancellationToken);
        return TextIndex.AllIn(context.Model) is [] && MemoryIndex.AllIn(context.Model) is []
            ? []
            : await new IndexInventory(context, run).StatusAsync().ConfigureAwait(false);
    }

    /// <summary>
    /// Removes the indexes on the model's tables that the model does not declare. Call it once no other release or
    /// context uses them.
    /// </summary>
    /// <param name="database">The context's database.</param>
    /// <param name="cancellationToken">Stops it. Each index is removed whole or not at all.</param>
    /// <returns>The <see cref="SearchIndexStatus.Name"/> of each that it removed.</returns>
    public static async Task<IReadOnlyList<string>> DropUnusedSearchIndexesAsync(
        this DatabaseFacade database, CancellationToken cancellationToken = default)
    {
        var (context, dropped) = (ContextOf(database), new List<string>());
        return Database.Of(context.Model).Indexes is not { } catalogue
            || await MaintainAsync(context, run => new IndexInventory(context, run).DropUnusedAsync(catalogue, dropped), cancellationToken)
                .ConfigureAwait(false)
            ? dropped
            : throw new InvalidOperationException(
                "A transaction holds a lock on a table whose unused index is to be removed. Call DropUnusedSearchIndexesAsync again later.");
    }

    private static DbContext ContextOf(DatabaseFacade database)
    {
        ArgumentNullException.ThrowIfNull(database);
        return database.GetService<ICurrentDbContext>().Context;
    }

    private static QueryRun StartRun(DbContext context, CancellationToken token) =>
        new(context.GetService<IAsyncQueryProvider>(), "search index", isAsync: true, token) { IsQuery = false };

    private static async Task<bool> MaintainAsync(DbContext context, Func<QueryRun, ValueTask> work, CancellationToken token)
    {
        using var run = StartRun(context, token);
        var sql = run.SqlOf(context);
        sql.Timeout = context.Database.GetCommandTimeout() ?? 0;
        if (Database.Of(context.Model).Indexes is { } catalogue)
        {
            return await catalogue.Maintenance.TryAsync(sql, () => work(run), token).ConfigureAwait(false);
        }

        await work(run).ConfigureAwait(false);
        return true;
    }
}
