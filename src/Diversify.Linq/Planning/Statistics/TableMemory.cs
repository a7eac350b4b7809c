using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>
/// Keeps the facts of one table of one database current. Queries do that as they pass, one at a time, and no other
/// waits. A sample is paid for out of what the table's queries would have cost without it.
/// </summary>
internal sealed class TableMemory(StoredTable table, Database database)
{
    private const int SmallestSample = 256;
    private const int RowsForEachSampled = 32;
    private const int RowsAfterUnknownCost = 1_024;
    private const double ShareOfPlainCost = 0.5;
    private const int CheckTimesBetweenChecks = 50;
    private static readonly TimeSpan BetweenChecks = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan BetweenRedraws = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan BetweenRetries = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LifeOfSample = TimeSpan.FromMinutes(10);

    private TablePulse? _measured;
    private TablePulse? _latest;
    private TimeSpan _untilCheck;
    private TimeSpan _checkTime;
    private long _checkedAt;
    private long _listedAt;
    private long _drawnAt;
    private double _credit;
    private bool _isSampleStale;
    private int _isBusy;

    public TableFacts Facts { get; set; } = TableFacts.Unknown;

    private Catalogue Catalogue => database.Catalogue!;

    private int FullSize =>
        (int)Math.Clamp((Facts.Rows ?? 0) / RowsForEachSampled, SmallestSample, TableSample.MostRows);

    /// <summary>Sets the time until the table is next looked at.</summary>
    public void CheckAfter(TimeSpan delay, bool listsIndexes = false) =>
    (_checkedAt, _untilCheck, _listedAt) = (Stopwatch.GetTimestamp(), delay, listsIndexes ? 0 : _listedAt);

    /// <summary>Notes that the table lacks rows which the sample has.</summary>
    public void MarkStale() => _isSampleStale |= Stopwatch.GetElapsedTime(_drawnAt) > BetweenRedraws;

    /// <summary>Looks for a change of size or of indexes, if it is time to.</summary>
    public ValueTask CheckAsync(DbContext context, QueryRun run) => Stopwatch.GetElapsedTime(_checkedAt) < _untilCheck
        ? default
        : AloneAsync(context, run, async sql =>
        {
            var started = Stopwatch.GetTimestamp();
            var (before, pulse) = (_latest, _latest = await Catalogue.PulseAsync(sql, table).ConfigureAwait(false));

            // One slow check is a hiccup. Two are a distant or busy server, which is then asked less often.
            var took = Stopwatch.GetElapsedTime(started);
            var pause = CheckTimesBetweenChecks * (took < _checkTime ? took : _checkTime);
            _checkTime = took;
            CheckAfter(pulse is null ? BetweenRetries : pause > BetweenChecks ? pause : BetweenChecks);
            await MeasureAsync(sql, pulse).ConfigureAwait(false);
            var isListOld = _listedAt == 0 || Stopwatch.GetElapsedTime(_listedAt) > BetweenRetries;
            if (pulse?.Version is { } version ? version != before?.Version : isListOld)
            {
                _listedAt = Stopwatch.GetTimestamp();
                var indexes = await Catalogue.IndexesAsync(sql, table).ConfigureAwait(false);

                // The indexes of a view or of a foreign table are elsewhere, and only the model tells of them.
                Facts = Facts with { Indexes = pulse is null && indexes is [] ? null : indexes };
            }
        });

    public bool WantsSample(IEnumerable<string> columns) => Facts is { CanSample: true, Rows: not null, IsSmall: false }
        && (Facts.Sample is not { } sample || _isSampleStale || sample.Count < FullSize / 2
            || Stopwatch.GetElapsedTime(_drawnAt) > LifeOfSample
            || !columns.Take(TableSample.MostColumns).All(sample.Columns.ContainsKey));

    /// <summary>Draws a sample, if the queries so far have paid for one that is an improvement.</summary>
    /// <param name="context">The query's context.</param>
    /// <param name="run">Its run.</param>
    /// <param name="columns">What to sample, the most wanted first.</param>
    /// <param name="plainCost">What this query costs without a sample; null if that may be very little.</param>
    public async ValueTask DrawAsync(
        DbContext context, QueryRun run, IEnumerable<(string Name, IProperty Property)> columns, double? plainCost)
    {
        _credit += (plainCost ?? 0) * ShareOfPlainCost / database.Costs.Draw;
        var size = (int)Math.Clamp(_credit, plainCost is null ? 0 : SmallestSample, FullSize);
        if (size < Math.Clamp(4 * (Facts.Sample?.Count ?? 0), SmallestSample, FullSize))
        {
            _credit += plainCost is null ? RowsAfterUnknownCost : 0;
            return;
        }

        await AloneAsync(context, run, async sql =>
        {
            (_credit, _isSampleStale, _drawnAt) = (0, false, Stopwatch.GetTimestamp());
            Facts = await SampledAsync(sql, size, [.. columns.Take(TableSample.MostColumns)]).ConfigureAwait(false);
            StatisticsStore.Tables.Trim();
        }).ConfigureAwait(false);
    }

    private static bool Differ(double now, double then, double ratio) =>
        Math.Max(now, then) > ratio * Math.Min(now, then);

    private async ValueTask MeasureAsync(DirectSql sql, TablePulse? pulse)
    {
        if (pulse is null)
        {
            (_measured, Facts) = (null, new() { Indexes = Facts.Indexes });
        }
        else if (_measured is null || Differ(pulse.Extent, _measured.Extent, 1.2)
            || Differ(pulse.Filling, _measured.Filling, 1.5))
        {
            var rows = await Catalogue.RowsAsync(sql, table, pulse).ConfigureAwait(false);
            var facts = Facts with { Rows = rows, CanSample = rows is not null };
            var isSampleUseless = facts.IsSmall || Differ(rows ?? 0, Facts.Rows ?? 0, 4);
            (_measured, _isSampleStale, Facts) = (pulse, true, isSampleUseless ? facts with { Sample = null } : facts);
        }
    }

    private async ValueTask<TableFacts> SampledAsync(
        DirectSql sql, int size, List<(string Name, IProperty Property)> columns)
    {
        var names = string.Join(", ", columns.Select(column => sql.Name(column.Name)));
        var statement = Catalogue.Sampling(sql, table, _latest!, Math.Min(1, size / Facts.Rows!.Value), names);
        var facts = statement is null ? null : await sql.TryAsync<TableFacts>(async () =>
        {
            var (sample, returned) = await TableSample.ReadAsync(sql, statement.Sql, columns).ConfigureAwait(false);
            return Facts with { Sample = sample, Rows = returned / statement.Share };
        }).ConfigureAwait(false);

        // A refusal may pass, as that of a lock does, so the table is measured afresh later.
        if (statement is not null && facts is null)
        {
            _measured = null;
            CheckAfter(BetweenRetries);
        }

        // Too few rows came back to go by: the connection may see only some, as under row-level security.
        return facts?.Sample!.Count >= size / 8 ? facts : Facts with { Sample = null, CanSample = false };
    }

    private async ValueTask AloneAsync(DbContext context, QueryRun run, Func<DirectSql, ValueTask> work)
    {
        var sql = run.SqlOf(context);
        if (await sql.IsInTransactionAsync().ConfigureAwait(false) || Interlocked.Exchange(ref _isBusy, 1) == 1)
        {
            return;
        }

        try
        {
            await work(sql).ConfigureAwait(false);
        }
        finally
        {
            Volatile.Write(ref _isBusy, 0);
        }
    }
}
