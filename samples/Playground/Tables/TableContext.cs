using Playground.Queries;

namespace Playground.Tables;

/// <summary>The EF Core model of one table. EF caches a model per context type, and each table has its own <typeparamref name="T"/>.</summary>
internal sealed class TableContext<T>(DbContextOptions options, IReadOnlyList<Column> columns) : DbContext(options)
    where T : NumberedRow
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var rows = modelBuilder.Entity<T>().ToTable("Rows");
        rows.HasKey(nameof(NumberedRow.RowNumber));
        foreach (var column in TableWriter.Indexed(columns))
        {
            rows.HasIndex(column.Property);
        }

        foreach (var column in TableWriter.TextIndexed(columns))
        {
            rows.HasTextIndex(Lambdas<T>.Read<object?>(column));
        }
    }
}

/// <summary>The same table with a memory index in place of the text index. Only Search uses it, so that the other views show their SQL.</summary>
internal sealed class MemoryContext<T>(DbContextOptions options, IReadOnlyList<Column> columns) : DbContext(options)
    where T : NumberedRow
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var rows = modelBuilder.Entity<T>().ToTable("Rows");
        rows.HasKey(nameof(NumberedRow.RowNumber));
        var searched = TableWriter.TextIndexed(columns);
        foreach (var column in columns)
        {
            // The rows never change, so the index needs no change log.
            var read = Lambdas<T>.Read<object?>(column);
            rows.HasMemoryIndex(read, searched.Contains(column) ? read : null, maxAge: TimeSpan.FromDays(1));
        }
    }
}
