using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace Diversify.Linq;

/// <summary>Declares the index that answers rankings, searches and counts from each process's memory.</summary>
public static class MemoryIndexExtensions
{
    /// <summary>
    /// Has each process keep some of an entity's columns and words in memory, once <c>EnsureSearchIndexesAsync</c> has loaded
    /// them. Queries and their answers stay the same. What the index cannot answer exactly goes to SQL.
    /// </summary>
    /// <typeparam name="T">The entity type.</typeparam>
    /// <param name="entity">Its builder.</param>
    /// <param name="columns">
    /// What queries filter, rank, sort and count by: numbers, times, flags, categories, tags and vectors, its own or those of
    /// related entities, as in <c>p =&gt; new { p.Price, Brand = p.Brand.Name, Tags = p.Tags.Select(t =&gt; t.Name) }</c>.
    /// </param>
    /// <param name="text">The fields that <c>Search</c> reads, written as for <c>HasTextIndex</c>.</param>
    /// <param name="maxAge">
    /// Without it, triggers log every write and a query sees them all; that needs SQLite or PostgreSQL. With it, nothing is added
    /// to the database: a query sees this process's <c>SaveChanges</c> at once, and other writes within this time.
    /// </param>
    /// <param name="maxBytes">The most memory that it may take for one database. The default is a quarter of what the process may use.</param>
    /// <returns>The same builder.</returns>
    public static EntityTypeBuilder<T> HasMemoryIndex<T>(
        this EntityTypeBuilder<T> entity,
        Expression<Func<T, object?>> columns,
        Expression<Func<T, object?>>? text = null,
        TimeSpan? maxAge = null,
        long? maxBytes = null)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(entity);
        ArgumentNullException.ThrowIfNull(columns);
        if (maxAge <= TimeSpan.Zero || maxBytes <= 0)
        {
            var name = maxBytes <= 0 ? nameof(maxBytes) : nameof(maxAge);
            throw new ArgumentOutOfRangeException(name, $"{name} must be above zero. Give a larger value, or leave it out.");
        }

        var (values, words) = (DeclaredPaths.MemoryColumns, DeclaredPaths.MemoryText);
        entity.HasAnnotation(values.Annotation, values.With(entity.Metadata, DeclaredPaths.Read(columns, areTexts: false, nameof(columns))));
        _ = text is null ? entity
            : entity.HasAnnotation(words.Annotation, words.With(entity.Metadata, DeclaredPaths.Read(text, areTexts: true, nameof(text))));
        _ = maxAge is null ? entity : entity.HasAnnotation(MemoryIndex.MaxAgeAnnotation, maxAge.Value.Ticks);
        return maxBytes is null ? entity : entity.HasAnnotation(MemoryIndex.MaxBytesAnnotation, maxBytes.Value);
    }
}
