using Diversify.Linq.Querying;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace Diversify.Linq;

/// <summary>Adds Diversify.Linq to a context's options.</summary>
public static class DiversifyDbContextOptionsBuilderExtensions
{
    /// <summary>Makes degrees translate to SQL in any query of the context, compiled queries and subqueries included.</summary>
    /// <param name="optionsBuilder">The context's options.</param>
    /// <returns>The same builder.</returns>
    public static DbContextOptionsBuilder UseDiversify(this DbContextOptionsBuilder optionsBuilder)
    {
        ArgumentNullException.ThrowIfNull(optionsBuilder);
        ((IDbContextOptionsBuilderInfrastructure)optionsBuilder).AddOrUpdateExtension(new DiversifyOptionsExtension());
        Searching.TextIndexDiffer.KeepIn(optionsBuilder);
        return optionsBuilder;
    }

    /// <inheritdoc cref="UseDiversify(DbContextOptionsBuilder)"/>
    /// <typeparam name="TContext">The type of the context.</typeparam>
    public static DbContextOptionsBuilder<TContext> UseDiversify<TContext>(
        this DbContextOptionsBuilder<TContext> optionsBuilder)
        where TContext : DbContext =>
            (DbContextOptionsBuilder<TContext>)((DbContextOptionsBuilder)optionsBuilder).UseDiversify();
}
