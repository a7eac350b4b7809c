using System.Diagnostics;

namespace Diversify.Linq.Searching;

/// <summary>A text index as one search sees it.</summary>
internal sealed record IndexView(TextIndex Index, DirectSql Sql, IndexState State, StoredWords Words, Backlog Backlog)
{
    /// <summary>The place in the index of each searched field.</summary>
    public int[] Fields { get; init; } = [];

    /// <summary>A bit for each of those places.</summary>
    public int FieldBits => Fields.Aggregate(0, (bits, place) => bits | (1 << place));

    public double Rows => Math.Max(1, Backlog.Size.Rows);

    /// <summary>How many rows hold a word in a searched field.</summary>
    public long RowsHolding(string word)
    {
        var (fields, rows) = (FieldBits, 0L);
        foreach (var (kind, count) in Words.ClassesOf(word))
        {
            rows += (kind.Fields & fields) == 0 ? 0 : count;
        }

        return rows + Backlog.RowsGained(word, fields);
    }

    /// <summary>The stored keys of the first rows that match; null if the index has been emptied since.</summary>
    public async ValueTask<List<object>?> FindAsync(TokenQuery cut, long limit, QueryRun run)
    {
        var query =
            TokenQuery.Any(cut, State.HugeRows > 0 ? TokenQuery.Token(IndexedRow.HugeToken, 0) : TokenQuery.Nothing);
        var (keys, isStale, started) = (new List<object>(), false, Stopwatch.GetTimestamp());
        if (query == TokenQuery.Nothing)
        {
            return keys;
        }

        await Sql.ReadAsync(
            Index.Store.MatchQuery,
            reader =>
            {
                isStale |= reader.IsDBNull(0);
                if (!isStale)
                {
                    keys.Add(Index.Keys.ReadStored(reader));
                }
            },
            Index.Store.Write(query),
            limit,
            State.Build).ConfigureAwait(false);

        // The tokens are left out of the report, since they may be words of rows that the filters hide.
        run.Note("find rows in the text index", Index.Store.MatchQuery, keys.Count, started);
        return isStale ? null : keys;
    }
}
