using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace Diversify.Linq.Planning;

/// <summary>What this process holds of one memory index, for one database and schema.</summary>
internal sealed class MemoryStore
{
    /// <summary>The most copies of one index for equal models, which EF builds for each of its service providers.</summary>
    public const int MostTwins = 3;

    // By then its log has been trimmed. A tenant that has gone, or a model, is forgotten so.
    private static readonly TimeSpan LongestUnused = TimeSpan.FromHours(2);

    private static readonly ConcurrentDictionary<DatabaseKey, MemoryStore[]> All = new();
    private static readonly Lock Adding = new();

    private Snapshot? _current;
    private long _used = Stopwatch.GetTimestamp();

    private MemoryStore(MemoryIndex index, string scope, object origin) =>
        (Index, Scope, Origin, Saves) = (index, scope, origin, index.MaxAge is null ? null : new(this));

    public static IndexProblem NotLoaded { get; } = new(SearchIndexState.Stale, "is not loaded in this process");

    public MemoryIndex Index { get; }

    /// <summary>Null unless the index has a <see cref="MemoryIndex.MaxAge"/>.</summary>
    public SavedRows? Saves { get; }

    public Snapshot? Current => Volatile.Read(ref _current);

    /// <summary>Why there is no <see cref="Current"/>.</summary>
    public IndexProblem Absence { get; private set; } = NotLoaded;

    /// <summary>Held by the one call that loads or refreshes. No query waits for it.</summary>
    public SemaphoreSlim Keeping { get; } = new(1);

    /// <summary>Held by the one query that takes in a large change.</summary>
    public SemaphoreSlim CatchingUp { get; } = new(1);

    /// <summary>The timestamps at which the last load ended, and its log was last trimmed.</summary>
    public (long Loaded, long Trimmed) LastTimes { get; set; }

    /// <summary>The last time that a query found nothing new in its log.</summary>
    public LogFollower.Quiet? LastQuiet { get; set; }

    private string Scope { get; }

    /// <summary>Equal for twins.</summary>
    private object Origin { get; }

    /// <summary>All that a context's database has, whatever their models.</summary>
    public static MemoryStore[] On(DbContext context) => All.GetValueOrDefault(KeyOf(context), []);

    /// <param name="index">The declaration.</param>
    /// <param name="context">Its connection must be open, since an interceptor may choose the database as it opens.</param>
    /// <param name="scope">What else decides which rows it sees.</param>
    /// <param name="creates">Whether to make one if there is none.</param>
    public static MemoryStore? Find(MemoryIndex index, DbContext context, string scope, bool creates)
    {
        var place = $"{context.Database.GetDbConnection().DataSource} {scope}";
        MemoryStore? Found() => Array.Find(On(context), store => store.Index == index && store.Scope == place);
        var found = Found();
        if (creates)
        {
            lock (Adding)
            {
                ForgetUnused(but: found);
                found = Found() ?? Add(index, context, place);
            }
        }

        found?._used = Stopwatch.GetTimestamp();
        return found;
    }

    /// <summary>A query's snapshot takes the place of the one that it was made from, unless another came first.</summary>
    public void Advance(Snapshot from, Snapshot to) => Interlocked.CompareExchange(ref _current, to, from);

    /// <summary>Queries take in again whatever they had added to the snapshot before this one.</summary>
    public void Replace(Snapshot snapshot) => Volatile.Write(ref _current, snapshot);

    public void Drop(IndexProblem absence)
    {
        Absence = absence;
        Volatile.Write(ref _current, null);
    }

    private static DatabaseKey KeyOf(DbContext context) => DatabaseKey.Of(context, Database.Of(context.Model));

    /// <summary>Where models are not kept, every load has a new one, and nothing can reach the copies before it.</summary>
    private static MemoryStore Add(MemoryIndex index, DbContext context, string place)
    {
        var model = context.GetService<IDbContextOptions>().FindExtension<CoreOptionsExtension>()?.Model
            ?? context.GetService<IModelCacheKeyFactory>().Create(context, designTime: false);
        var added = new MemoryStore(index, place, origin: (model, index.Root.Name, place));
        var surplus = On(context).Where(store => store.Origin.Equals(added.Origin)).OrderByDescending(store => store._used).Skip(MostTwins - 1);
        All[KeyOf(context)] = [.. On(context).Except(surplus), added];
        return added;
    }

    private static void ForgetUnused(MemoryStore? but)
    {
        bool IsUsed(MemoryStore store) => store == but || store.Keeping.CurrentCount == 0
            || Stopwatch.GetElapsedTime(store._used) is var unused && (unused < LongestUnused || unused < store.Index.MaxAge);
        foreach (var (key, stores) in All.Where(each => !Array.TrueForAll(each.Value, IsUsed)))
        {
            _ = (All[key] = Array.FindAll(stores, IsUsed)) is [] && All.TryRemove(key, out _);
        }
    }
}
