namespace Diversify.Linq.Searching;

/// <summary>Finds the rows of a memory index that hold a word in one of the searched fields.</summary>
/// <param name="snapshot">The rows.</param>
/// <param name="fields">For each searched field, its place in the index.</param>
internal sealed class WordRows(Snapshot snapshot, int[] fields)
{
    private readonly Dictionary<string, (int[] Places, long Rows)> _found = [];
    private readonly uint _searched = fields.Aggregate(0u, (all, field) => all | (1u << field));
    private readonly bool _searchesAll = fields.Distinct().Count() == snapshot.Index.Texts.Count;

    public int[] Fields => fields;

    public WordBook Book => snapshot.Packing.Book;

    public PackedText TextOf(int segment) => snapshot.Segments[segment].Segment.Text!;

    /// <summary>Among all rows, whatever the filters.</summary>
    public long CountOf(string word) => Find(word).Rows;

    /// <summary>Its place in a segment's postings; negative if it has none.</summary>
    public int PlaceOf(string word, int segment) => Find(word).Places is [_, ..] places ? places[segment] : -1;

    /// <summary>The places of the words that start with one or two letters.</summary>
    public IEnumerable<int> PlacesStartingWith(string letters, int segment)
    {
        var postings = TextOf(segment).Postings;
        var (from, to) = postings.PlacesStartingAs(letters);
        return Enumerable.Range(from, to - from)
            .Where(place => letters.Length <= 2 || Book.WordAt(postings.WordAt(place)).StartsWith(letters, StringComparison.Ordinal));
    }

    public bool IsSearched(byte posting) => ((_searched >> Postings.FieldOf(posting)) & 1) != 0;

    /// <summary>Adds the rows that hold the word at a place to some bits.</summary>
    public void AddRows(int segment, int place, Span<ulong> bits)
    {
        var postings = TextOf(segment).Postings;
        if (place >= 0 && _searchesAll)
        {
            postings.AddRows(place, bits);
            return;
        }

        var rows = place < 0 ? [] : postings.RowsAt(place);
        var counts = place < 0 ? [] : postings.CountsAt(place);
        for (var i = 0; i < rows.Length; i++)
        {
            bits[rows[i] >> 6] |= (IsSearched(counts[i]) ? 1UL : 0) << rows[i];
        }
    }

    /// <summary>How many of some rows hold a word, as far as a limit.</summary>
    public long CountAmong(string word, RowSet rows, int limit = int.MaxValue)
    {
        var (places, count) = (Find(word).Places, 0);
        for (var segment = 0; segment < places.Length && count < limit; segment++)
        {
            count += places[segment] >= 0 && rows[segment] is { } bits ? Count(segment, places[segment], bits, limit - count) : 0;
        }

        return count;
    }

    private int Count(int segment, int place, ulong[] among, int limit)
    {
        var (postings, count, last) = (TextOf(segment).Postings, 0, -1);
        var rows = postings.RowsAt(place);
        var counts = postings.CountsAt(place);
        for (var i = 0; i < rows.Length && count < limit; i++)
        {
            var isCounted = IsSearched(counts[i]) & Bits.Has(among, rows[i]);
            (count, last) = (count + (isCounted & (rows[i] != last) ? 1 : 0), isCounted ? rows[i] : last);
        }

        return count;
    }

    private (int[] Places, long Rows) Find(string word)
    {
        if (_found.TryGetValue(word, out var found) || Book.NumberOf(word) is not (>= 0 and var number))
        {
            return (found.Places ?? [], found.Rows);
        }

        var (key, places, rows) = (Postings.KeyOf(word, number), new int[snapshot.Segments.Length], 0L);
        for (var segment = 0; segment < places.Length; segment++)
        {
            rows += (places[segment] = TextOf(segment).Postings.PlaceOf(key)) is >= 0 and var place ? LiveHolders(segment, place) : 0;
        }

        return _found[word] = (places, rows);
    }

    /// <summary>Few struck rows are quicker to look up among many postings than those are to count.</summary>
    private int LiveHolders(int segment, int place)
    {
        var (each, postings) = (snapshot.Segments[segment], TextOf(segment).Postings);
        var (struck, holders) = (each.Segment.Count - each.Count, postings.HoldersAt(place));
        if (!_searchesAll || 32 * struck > holders)
        {
            return Count(segment, place, each.Live, int.MaxValue);
        }

        foreach (var row in struck == 0 ? [] : each.Struck)
        {
            holders -= postings.RowsAt(place).BinarySearch(row) >= 0 ? 1 : 0;
        }

        return holders;
    }
}
