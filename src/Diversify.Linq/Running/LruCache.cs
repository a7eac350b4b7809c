using System.Collections.Concurrent;
using System.Diagnostics;

namespace Diversify.Linq.Running;

/// <summary>What a process remembers of its databases. Past a limit it forgets the least recently used, but never the last.</summary>
internal sealed class LruCache<TKey, TValue>(int mostCount, long mostBytes, Func<TValue, long> bytesOf)
    where TKey : notnull
{
    private readonly ConcurrentDictionary<TKey, Entry> _entries = new();

    public long Bytes => _entries.Values.Sum(entry => bytesOf(entry.Value));

    public TValue GetOrAdd(TKey key, Func<TValue> create)
    {
        if (!_entries.TryGetValue(key, out var entry))
        {
            entry = _entries.GetOrAdd(key, new Entry(create()));
            Trim();
        }

        entry.UsedAt = Stopwatch.GetTimestamp();
        return entry.Value;
    }

    /// <summary>To be called when a value has grown.</summary>
    public void Trim()
    {
        var (count, bytes) = (0, 0L);
        foreach (var (key, entry) in _entries.ToArray().OrderByDescending(pair => pair.Value.UsedAt))
        {
            bytes += bytesOf(entry.Value);
            if (++count > 1 && (count > mostCount || bytes > mostBytes))
            {
                _entries.TryRemove(key, out _);
            }
        }
    }

    private sealed class Entry(TValue value)
    {
        public TValue Value => value;

        public long UsedAt { get; set; } = Stopwatch.GetTimestamp();
    }
}
