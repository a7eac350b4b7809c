using System.Data.Common;
using System.Diagnostics;
using System.IO.Pipes;
using System.Text.Json;
using Diversify.Linq.Tests.TextIndexing;

namespace Diversify.Linq.Tests.Operating;

/// <summary>What one release of the application is asked to do: search for a text, or without one refresh its index.</summary>
internal sealed record Request(Store Store, string Address, Release Release, string? Text)
{
    public EvolvingContext Open() => Releases.Open(
        Store, Release switch { Release.Old => Releases.Old, Release.New => Releases.New, _ => Releases.InMemory }, Address, retries: true);
}

internal enum Release
{
    Old,
    New,
    InMemory,
}

/// <param name="Wrong">How the answer differs from a list's, or an error that names nothing; null if all is well.</param>
/// <param name="Way">By either index, streamed, refused by name, or refreshed.</param>
internal sealed record Reply(string? Wrong, string Way);

/// <summary>One process of an application, with caches of its own: this one, or a child.</summary>
internal sealed class Application : IDisposable
{
    public const string PipeVariable = "DIVERSIFY_TEST_PIPE";

    private readonly NamedPipeServerStream _pipe;
    private readonly Process _child;
    private readonly Lazy<(StreamReader Replies, StreamWriter Requests)> _talk;

    /// <summary>Starts a test as a child, which is to call <see cref="ServeAsync"/>.</summary>
    public Application(string method)
    {
        var name = $"d{Guid.NewGuid():N}";
        _pipe = new(name, PipeDirection.InOut, 1, PipeTransmissionMode.Byte, PipeOptions.Asynchronous);
        _child = Process.Start(new ProcessStartInfo("dotnet", [typeof(Note).Assembly.Location, "-method", method])
        {
            Environment = { [PipeVariable] = name },
            RedirectStandardOutput = true,
        })!;
        _talk = new(() =>
        {
            _pipe.WaitForConnectionAsync().WaitAsync(TimeSpan.FromMinutes(2)).GetAwaiter().GetResult();
            return (new(_pipe), new(_pipe) { AutoFlush = true });
        });
    }

    public static async Task ServeAsync(string pipeName)
    {
        await using var pipe = new NamedPipeClientStream(pipeName);
        await pipe.ConnectAsync();
        var (requests, replies) = (new StreamReader(pipe), new StreamWriter(pipe) { AutoFlush = true });
        while (await requests.ReadLineAsync() is { } line)
        {
            await replies.WriteLineAsync(JsonSerializer.Serialize(await HereAsync(JsonSerializer.Deserialize<Request>(line)!)));
        }
    }

    public static async Task<Reply> HereAsync(Request request)
    {
        await using var db = request.Open();
        try
        {
            if (request.Text is not null)
            {
                return await SearchAsync(db, request.Release == Release.New, request.Text);
            }

            await db.Database.EnsureSearchIndexesAsync();
            var status = (await db.Database.GetSearchIndexStatusAsync())[0];
            return new(status.Problem, "refreshed");
        }
        catch (Exception error)
        {
            return new(IsNamed(error) ? null : error.ToString(), "refused");
        }
    }

    /// <summary>The index is missing, or the release needs a column that is not there, as its plain queries do.</summary>
    public static bool IsNamed(Exception error) => error is InvalidOperationException or DbException
        && System.Text.RegularExpressions.Regex.IsMatch(error.Message, @"is not in the database\.|no such column: n\.Body|column n\.Body does not");

    public static async Task<Reply> SearchAsync(DbContext db, bool isNewRelease, string text)
    {
        var (fields, notes) = (isNewRelease ? Note.Fields : Releases.NameOnly, db.Set<Note>().AsNoTracking());
        var report = await notes.Search(text, fields).Take(8).ExplainAsync();
        var count = await notes.Search(text, fields).CountAsync();
        var all = (await notes.OrderBy(n => n.Number).ToListAsync()).AsQueryable().Search(text, fields).ToList();

        static string Of(IEnumerable<Scored<Note>> rows, int count) =>
            $"{count}: {string.Join(' ', rows.Select(row => $"{row.Item.Number}={row.Score:F10}"))}";
        var (found, expected) = (Of(report.Rows, count), Of(all.Take(8), all.Count));
        var way = report.UsedMemoryIndex ? "in memory" : report.IndexAdvice is null ? "indexed" : "streamed";
        return new(found == expected ? null : $"'{text}' gave {found}, not {expected}", way);
    }

    public async Task<Reply> AskAsync(Request request)
    {
        await _talk.Value.Requests.WriteLineAsync(JsonSerializer.Serialize(request));
        return JsonSerializer.Deserialize<Reply>((await _talk.Value.Replies.ReadLineAsync())!)!;
    }

    public void Dispose()
    {
        _pipe.Dispose();
        _child.Kill();
        _child.Dispose();
    }
}
