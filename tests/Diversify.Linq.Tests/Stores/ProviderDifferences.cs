using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace Diversify.Linq.Tests;

/// <summary>What a test's own model and SQL must spell differently for each provider.</summary>
public static class ProviderDifferences
{
    /// <summary>Turns standard quotes around names into the provider's.</summary>
    public static string Quoted(this DbContext db, string sql) => db.Database.IsMySql() ? sql.Replace('"', '`') : sql;

    /// <summary>The providers of MariaDB and InMemory store a list in a column, but cannot query its elements.</summary>
    public static bool QueriesListColumns(this Store store) => store is not (Store.MariaDb or Store.InMemory);

    /// <summary>Names a collation that ignores case but not accents, and declares it where that is needed.</summary>
    public static string CaseBlindCollation(this DbContext db, ModelBuilder modelBuilder)
    {
        if (db.Database.IsNpgsql())
        {
            modelBuilder.HasCollation("nocase", locale: "und-u-ks-level2", provider: "icu", deterministic: false);
        }

        return db.CaseBlindCollation();
    }

    public static string CaseBlindCollation(this DbContext db) =>
        db.Database.IsMySql() ? "utf8mb4_uca1400_as_ci" : db.Database.IsNpgsql() ? "nocase" : "NOCASE";

    /// <summary>Maps a complex type. InMemory cannot query those, so there it is an owned type.</summary>
    public static void ComplexOrOwned<T, TPart>(this EntityTypeBuilder<T> entity, DbContext db, Expression<Func<T, TPart>> part)
        where T : class
        where TPart : class
    {
        _ = db.Database.IsInMemory() ? entity.OwnsOne(part) : (object)entity.ComplexProperty(part);
    }

    /// <summary>Maps a keyless type to SQL, or on InMemory to the query that means the same.</summary>
    public static void KeylessQuery<T>(
        this ModelBuilder modelBuilder, DbContext db, string sql, Expression<Func<IQueryable<T>>> query)
        where T : class
    {
        var entity = modelBuilder.Entity<T>().HasNoKey();
        _ = db.Database.IsInMemory() ? entity.ToInMemoryQuery(query) : entity.ToSqlQuery(db.Quoted(sql));
    }
}
