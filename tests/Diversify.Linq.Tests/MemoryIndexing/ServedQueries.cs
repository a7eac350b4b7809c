using System.Diagnostics.Metrics;

namespace Diversify.Linq.Tests.MemoryIndexing;

/// <summary>Counts, by the meter, the queries of one test and those that a memory index served.</summary>
internal sealed class ServedQueries : IDisposable
{
    private static readonly AsyncLocal<ServedQueries> Current = new();

    private readonly MeterListener _listener = new();
    private int _served;
    private int _all;

    public ServedQueries()
    {
        Current.Value = this;
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Name == "diversify.queries")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<long>((_, _, tags, _) =>
        {
            Interlocked.Add(ref _all, Current.Value == this ? 1 : 0);
            Interlocked.Add(ref _served, Current.Value == this && tags[1].Value is "memory" ? 1 : 0);
        });
        _listener.Start();
    }

    public double Share => (double)_served / _all;

    /// <summary>Runs some queries, and fails unless the index served them all.</summary>
    public static async Task<TResult> AllAsync<TResult>(Func<Task<TResult>> queries)
    {
        using var served = new ServedQueries();
        var result = await queries();
        Assert.True(served.Share == 1, $"{served}");
        return result;
    }

    public static async Task<TResult> NoneAsync<TResult>(Func<Task<TResult>> queries)
    {
        using var served = new ServedQueries();
        var result = await queries();
        Assert.True(served.Share == 0, $"{served}");
        return result;
    }

    public void Dispose() => _listener.Dispose();

    public override string ToString() => $"The memory index served {_served} of {_all} queries.";
}
