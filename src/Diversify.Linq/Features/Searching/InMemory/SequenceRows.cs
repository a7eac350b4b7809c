using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>Finds the rows that hold a sequence: those with all its words, of which the first two are side by side, are read.</summary>
/// <param name="matcher">The search.</param>
/// <param name="form">The sequence.</param>
/// <param name="ways">What <see cref="Sequence.WaysIn"/> gave.</param>
/// <param name="among">The rows that pass the filters.</param>
/// <param name="cancellationToken">Is looked at for each segment.</param>
internal sealed class SequenceRows(MemoryMatcher matcher, WordForm form, List<string[][]> ways, RowSet among, CancellationToken cancellationToken)
{
    private readonly Dictionary<int, ulong[]?> _found = [];
    private readonly List<int> _tokens = [];

    private WordRows Words => matcher.Words;

    /// <summary>Null for none.</summary>
    public ulong[]? In(int segment)
    {
        if (ways is [] || among[segment] is not { } visible || _found.TryGetValue(segment, out var found))
        {
            return _found.GetValueOrDefault(segment);
        }

        cancellationToken.ThrowIfCancellationRequested();
        found = new ulong[visible.Length];
        foreach (var way in ways.Where(way => Array.TrueForAll(way, words => Array.Exists(words, word => Words.PlaceOf(word, segment) >= 0))))
        {
            using var holding = Scratch<ulong>.CopyOf(visible);
            for (var place = 0; place < way.Length && !Bits.IsEmpty(holding.Span); place++)
            {
                using var atPlace = Scratch<ulong>.Cleared(visible.Length);
                Array.ForEach(way[place], word => Words.AddRows(segment, Words.PlaceOf(word, segment), atPlace.Span));
                Bits.And(holding.Span, atPlace.Span);
            }

            AddHolders(way, segment, holding.Span, found);
        }

        return _found[segment] = Bits.IsEmpty(found) ? null : found;
    }

    private void AddHolders(string[][] way, int segment, Span<ulong> holding, ulong[] found)
    {
        if (way is not [var first, var second, ..])
        {
            Bits.Or(found, holding);
            return;
        }

        using var listed = Bits.Rows(holding);
        var (firsts, seconds) = listed.Count == 0
            ? ([], [])
            : (Array.ConvertAll(first, Words.Book.NumberOf), Array.ConvertAll(second, Words.Book.NumberOf));
        foreach (var row in listed.Span)
        {
            if (!Bits.Has(found, row) && MayFollow(firsts, seconds, Words.TextOf(segment).TokensOf(row, _tokens))
                && matcher.WordsOf(segment, row).Hits.Exists(hit => hit.Form == form))
            {
                Bits.Add(found, row);
            }
        }
    }

    /// <summary>Whether a token with one of the first words has one of the second, or comes just before a token that has.</summary>
    private bool MayFollow(int[] firsts, int[] seconds, ReadOnlySpan<int> tokens)
    {
        var (book, follows) = (Words.Book, false);
        foreach (var token in tokens)
        {
            var words = book.WordsOf(book[token]);
            var isFirst = words.Length == 1 && firsts.Length == 1 ? words[0] == firsts[0] : words.ContainsAny(firsts);
            if ((follows || (isFirst && words.Length > 1)) && words.ContainsAny(seconds))
            {
                return true;
            }

            follows = words.IsEmpty ? follows : isFirst;
        }

        return false;
    }
}
