using System.Reflection;
using Diversify.Linq.Text;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Searching;

/// <summary>A search on a text index, which has the table's words and their counts.</summary>
internal sealed class IndexedMatcher(SearchedRows rows, IndexView index, QueryRun run)
    : TextMatcher(rows, new(rows.Query, isOpen: false))
{
    private const int FirstKeysProbed = 8;

    // In microseconds. Below this, a count is quick either way, and the index spares memory.
    private const double WorthStreaming = 20_000;

    private static readonly MethodInfo SqlQueryRaw =
        typeof(RelationalDatabaseFacadeExtensions).GetMethod(nameof(RelationalDatabaseFacadeExtensions.SqlQueryRaw))!;

    private readonly bool _seesAll = Population.IsWhole(rows.Source);
    private FilteredRows? _source;
    private IndexReading? _reading;
    private List<List<WordForm>> _related = [];

    public IndexView Index => index;

    public TokenCuts Cuts => field ??= new(Scorer, index);

    private WordList[] Lists => field ??= index.Lists;

    public async ValueTask OpenAsync()
    {
        var (query, related) = (Rows.Query, new List<List<WordForm>>());
        foreach (var word in query.Words)
        {
            var stems = Lists.SelectMany(list => list.WithStem(word.Stem, query.Settings.Stemmer));
            var forms = Add([word.Text, word.Stem, .. word.Synonyms, .. stems]);
            related.Add(forms.FindAll(
                form => Array.Exists(form.Links, link => query.Words[link.Typed] == word && link.Quality.MakesKnown)));
        }

        // It makes no difference whether a word is known if it could have no further forms.
        await ProbeAsync([.. related.Where(
            (_, typed) => query.Words[typed] is { MostEdits: > 0 } or { IsPrefix: true, IsLast: false })])
            .ConfigureAwait(false);
        var known = query.KnownBy(Finder.Forms);
        foreach (var (typed, word) in query.Words.Index())
        {
            run.CancellationToken.ThrowIfCancellationRequested();
            var takesLonger = word.IsPrefix && (word.IsLast || !known[typed]);
            Add(takesLonger ? Lists.SelectMany(list => list.StartingWith(word.Text)) : []);
            Add(word.MostEdits > 0 && !known[typed] ? Lists.SelectMany(list => list.TyposOf(word)) : []);
        }

        // The rows that were probed may also hold the forms that were added since.
        _source?.Probed.ForEach(Mark);
        _related = related;
        Scorer = new(query, Finder.Forms, known, index.Backlog.Size.Of(index.Fields));
    }

    public override async ValueTask<IRowReader> ReaderAsync(Expression? test)
    {
        if (test is null && _reading is not null)
        {
            return _reading;
        }

        var filter = Trees.AllPresent(Rows.Filter, test);
        var rows = filter is null
            ? _source ??= await EstimatedAsync(filter: null).ConfigureAwait(false)
            : await EstimatedAsync(filter).ConfigureAwait(false);
        var reading = new IndexReading(this, rows, run);
        _reading ??= test is null ? reading : null;
        return reading;
    }

    /// <summary>
    /// A test of the item that just the matching rows pass; null unless SQL can tell them without their text, and sooner than streaming does.
    /// </summary>
    public Expression? MatchTest()
    {
        var source = Rows.Source;
        var searchesAllFields = index.Fields.Distinct().Count() == index.Index.Fields.Count;
        if (!source.Identity.IsInteger || (index.State.SplitRows > 0 && Cuts.RequiresAll) || !searchesAllFields
            || index.Store.CostOfAll(Cuts.Matching, index.Rows) > Math.Max(WorthStreaming, index.Rows * FilteredRows.StreamCost))
        {
            return null;
        }

        var (store, key, build) = (index.Store, source.Identity.Values[0], index.State.Build);
        var tokens = store.Write(Cuts.Matching == TokenQuery.Nothing ? TokenQuery.Token(IndexedRow.PairToken(""), 0) : Cuts.Matching);
        var (gained, lost) = index.Backlog.Match(Cuts.Matching);

        // Without a union the database knows that the keys are unique, and joins them as they come.
        var isPlain = gained.Count + lost.Count == 0 && Cuts.Matching.Share * index.Rows >= store.FewestKeysJoinedPlainly;
        (string Sql, object[] Parameters) subquery = isPlain
            ? (store.PlainKeysSubquery, [tokens, build])
            : (store.KeysSubquery, [tokens, build, store.ListOf(lost.Concat(gained).Cast<long>()), store.ListOf(gained.Cast<long>())]);
        var keys = (IQueryable)SqlQueryRaw.MakeGenericMethod(key.Type)
            .Invoke(null, [source.Schema.Context!.Database, subquery.Sql, subquery.Parameters])!;
        return keys.Expression.Call(nameof(Queryable.Contains), key);
    }

    public override ValueTask SettleKnownAsync() => ProbeAsync(_related);

    protected override async ValueTask ProbeAsync(List<List<WordForm>> groups)
    {
        for (long limit = FirstKeysProbed; !_seesAll && _source is not { IsAllProbed: true }; limit *= 8)
        {
            groups = groups.FindAll(group => group.Count > 0 && !group.Exists(form => form.IsHeld));
            if (groups.Count == 0)
            {
                break;
            }

            var source = _source ??= await EstimatedAsync(filter: null).ConfigureAwait(false);
            var (keys, unfinished, isStale) = (new List<object>(), new List<List<WordForm>>(), false);
            limit = Math.Max(limit, (long)(3 / source.Share));
            var cuts = groups.ConvertAll(
                group => TokenQuery.Any(group.Select(form => TokenQuery.Token(form.Word, form.Rows / index.Rows))));
            var readsAll = await source.AreFewerThanAsync(cuts.Sum(cut => source.CostOf(cut, limit)))
                .ConfigureAwait(false);
            foreach (var (group, cut) in readsAll ? [] : groups.Zip(cuts))
            {
                var found = await index.FindAsync(cut, limit, run).ConfigureAwait(false);
                keys.AddRange(found ?? []);
                unfinished.AddRange(found?.Count >= limit ? [group] : []);
                isStale |= found is null;
            }

            if (readsAll || isStale)
            {
                source.ForgetProbed();
                await source.ReadAllAsync(Keep).ConfigureAwait(false);
                source.IsAllProbed = true;
                break;
            }

            await source.ReadAsync(keys, "see which words the filtered rows hold", Keep).ConfigureAwait(false);
            groups = unfinished;
        }

        // Rows that were too long to keep are read again when they are needed.
        (_source, _reading) = _source is { HasDroppedProbed: true } ? (null, null) : (_source, _reading);
    }

    private void Mark(object?[] cells) => Finder.Read(Rows.Fields.Of(cells)).MarkHeld();

    private void Keep(object?[] cells)
    {
        Mark(cells);
        _source!.KeepProbed(cells);
    }

    private List<WordForm> Add(IEnumerable<string> words)
    {
        var forms = new List<WordForm>();
        foreach (var word in words.Distinct())
        {
            if (index.RowsHolding(word) is > 0 and var holders && Finder.Judge(word) is { } form)
            {
                (form.Rows, form.IsHeld) = (holders, form.IsHeld || _seesAll);
                forms.Add(form);
            }
        }

        return forms;
    }

    private async ValueTask<FilteredRows> EstimatedAsync(Expression? filter)
    {
        var rows = new FilteredRows(Rows, filter, index, run);
        await rows.EstimateAsync().ConfigureAwait(false);
        return rows;
    }
}
