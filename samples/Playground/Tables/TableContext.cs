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
