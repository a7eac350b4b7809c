using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Searching;

/// <summary>What a process keeps of one build of a text index. Each search checks it against the state that it sees.</summary>
internal sealed class IndexMemory
{
    // The earlier ones serve transactions that began before the last write, and share most of their segments.
    private const int BacklogsKept = 4;

    private static readonly LruCache<(DatabaseKey, TextIndex, long Build, string Server), IndexMemory> All =
        new(mostCount: 1_024, mostBytes: 256 << 20, memory => memory.Bytes);

    private volatile StoredWords[] _words = [];
    private volatile Backlog[] _backlogs = [];

    /// <summary>Held by the one search that loads, so that many at once take no more memory than one.</summary>
    public SemaphoreSlim Loading { get; } = new(1);

    /// <summary>What a load ran into at some generation. Another would run into it again.</summary>
    public (long Generation, IndexProblem Problem)? Refusal { get; set; }

    private long Bytes => (_words.FirstOrDefault()?.Bytes ?? 0) + (_backlogs.FirstOrDefault()?.Bytes ?? 0);

    public static IndexMemory For(DbContext context, TextIndex index, IndexState state) =>
        All.GetOrAdd((DatabaseKey.Of(context, Database.Of(context.Model)), index, state.Build, state.Head.Server), () => new());

    public StoredWords? WordsAt(IndexState state) => Array.Find(_words, words => words.Generation == state.Generation);

    public StoredWords? WordsBefore(IndexState state) => Array.Find(_words, words => state.Follows(words.Generation));

    /// <summary>Those that hold nothing newer than the state's head, the newest first.</summary>
    public IEnumerable<Backlog> BacklogsFor(IndexState state) =>
        _backlogs.Where(backlog => backlog.Generation == state.Generation && (backlog.Seen is null || state.Head.IsAtOrAfter(backlog.Seen)));

    // The one before stays for transactions that began before the refresh.
    public void Keep(StoredWords words)
    {
        _words = [words, .. _words.Take(1)];
        All.Trim();
    }

    /// <summary>Keeps a backlog as the newest, or in place of the one that it was made from by reading nothing.</summary>
    public void Keep(Backlog backlog, Backlog? inPlaceOf = null)
    {
        var kept = _backlogs;
        var others = kept.Where(other => other.Generation == backlog.Generation).Take(BacklogsKept - 1);
        Backlog[] now = Array.Exists(kept, other => ReferenceEquals(other, inPlaceOf))
            ? Array.ConvertAll(kept, other => ReferenceEquals(other, inPlaceOf) ? backlog : other)
            : [backlog, .. others];
        Interlocked.CompareExchange(ref _backlogs, now, inPlaceOf is null ? _backlogs : kept);
        if (inPlaceOf is null)
        {
            All.Trim();
        }
    }
}
