using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Diversify.Linq.Running;

/// <summary>The instruments of the meter <c>Diversify.Linq</c>. No tag holds a value of the application's.</summary>
internal static class Metrics
{
    private static readonly Meter Meter = new("Diversify.Linq");

    private static readonly Counter<long> Queries =
        Meter.CreateCounter<long>("diversify.queries", "{query}", "Queries that have ended.");

    private static readonly Counter<long> Statements =
        Meter.CreateCounter<long>("diversify.statements", "{statement}", "Statements that those queries sent.");

    private static readonly Histogram<double> Duration = Meter.CreateHistogram(
        "diversify.query.duration",
        "s",
        "The time that a query took.",
        advice: new InstrumentAdvice<double>
        {
            HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10],
        });

    private static readonly Gauge<long> RowsBehind = Meter.CreateGauge<long>(
        "diversify.index.rows_behind", "{row}", "The logged writes that an index has not taken in.");

    private static readonly Gauge<long> Bytes =
        Meter.CreateGauge<long>("diversify.index.bytes", "By", "About how much of this process's memory an index takes.");

    /// <param name="plan">The query's operators.</param>
    /// <param name="index">The kind of index that served it; null if none did.</param>
    /// <param name="statements">How many it sent.</param>
    /// <param name="started">The timestamp of its start.</param>
    public static void RecordQuery(string plan, string? index, int statements, long started)
    {
        var tags = new TagList { { "diversify.plan", plan }, { "diversify.index", index ?? "none" } };
        Queries.Add(1, tags);
        Statements.Add(statements, tags);
        Duration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, tags);
    }

    public static void RecordBytes(string table, string index, long bytes) =>
        Bytes.Record(bytes, new("diversify.table", table), new("diversify.index", index));

    public static void RecordRowsBehind(string table, string index, long rows) =>
        RowsBehind.Record(rows, new("diversify.table", table), new("diversify.index", index));
}
