using System.Diagnostics;

namespace Diversify.Linq.Planning;

/// <summary>An entity that <c>SaveChanges</c> wrote.</summary>
/// <param name="Type">The name of its hierarchy, which contexts of different types share.</param>
/// <param name="Values">Its keys and foreign keys by name: now, and as they were read.</param>
/// <param name="Modified">The properties that changed; null if any may have.</param>
internal sealed record SavedRow(string Type, Dictionary<string, object?>[] Values, string[]? Modified);

/// <summary>One link in the chain of a store's saves. A snapshot holds the last that it has taken in, and so keeps the later ones alive.</summary>
internal sealed class SaveMark(List<SavedRow> rows, long total)
{
    private volatile SaveMark? _next;

    public List<SavedRow> Rows => rows;

    /// <summary>The rows of all links up to this one.</summary>
    public long Total => total;

    public SaveMark? Next { get => _next; set => _next = value; }
}

/// <summary>What this process has saved to the tables of one store.</summary>
internal sealed class SavedRows(MemoryStore store)
{
    // More would take more memory than they save time.
    private const int MostKept = 250_000;

    private readonly Lock _lock = new();
    private readonly List<(List<SavedRow> Rows, Func<bool> HasEnded, long Saved)> _inTransactions = [];
    private SaveMark _last = new([], 0);

    /// <summary>The end of the chain, with the saves of every transaction that has ended.</summary>
    public SaveMark Last
    {
        get
        {
            lock (_lock)
            {
                // One that never ends is left to a later load.
                _inTransactions.RemoveAll(
                    save => (save.HasEnded() || Stopwatch.GetElapsedTime(save.Saved) > store.Index.MaxAge) && Append(save.Rows));
                return _last;
            }
        }
    }

    /// <param name="rows">The rows.</param>
    /// <param name="hasEnded">Whether their transaction has. Any thread may ask.</param>
    public void Add(List<SavedRow> rows, Func<bool> hasEnded)
    {
        lock (_lock)
        {
            _inTransactions.Add((rows, hasEnded, Stopwatch.GetTimestamp()));
            if (Last.Total - (store.Current?.Mark as SaveMark)?.Total > MostKept)
            {
                store.Drop(Follower.Behind);
            }
        }
    }

    private bool Append(List<SavedRow> rows)
    {
        _last = _last.Next = new(rows, _last.Total + rows.Count);
        return true;
    }
}
