namespace Diversify.Linq.Tests.Faults;

/// <summary>A row type that says how it is stored.</summary>
public interface IMapped
{
    static abstract void Map(ModelBuilder model, DbContext db);
}

/// <summary>A new database of rows with their own mapping, or a list of them.</summary>
public sealed class MappedTable<T> : IDisposable
    where T : class, IMapped
{
    public MappedTable(Store store, IEnumerable<T> rows, Action<DbContextOptionsBuilder>? configure = null)
    {
        if (store == Store.List)
        {
            Query = rows.ToList().AsQueryable();
            return;
        }

        var options = new TestDatabase(store).Options<MappedDb>();
        configure?.Invoke(options);
        Db = new MappedDb(options.Options);
        Db.Database.EnsureCreated();
        Db.AddRange(rows);
        Db.SaveChanges();
        Db.ChangeTracker.Clear();
        Query = Db.Set<T>();
    }

    public IQueryable<T> Query { get; }

    public DbContext Db { get; }

    public void Dispose() => Db?.Dispose();

    private sealed class MappedDb(DbContextOptions options) : TableDb<T>(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            base.OnModelCreating(modelBuilder);
            T.Map(modelBuilder, this);
        }
    }
}
