using System.Diagnostics.Metrics;
using Diversify.Linq.Tests.TextIndexing;

namespace Diversify.Linq.Tests.Operating;

public class HealthTests
{
    [Theory, ClassData(typeof(IndexingStores))]
    public async Task The_status_tells_how_far_behind_and_how_large_an_index_is(Store store)
    {
        using var notes = new Notebook(store);
        var unread = notes.Status;
        await notes.EnsureAsync();
        notes.Write();
        var written = notes.Status;
        notes.Run($"DELETE FROM {notes.State}");
        var stale = notes.Status;

        Assert.Equal(("Notes", SearchIndexKind.Text, true, null), (written.Table, written.Kind, written.IsServing, written.Problem));
        Assert.Equal([Note.Enough, 3, null], new[] { unread, written, stale }.Select(status => status.RowsBehind));
        Assert.InRange(written.Bytes!.Value, unread.Bytes!.Value + (20 * Note.Enough), 2_000 * Note.Enough);
        Assert.Equal((SearchIndexState.Stale, false), (stale.State, stale.IsServing));
        Assert.Contains("EnsureSearchIndexesAsync", stale.Problem, StringComparison.Ordinal);
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task Old_entries_are_trimmed_once_the_index_has_them(Store store)
    {
        using var notes = await Notebook.BuiltAsync(store);
        notes.Write();
        await notes.EnsureAsync();
        var kept = notes.Run($"SELECT count(*) FROM {notes.Log}");

        // A build logs every row as already old.
        notes.Run($"DELETE FROM {notes.State}");
        await notes.EnsureAsync();

        Assert.Equal(Note.Enough + 4L, kept);
        Assert.InRange((long)notes.Run($"SELECT count(*) FROM {notes.Log}")!, 1, store == Store.Sqlite ? 1 : Note.Enough + 1);
        notes.Run("""UPDATE "Notes" SET "Name" = 'fresh' WHERE "Number" = 9""");
        await notes.AssertKeepsUpAsync();
    }

    [Fact]
    public async Task The_meter_counts_queries_their_statements_and_the_index_that_served()
    {
        using var notes = await Notebook.BuiltAsync(Store.Sqlite);
        notes.Write();
        var (isOurs, seen) = (new AsyncLocal<bool> { Value = true }, new List<(string Name, double Value, string Tags)>());
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
            (instrument.Meter.Name == "Diversify.Linq" ? listener : null)?.EnableMeasurementEvents(instrument);
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.Start();

        await ConcurrencyTests.FoundAsync(notes.Db, "fresh");
        Planning.KnownFacts.Of<Note>(notes.Db).CheckAfter(TimeSpan.FromDays(1));
        await notes.Db.Notes.Where(n => n.Number < 9).RankBy(n => n.Number).Take(3).ToListAsync();
        await notes.EnsureAsync();

        Assert.Equal([(1, "Search > Take text"), (1, "RankBy > Take none")], Of("diversify.queries"));
        Assert.All(Of("diversify.query.duration"), time => Assert.True(time.Value > 0));
        Assert.Equal([true, false], Of("diversify.statements").Select(sent => sent.Value > 1));
        Assert.Equal([(3, "Notes text"), (0, "Notes text")], Of("diversify.index.rows_behind"));

        List<(double Value, string Tags)> Of(string name) => [.. seen.Where(each => each.Name == name).Select(each => (each.Value, each.Tags))];

        void Note(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags)
        {
            if (isOurs.Value)
            {
                seen.Add((instrument.Name, value, string.Join(' ', tags.ToArray().Select(tag => tag.Value))));
            }
        }
    }
}
