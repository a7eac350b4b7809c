using Microsoft.Data.Sqlite;
using Playground.Queries;

namespace Playground.Tables;

/// <summary>The part of a table that knows its row class, which exists only at run time.</summary>
internal sealed class Table<T> : Table
    where T : NumberedRow, new()
{
    private readonly Lock _lock = new();
    private Task _indexing = Task.FromCanceled(new CancellationToken(canceled: true));

    public Table(string path, Column[] columns, int rowCount)
        : base(typeof(T), path, columns, rowCount)
    {
        var stride = Stride;
        using var db = Open(new SqlRecorder());
        Plotted = db.Set<T>().Where(row => (row.RowNumber - 1) % stride == 0).OrderBy(row => row.RowNumber).ToList();
    }

    public override IReadOnlyList<T> Plotted { get; }

    public override async Task<object> AnswerAsync(IQuestion question, CancellationToken cancellation)
    {
        var recorder = new SqlRecorder();
        await using var db = Open(recorder);
        return await question.AnswerAsync(new Search<T>(this, db.Set<T>(), recorder, cancellation));
    }

    /// <summary>
    /// Builds the text index for the first search, so that other views never wait for it. If that search is
    /// cancelled, the next goes on from the last batch.
    /// </summary>
    public Task EnsureTextIndexAsync(CancellationToken cancellation)
    {
        lock (_lock)
        {
            return _indexing.IsCompletedSuccessfully ? _indexing : _indexing = IndexAsync(_indexing, cancellation);
        }
    }

    private async Task IndexAsync(Task earlier, CancellationToken cancellation)
    {
        // SQLite's calls block, so this leaves the lock before it makes any.
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        await using var db = Open(recorder: null, SqliteOpenMode.ReadWrite);
        await db.Database.EnsureSearchIndexesAsync(cancellation);
    }

    private TableContext<T> Open(SqlRecorder? recorder, SqliteOpenMode mode = SqliteOpenMode.ReadOnly)
    {
        var connection = new SqliteConnectionStringBuilder { DataSource = Path, Mode = mode, Pooling = false };
        var options = new DbContextOptionsBuilder().UseSqlite(connection.ToString()).UseDiversify()
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
            .AddInterceptors(recorder is null ? [] : [recorder]);
        return new TableContext<T>(options.Options, Columns);
    }
}
