using System.Diagnostics;
using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>A text index as one search sees it: what is stored, with its backlog added.</summary>
internal sealed record IndexView(TextIndex Index, TextStore Store, DirectSql Sql, IndexState State, StoredWords Words, Backlog Backlog)
{
    /// <summary>The place in the index of each searched field.</summary>
    public int[] Fields { get; init; } = [];

    public double Rows => Math.Max(1, Backlog.Size.Rows);

    public WordList[] Lists => [.. Words.Lists, .. Backlog.Segments.Select(segment => segment.Words)];

    /// <summary>A bit for each field of the index that is searched.</summary>
    public int Searched => Fields.Aggregate(0, (bits, place) => bits | (1 << place));

    /// <summary>A bit for each of those whose words a global filter of a related entity may hide.</summary>
    public int Filtered => Fields.Aggregate(0, (bits, place) => Index.Fields[place].IsFiltered ? bits | (1 << place) : bits);

    /// <summary>The classes in which some row holds a word, a spelling or a pair token.</summary>
    public (WordClass Class, long Rows)[] ClassesOf(string word)
    {
        var stored = Words.ClassesOf(word);
        return Backlog.Segments is [] || ChangesTo(word).ToList() is not [_, ..] changes
            ? stored
            : Array.FindAll(WordClass.Sum([.. stored, .. changes]), kind => kind.Rows > 0);
    }

    /// <summary>Classes among which are all those of the words with a start.</summary>
    public (WordClass Class, long Rows)[] ClassesOfStart(string start) => WordClass.Sum(Words.ClassesOfStart(start).Concat(
        Backlog.Segments.SelectMany(segment => segment.Words.StartingWith(start)).Distinct().SelectMany(ChangesTo).Where(kind => kind.Rows > 0)));

    /// <summary>How many rows hold a word in a searched field.</summary>
    public long RowsHolding(string word)
    {
        var (fields, rows) = (Searched, 0L);
        foreach (var (kind, count) in ClassesOf(word))
        {
            rows += (kind.Fields & fields) == 0 ? 0 : count;
        }

        return rows;
    }

    /// <summary>The tokens of the other ways in which a word is written.</summary>
    public IEnumerable<string> SpellingsOf(string word) => Words.Spellings.Concat(Backlog.Segments.Select(segment => segment.Spellings))
        .SelectMany(list => list.StartingWith(Tokens.OfSpelling(word, "")))
        .Distinct();

    /// <summary>
    /// The stored keys of the rows that match, or of at least <paramref name="limit"/> of them, among others that no longer
    /// do. Null if the index has been emptied since.
    /// </summary>
    public async ValueTask<List<object>?> FindAsync(TokenQuery cut, long limit, QueryRun run, AccessPath? path = null)
    {
        if (cut == TokenQuery.Nothing)
        {
            return [];
        }

        // The tokens that a split row needs may lie in different parts.
        var inParts = State.SplitRows == 0 ? TokenQuery.Nothing : TokenQuery.All(TokenQuery.Token(TextStore.SplitToken, 0), cut.AnyToken());
        var started = Stopwatch.GetTimestamp();
        var keys = await Sql.ListAsync(
            Store.MatchQuery,
            reader => reader.IsDBNull(0) ? null : Index.Keys.ReadStored(reader),
            Store.Write(TokenQuery.Any(cut, inParts)),
            limit,
            State.Build).ConfigureAwait(false);

        // The tokens are left out of the report, since they may be words of rows that the filters hide.
        run.Note(new("find rows in the text index", path), Store.MatchQuery, keys.Count, started);
        return keys.Contains(null) ? null : [.. Backlog.Match(cut).Gained.Take(Page.Saturated(limit)), .. keys.OfType<object>()];
    }

    private IEnumerable<(WordClass Class, long Rows)> ChangesTo(string word) =>
        Backlog.Segments.SelectMany(segment => segment.ClassesOf(word), (_, change) => (change.Key, (long)change.Value));
}
