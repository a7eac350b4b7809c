using System.Linq.Expressions;

namespace Diversify.Linq.Benchmarks.Exploring;

/// <summary>A row of integer columns c0, c1 and so on.</summary>
public sealed class Line(int id, int[] cells)
{
    private Line()
        : this(0, [])
    {
    }

    public int Id { get; set; } = id;

    public int this[string column]
    {
        get => cells[int.Parse(column.AsSpan(1), provider: null)];
        set => cells[int.Parse(column.AsSpan(1), provider: null)] = value;
    }

    public static Expression<Func<Line, int>> Column(int column)
    {
        var line = Expression.Parameter(typeof(Line), "line");
        return Expression.Lambda<Func<Line, int>>(
            Expression.Call(line, "get_Item", [], Expression.Constant($"c{column}")), line);
    }

    /// <summary>Compares a column with a literal, as a hand-written condition would.</summary>
    public static Expression<Func<Line, bool>> Compare(int column, ExpressionType comparison, int value)
    {
        var cell = Column(column);
        return Expression.Lambda<Func<Line, bool>>(
            Expression.MakeBinary(comparison, cell.Body, Expression.Constant(value)), cell.Parameters);
    }
}

public abstract class Sheet(DbContextOptions options, int columns) : DbContext(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        for (var column = 0; column < columns; column++)
        {
            modelBuilder.Entity<Line>().IndexerProperty<int>($"c{column}");
        }
    }
}

public sealed class MushroomSheet(DbContextOptions<MushroomSheet> options) : Sheet(options, 23);

public sealed class CatalogueSheet(DbContextOptions<CatalogueSheet> options) : Sheet(options, 10);

public sealed class FlagSheet(DbContextOptions<FlagSheet> options) : Sheet(options, 30);

public sealed class IndexedSheet(DbContextOptions<IndexedSheet> options) : Sheet(options, 10)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);
        for (var column = 0; column < 8; column++)
        {
            modelBuilder.Entity<Line>().HasIndex($"c{column}");
        }
    }
}
