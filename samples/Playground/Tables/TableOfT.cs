using Microsoft.Data.Sqlite;
using Playground.Queries;

namespace Playground.Tables;

/// <summary>The part of a table that knows its row class, which exists only at run time.</summary>
internal sealed class Table<T> : Table
    where T : NumberedRow, new()
{
    private readonly Lazy<Task> _textIndex;

    public Table(string path, Column[] columns, int rowCount)
        : base(typeof(T), path, columns, rowCount)
    {
        _textIndex = new(() => IndexAsync(inMemory: false));
        var stride = Stride;
        using var db = Open(new SqlRecorder());
        Plotted = db.Set<T>().Where(row => (row.RowNumber - 1) % stride == 0).OrderBy(row => row.RowNumber).ToList();
    }

    public override IReadOnlyList<T> Plotted { get; }

    public override async Task<object> AnswerAsync(IQuestion question, CancellationToken cancellation)
    {
        var recorder = new SqlRecorder();
        await using var db = Open(recorder, inMemory: question.InMemory);
        return await question.AnswerAsync(new Search<T>(this, db.Set<T>(), recorder, cancellation));
    }

    /// <summary>An index waits for the first search, so that other views never wait for it. One in memory is dropped when long unused.</summary>
    public Task EnsureIndexAsync(bool inMemory) => inMemory ? IndexAsync(inMemory) : _textIndex.Value;

    // It outlives its request, which the next keystroke cancels.
    private Task IndexAsync(bool inMemory) => Task.Run(async () =>
    {
        await using var db = Open(recorder: null, inMemory ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWrite, inMemory);
        await db.Database.EnsureSearchIndexesAsync();
    });

    private DbContext Open(SqlRecorder? recorder, SqliteOpenMode mode = SqliteOpenMode.ReadOnly, bool inMemory = false)
    {
        var connection = new SqliteConnectionStringBuilder { DataSource = Path, Mode = mode, Pooling = false };
        var options = new DbContextOptionsBuilder().UseSqlite(connection.ToString()).UseDiversify()
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
            .AddInterceptors(recorder is null ? [] : [recorder]);
        return inMemory ? new MemoryContext<T>(options.Options, Columns) : new TableContext<T>(options.Options, Columns);
    }
}
