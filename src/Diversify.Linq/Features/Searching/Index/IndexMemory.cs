using System.Collections.Concurrent;
using System.Diagnostics;

namespace Diversify.Linq.Searching;

/// <summary>What a process keeps of one text index. Each search checks it against the state that it sees.</summary>
internal sealed class IndexMemory
{
    private const long MostBytes = 256 << 20;
    private const int MostIndexes = 1_024;

    // The query that is loading may be waiting for a lock of this one's transaction.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);
    private static readonly ConcurrentDictionary<(DatabaseKey, TextIndex, long Build), IndexMemory> All = new();

    private volatile StoredWords[] _words = [];
    private volatile Backlog? _backlog;
    private volatile Task? _loading;
    private long _usedAt;

    private long Bytes => (_words.FirstOrDefault()?.Bytes ?? 0) + (_backlog?.Bytes ?? 0);

    public static IndexMemory For(DatabaseKey database, TextIndex index, IndexState state)
    {
        var memory = All.GetOrAdd((database, index, state.Build), _ => new());
        memory._usedAt = Stopwatch.GetTimestamp();
        return memory;
    }

    public async ValueTask<StoredWords> WordsAsync(IndexState state, TextStore store, DirectSql sql, QueryRun run)
    {
        if (WordsAt(state) is null && _loading is { IsCompleted: false } loading)
        {
            var wait = Task.WhenAny(loading, Task.Delay(LongestWait, run.CancellationToken));
            _ = run.IsAsync ? await wait.ConfigureAwait(false) : wait.GetAwaiter().GetResult();
        }

        if (WordsAt(state) is { } current)
        {
            return current;
        }

        var loaded = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _loading = loaded.Task;
        try
        {
            var earlier = Array.Find(_words, words => state.Follows(words.Generation));
            var read = await StoredWords.ReadAsync(state, earlier, store, sql).ConfigureAwait(false);

            // The one before stays for transactions that began before the refresh.
            _words = read.IsOvertaken ? _words : [read, .. _words.Take(1)];
            Trim();
            return read;
        }
        finally
        {
            loaded.SetResult();
        }
    }

    /// <summary>Null unless both parts are at hand for this state.</summary>
    public (StoredWords Words, Backlog Backlog)? Current(IndexState state) =>
        WordsAt(state) is { } words && BacklogFor(state) is { State: var then } backlog
        && (then.Generation, then.Pending, then.Marks) == (state.Generation, state.Pending, state.Marks)
            ? (words, backlog)
            : null;

    public ValueTask<Backlog> BacklogAsync(IndexState state, ChangeReader reader, int fields) =>
        Backlog.ReadAsync(state, BacklogFor(state), reader, fields);

    public void Keep(Backlog backlog) => _backlog = IsShared(backlog.State) ? backlog : _backlog;

    /// <summary>Under row-level security, each user sees other pending rows.</summary>
    private static bool IsShared(IndexState state) => !state.HidesRows || state.Pending == 0;

    private Backlog? BacklogFor(IndexState state) => IsShared(state) ? _backlog : null;

    private StoredWords? WordsAt(IndexState state) =>
        Array.Find(_words, words => words.Generation == state.Generation);

    /// <summary>Forgets the least recently used, and never the last.</summary>
    private static void Trim()
    {
        var (count, bytes) = (0, 0L);
        foreach (var (key, memory) in All.ToArray().OrderByDescending(entry => entry.Value._usedAt))
        {
            bytes += memory.Bytes;
            if (++count > 1 && (count > MostIndexes || bytes > MostBytes))
            {
                All.TryRemove(key, out _);
            }
        }
    }
}
