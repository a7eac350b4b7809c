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
    /// Strings, as in <c>p =&gt; p.Name</c> or <c>p =&gt; new { p.Name, p.Details.Summary }</c>.
    /// </param>
    /// <returns>The same builder.</returns>
    public static EntityTypeBuilder<T> HasTextIndex<T>(
        this EntityTypeBuilder<T> entity, Expression<Func<T, object?>> properties)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(entity);
        ArgumentNullException.ThrowIfNull(properties);
        IEnumerable<Expression> values = properties.Body.Unwrapped() is NewExpression { Arguments: [_, ..] members }
            ? members
            : [properties.Body.Unwrapped()];
        var paths = values.Select(value => value.Type == typeof(string) && IndexedField.PathOf(value) is [_, ..] path
            ? path
            : throw new ArgumentException(
                $"{value} is not a string property of {typeof(T).Name}. "
                + "Name such properties, as in p => new { p.Name, p.Description }.",
                nameof(properties)));
        var all = TextIndex.PathsOn(entity.Metadata).Union(paths);
        return entity.HasAnnotation(TextIndex.Annotation, string.Join(',', all));
    }

    /// <summary>
    /// Creates the model's text indexes where they are missing, repairs them, and takes in the rows written since the
    /// last call. Call it at start-up and then now and again. It is cheap when there is nothing to do, and safe to
    /// interrupt.
    /// </summary>
    /// <param name="database">The context's database.</param>
    /// <param name="progress">Hears of each batch of rows.</param>
    /// <param name="cancellationToken">Stops it. The batches that are done stay done.</param>
    public static async Task EnsureSearchIndexesAsync(
        this DatabaseFacade database, IProgress<SearchIndexProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(database);
        var context = database.GetService<ICurrentDbContext>().Context;
        foreach (var index in TextIndex.AllIn(context.Model))
        {
            await database.CreateExecutionStrategy()
                .ExecuteAsync(token => EnsureAsync(index, context, progress, token), cancellationToken)
                .ConfigureAwait(false);
        }
    }

    /// <summary>Creates, repairs and refreshes the model's text indexes, without reporting progress.</summary>
    /// <param name="database">The context's database.</param>
    /// <param name="cancellationToken">Stops it. The batches that are done stay done.</param>
    public static Task EnsureSearchIndexesAsync(this DatabaseFacade database, CancellationToken cancellationToken) =>
        database.EnsureSearchIndexesAsync(progress: null, cancellationToken);

    private static async Task EnsureAsync(
        TextIndex index, DbContext context, IProgress<SearchIndexProgress>? progress, CancellationToken token)
    {
        using var run = new QueryRun(context.GetService<IAsyncQueryProvider>(), "text index", isAsync: true, token);
        var sql = await DirectSql.OpenAsync(context, isAsync: true, token).ConfigureAwait(false);
        await using var closing = sql.ConfigureAwait(false);
        sql.MayTakeLong = true;
        await new IndexKeeper(index, context, sql, run).EnsureAsync(progress).ConfigureAwait(false);
    }
}
