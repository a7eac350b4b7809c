using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.Extensions.Logging;

namespace Diversify.Linq.Searching;

/// <summary>Opens a search on its text index if that can serve, and otherwise streams and says why.</summary>
internal static partial class Matchers
{
    private const string Streams = "This search streams its fields from the whole table";
    private const int MostTries = 8;

    public static async ValueTask<TextMatcher> OpenAsync(SearchedRows rows, QueryRun run)
    {
        var (index, fields, advice) = IndexFor(rows);
        if (index is not null)
        {
            var context = rows.Source.Schema.Context!;
            var (view, problem) = await ViewAsync(index, context, run).ConfigureAwait(false);
            if (view is not null)
            {
                var indexed = new IndexedMatcher(rows, view with { Fields = fields }, run);
                await indexed.OpenAsync().ConfigureAwait(false);
                return indexed;
            }

            advice = $"{Streams}, because the text index of {index.Table} {problem}. Call EnsureSearchIndexesAsync.";
            Warn(context, advice);
        }

        var streamed = new StreamedMatcher(rows) { Advice = advice };
        await streamed.OpenAsync(run).ConfigureAwait(false);
        return streamed;
    }

    [LoggerMessage(EventId = 1, EventName = "TextIndexNotUsed", Level = LogLevel.Warning, Message = "{Advice}")]
    private static partial void Warn(ILogger logger, string advice);

    /// <summary>EF keeps what <c>LogTo</c> names apart from the logger factory.</summary>
    private static void Warn(DbContext context, string advice)
    {
        Warn(context.GetService<ILoggerFactory>().CreateLogger("Diversify.Linq"), advice);
        var (simple, id) = (context.GetService<IDbContextLogger>(), new EventId(1, "Diversify.Linq.TextIndexNotUsed"));
        if (simple.ShouldLog(id, LogLevel.Warning))
        {
            var definition = new EventDefinition(
                context.GetService<ILoggingOptions>(), id, LogLevel.Warning, "TextIndexNotUsed", _ => (_, _) => { });
            simple.Log(new EventData(definition, (_, _) => advice));
        }
    }

    /// <summary>The index, and the place in it of each searched field; or why there is none.</summary>
    private static (TextIndex? Index, int[] Fields, string? Advice) IndexFor(SearchedRows rows)
    {
        var source = rows.Source;
        if (!source.Schema.Database.HasTextIndexes)
        {
            return (null, [], source.IsList ? null : $"{Streams}. Only SQLite and PostgreSQL have text indexes.");
        }

        if (source.EntityType is not { } entity || !source.Identity.IsUnique || !Population.KeepsRows(source.Query))
        {
            return (null, [],
                $"{Streams}. A text index serves only entities of a table: project and join after Search.");
        }

        var index = TextIndex.AllIn(entity.Model).Find(index => index.Root == entity.GetRootType());
        List<string?> paths =
            [.. rows.Query.Settings.Fields.Select(field => IndexedField.PathOf(field.Selector.Expression.Body))];
        List<IndexedField> indexed = [.. index?.Fields ?? []];
        int[] fields = [.. paths.Select(
            path => indexed.FindIndex(field => field.Path == path && field.Owner.IsAssignableFrom(entity)))];
        if (!fields.Contains(-1))
        {
            return (index, fields, null);
        }

        var members = string.Join(", ", paths.Select(path => $"x.{path}"));
        var isIndexable = paths.TrueForAll(path => path is not null && IndexedField.Find(entity, path) is not null);
        return (null, [], isIndexable
            ? $"{Streams}. On {entity.ShortName()}, add HasTextIndex(x => new {{ {members} }})."
            : $"{Streams}. A text index serves only fields that are columns of the entity: "
                + "store the computed text in one.");
    }

    private static async ValueTask<(IndexView? View, string? Problem)> ViewAsync(
        TextIndex index, DbContext context, QueryRun run)
    {
        var sql = await run.ConnectAsync(context).ConfigureAwait(false);
        var state = await StateAsync().ConfigureAwait(false);
        for (var tries = 1; tries <= MostTries; tries++)
        {
            var problem = !state.IsIntact ? "has lost its triggers, or is of another model or release"
                : state.NeedsRestart || !state.HasTokenIndex ? "is not built yet"
                : state.Pending > Backlog.MostRows ? $"is more than {Backlog.MostRows / 1_000},000 writes behind"
                : null;
            if (problem is not null)
            {
                return (null, problem);
            }

            var memory = IndexMemory.For(DatabaseKey.Of(context, Database.Of(context.Model)), index, state);
            if (memory.Current(state) is var (keptWords, keptBacklog))
            {
                return (new(index, sql, state, keptWords, keptBacklog), null);
            }

            // These take several statements, between which a refresh may move rows from one to the other.
            var words = await memory.WordsAsync(state, index.Store, sql, run).ConfigureAwait(false);
            var backlog = await memory.BacklogAsync(state, new(index, context, sql, run), index.Fields.Count)
                .ConfigureAwait(false);
            var after = await StateAsync().ConfigureAwait(false);
            if ((after.Build, after.Generation) == (state.Build, state.Generation))
            {
                memory.Keep(backlog);
                return (new(index, sql, state, words, backlog), null);
            }

            state = after;
        }

        return (null, "is being refreshed without pause");

        async ValueTask<IndexState> StateAsync() => await IndexState.ReadAsync(index.Store, sql).ConfigureAwait(false)
            ?? throw new InvalidOperationException(
                $"The text index that the model declares on {index.Root.DisplayName()} is not in the database. "
                + "Call await context.Database.EnsureSearchIndexesAsync() at start-up, or add a migration.");
    }
}
