using System.Data;
using System.Data.Common;
using System.Globalization;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Planning;

/// <summary>Follows the change log, so that a query sees every committed write.</summary>
internal sealed class LogFollower(MemoryIndex index, DbContext context, QueryRun run) : Follower(index, context, run)
{
    private static readonly IndexProblem NoLogs = new(
        SearchIndexState.Blocked,
        "needs a change log, which only SQLite and PostgreSQL can have",
        "Give HasMemoryIndex a maxAge, within which it is to see the writes of other processes.");

    private static readonly IndexProblem Missing = new(SearchIndexState.Missing, "has no change log in the database");

    private IndexInspection _found = null!;
    private string? _moment;

    private IndexShape Shape => Index.Log!;

    private IndexCatalogue Catalogue => Database.Of(Context.Model).Indexes!;

    private ChangeLog Log => _found.Store.Log;

    public override async ValueTask<(string? Scope, IndexProblem? Problem)> OpenAsync(bool isForQuery)
    {
        if (Index.Log is null)
        {
            return (null, NoLogs);
        }

        _moment = isForQuery && Catalogue.MomentQuery is { } query ? await Sql.ValueAsync(query).ConfigureAwait(false) as string : null;
        var quiet = MemoryStore.On(Context).Where(store => store.Index == Index).Select(store => store.LastQuiet).FirstOrDefault(IsNow);
        _found = quiet?.Found ?? await Catalogue.InspectAsync(Sql, Shape, isForQuery).ConfigureAwait(false);
        return _found switch
        {
            { HidesRows: true } => (null, IndexProblem.RowLevelSecurity),
            { HasTables: true, CanRead: false } => (null, IndexProblem.Unreadable(Shape)),
            { HasTables: true, IsWatched: true } => (Log.Place.Schema ?? "", null),
            _ => (null, await IndexProblem.ObstacleAsync(Catalogue, Shape, Sql).ConfigureAwait(false)
                ?? (_found.HasTables ? IndexProblem.Stale : Missing)),
        };
    }

    /// <summary>Makes the log and its triggers anew, unless another process just has. That tells every reader to load again.</summary>
    public async ValueTask RepairAsync() => await Catalogue.Maintenance.ChangeAsync(Sql, Log.Table, async () =>
        (await OpenAsync(isForQuery: false).ConfigureAwait(false)).Problem is not null
        && await Maintenance.RunAsync(Sql, Catalogue.Script(Shape, Log.Place, creates: true)).ConfigureAwait(false)).ConfigureAwait(false);

    /// <summary>Removes old entries. A user who may only read leaves that to others.</summary>
    public async ValueTask TrimAsync(Snapshot snapshot)
    {
        try
        {
            while (await Catalogue.Maintenance.ChangeAsync(Sql, Log.Table, () => Log.TrimAsync(Sql, ((LogMark)snapshot.Mark).Position.Anchor))
                .ConfigureAwait(false))
            {
            }
        }
        catch (DbException) when (Sql.Connection.State == ConnectionState.Open)
        {
        }
    }

    public override async ValueTask<object> MarkAsync(MemoryStore store)
    {
        var head = (await ReadHeadAsync(mark: null).ConfigureAwait(false))!;
        if (head.Position.Anchor.Mark is "")
        {
            await Catalogue.Maintenance.ChangeAsync(Sql, Log.Table, [Log.AppendStart]).ConfigureAwait(false);
            head = (await ReadHeadAsync(mark: null).ConfigureAwait(false))!;
        }

        return new LogMark(head.Position, head, _found.Stamp);
    }

    public override async ValueTask<object> AfterReadingAsync(object mark) =>
        (LogMark)mark with { Seen = (await ReadHeadAsync(mark: null).ConfigureAwait(false))! };

    public override async ValueTask<Changes> ChangesAsync(MemoryStore store, Snapshot snapshot, int limit)
    {
        var mark = (LogMark)snapshot.Mark;
        if (store.LastQuiet is { } quiet && IsNow(quiet) && ReferenceEquals(quiet.Mark, mark))
        {
            return new([], mark);
        }

        if (mark.Stamp != _found.Stamp || await ReadHeadAsync(mark).ConfigureAwait(false) is not { } head
            || head.Server != mark.Seen.Server || !head.IsAtOrAfter(mark.Seen))
        {
            return Changes.Unknown(IndexProblem.Stale);
        }

        var (from, isAnchorSame) = (mark.Position, head.Position.Anchor == mark.Position.Anchor);
        if (isAnchorSame && (head.EndsAtAnchor || (await Log.CountAsync(Sql, from, head, limit: 1).ConfigureAwait(false)).Entries == 0))
        {
            store.LastQuiet = _moment is null ? null : new(_moment, _found, mark);
            return new([], mark);
        }

        var keys = new KeyCodec(Index.Root.FindPrimaryKey()!, Shape.HasIntegerKey);
        var entries = await Log.ReadAsync(Sql, from, head, limit + 1, keys.ReadLogged).ConfigureAwait(false);
        var owners = entries.Count <= limit && entries.Exists(entry => entry.IsOfRelatedRow)
            ? await Log.OwnersAsync(Sql, from, head, entries[^1].Id, limit + 1, keys.ReadLogged).ConfigureAwait(false)
            : [];

        // A restore or a clean-up between two statements would hide entries.
        return entries.Exists(entry => entry.Key is null) || !await Log.HoldsAsync(Sql, from.Anchor).ConfigureAwait(false)
                ? Changes.Unknown(IndexProblem.Stale)
            : entries.Count > limit || owners.Count > limit ? Changes.Unknown(Behind)
            : new([.. entries.Concat(owners).Where(entry => !entry.IsOfRelatedRow).Select(entry => entry.Key!)], mark with { Position = head.Position, Seen = head });
    }

    private bool IsNow(Quiet? quiet) => _moment is not null && quiet?.Moment == _moment;

    /// <summary>Null if the log has lost an entry that a mark rests on.</summary>
    private async ValueTask<LogHead?> ReadHeadAsync(LogMark? mark)
    {
        var (started, none) = (System.Diagnostics.Stopwatch.GetTimestamp(), new EntryId(0, ""));
        var (read, seen) = (mark?.Position.Anchor ?? none, mark?.Seen.Position.Anchor ?? none);
        var query = $"SELECT {Log.Holds("@p0", "@p1")}{(seen == read ? "" : $" AND {Log.Holds("@p2", "@p3")}")}, {Log.HeadColumns}";
        var row = (await Sql.ListAsync(query, read.At, read.Mark, seen.At, seen.Mark).ConfigureAwait(false))[0];
        Run.Note("ask the change log", query, rows: 0, started);
        return mark is null || Convert.ToBoolean(row[0], CultureInfo.InvariantCulture) ? Log.HeadOf(row.AsSpan(1)) : null;
    }

    /// <summary>At a moment of the database, its log was sound, and had nothing after a mark.</summary>
    internal sealed record Quiet(string Moment, IndexInspection Found, object Mark);

    /// <param name="Position">It holds every write before this.</param>
    /// <param name="Seen">It holds none after this, so it cannot serve a database that was set back to before it.</param>
    /// <param name="Stamp">That of the log when it was loaded.</param>
    private sealed record LogMark(LogPosition Position, LogHead Seen, string Stamp);
}
