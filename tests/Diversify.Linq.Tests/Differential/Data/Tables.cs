using Diversify.Linq.Databases;
using Diversify.Linq.Planning;
using Diversify.Linq.Tests.MemoryIndexing;
using Diversify.Linq.Tests.Planning;

namespace Diversify.Linq.Tests.Differential;

/// <summary>The rows in one store, made once and shared by all cases.</summary>
internal sealed class Tables : IDisposable
{
    private readonly Rows _rows = new();
    private readonly ItemsDb? _db;

    private List<(TableMemory Memory, TableFacts Facts)>? _inflated;

    public Tables(Store store, Freshness? memory = null)
    {
        Store = store;
        if (store == Store.List)
        {
            return;
        }

        var database = new TestDatabase(store);
        _db = memory is null ? database.Open<ItemsDb>(Log) : memory == Freshness.Log ? database.Open<LoggedItemsDb>(Log) : database.Open<AgedItemsDb>(Log);
        _db.Database.EnsureCreated();
        if (_db.Database.IsRelational())
        {
            _db.Database.OpenConnection();
        }

        _db.AddRange([.. _rows.Makers, .. _rows.Notes]);
        _db.SaveChanges();

        // Some rows get their titles after the index is built, and so stay pending.
        var stored = _rows.Items.FindAll(item => item is not KeylessItem);
        var late = stored.Where(item => item.Article % 4 == 0).ToDictionary(item => item, item => item.Title);
        late.Keys.ToList().ForEach(item => item.Title = "villa loft");

        // One at a time, since EF sorts a batch by key.
        foreach (var item in stored)
        {
            if (item is ShadowItem)
            {
                _db.Entry(item).Property("Id").CurrentValue = item.KeyRank;
            }

            _db.Add(item);
            _db.SaveChanges();
        }

        Task.Run(() => _db.Database.EnsureSearchIndexesAsync()).GetAwaiter().GetResult();
        late.Keys.ToList().ForEach(item => item.Title = late[item]);
        _db.SaveChanges();
    }

    /// <summary>Kept only where one case is run by itself.</summary>
    public SqlLog? Log { get; } = Settings.OnlyCases is null ? null : new();

    public Store Store { get; }

    public IQueryable<Maker> Makers => _db?.Set<Maker>() ?? _rows.Makers.AsQueryable();

    public IQueryable<Note> Notes => _db?.Set<Note>() ?? _rows.Notes.AsQueryable();

    public IQueryable<T> Items<T>()
        where T : Item => _db?.Set<T>() ?? _rows.Items.OfType<T>().ToList().AsQueryable();

    /// <summary>
    /// Makes the planner take each table for a million rows with an index on every column, for one that it has not seen,
    /// or for what it is.
    /// </summary>
    public void Seem(bool isLarge, bool isNew)
    {
        foreach (var (memory, facts) in _inflated ??= Store is Store.List or Store.InMemory ? [] : [.. Inflated()])
        {
            memory.Believe(isNew ? TableFacts.Unknown : isLarge ? facts : facts with { Rows = Rows.Count, Sample = null });
        }
    }

    public void ForgetTracked() => _db?.ChangeTracker.Clear();

    public void Dispose() => _db?.Dispose();

    private IEnumerable<(TableMemory, TableFacts)> Inflated()
    {
        var setOf = typeof(DbContext).GetMethod(nameof(DbContext.Set), [])!;
        return from entity in _db!.Model.GetEntityTypes()
               where entity.ClrType.IsAssignableTo(typeof(Item)) && StoredTable.Of(entity) is not null
               let set = (IQueryable)setOf.MakeGenericMethod(entity.ClrType).Invoke(_db, null)!
               select (KnownFacts.Of(_db, entity.ClrType), KnownFacts.Inflated(_db, set));
    }
}
