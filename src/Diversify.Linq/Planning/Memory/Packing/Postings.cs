using System.Runtime.InteropServices;

namespace Diversify.Linq.Planning;

/// <summary>
/// For each word of a segment, the rows that hold it, in order. A posting is a row and a byte with a field and a count; a count
/// above 7 takes several. Words are sorted by their first two characters, so those that start with them are side by side.
/// </summary>
internal sealed class Postings
{
    private const int MostCount = 7;
    private const int BitsOfCount = 3;

    // A word that so many rows hold has them as bits too, which take little more room than its postings.
    private const int FewestHoldersInBits = 2_048;

    private readonly long[] _keys;
    private readonly int[] _starts;
    private readonly ushort[] _holders;
    private readonly ushort[] _rows;
    private readonly byte[] _counts;
    private readonly Dictionary<int, ulong[]> _bits = [];

    /// <param name="book">Has numbered the tokens.</param>
    /// <param name="fields">How many each row has.</param>
    /// <param name="tokens">Those of all rows, field after field.</param>
    public Postings(WordBook book, int fields, ReadOnlySpan<int> tokens)
    {
        var (tallies, found) = Gather(book, fields, tokens);
        _keys = [.. tallies.Select(tally => KeyOf(book.WordAt(tally.Word), tally.Word))];
        int[] order = [.. Enumerable.Range(0, _keys.Length)];
        Array.Sort(_keys, order);
        (_starts, _holders, _rows, _counts) = (new int[order.Length + 1], new ushort[order.Length], new ushort[found.Count], new byte[found.Count]);
        var next = new int[order.Length];
        foreach (var (place, tally) in order.Index())
        {
            (next[tally], _holders[place]) = (_starts[place], (ushort)tallies[tally].Holders);
            _starts[place + 1] = _starts[place] + tallies[tally].Postings;
        }

        foreach (var posting in CollectionsMarshal.AsSpan(found))
        {
            var at = next[posting.Tally]++;
            (_rows[at], _counts[at]) = (posting.Row, posting.FieldAndCount);
        }

        foreach (var place in Enumerable.Range(0, order.Length).Where(place => _holders[place] >= FewestHoldersInBits))
        {
            Bits.Add(_bits[place] = Bits.None(RowsAt(place)[^1] + 1), RowsAt(place));
        }
    }

    public long Bytes => (14L * _keys.Length) + (3L * _rows.Length) + _bits.Values.Sum(bits => 8L * bits.Length);

    public static long KeyOf(string word, int number) => ((long)word[0] << 47) | (word.Length > 1 ? (long)word[1] << 31 : 0) | (uint)number;

    public static int FieldOf(byte posting) => posting >> BitsOfCount;

    public static int CountOf(byte posting) => posting & MostCount;

    /// <summary>A word's place here, by its <see cref="KeyOf"/>; negative if no row has it.</summary>
    public int PlaceOf(long key) => _keys.AsSpan().BinarySearch(key);

    /// <summary>The places of the words that start with the first two characters of a text, or with its only one.</summary>
    public (int From, int To) PlacesStartingAs(string start)
    {
        var first = KeyOf(start, 0);
        var (from, to) = (PlaceOf(first), PlaceOf(first + (1L << (start.Length > 1 ? 31 : 47)) - 1));
        return (from < 0 ? ~from : from, ~to);
    }

    public int WordAt(int place) => (int)(_keys[place] & int.MaxValue);

    /// <summary>How many rows hold a word, in any field.</summary>
    public int HoldersAt(int place) => _holders[place];

    public ReadOnlySpan<ushort> RowsAt(int place) => _rows.AsSpan(_starts[place].._starts[place + 1]);

    public ReadOnlySpan<byte> CountsAt(int place) => _counts.AsSpan(_starts[place].._starts[place + 1]);

    /// <summary>Adds the rows that hold a word in any field to some bits.</summary>
    public void AddRows(int place, Span<ulong> bits)
    {
        if (_holders[place] >= FewestHoldersInBits)
        {
            Bits.Or(bits[.._bits[place].Length], _bits[place]);
        }
        else
        {
            Bits.Add(bits, RowsAt(place));
        }
    }

    /// <summary>Which of a word's postings are those of some rows, which are given as bits and in order.</summary>
    public Scratch<int> Among(int place, ReadOnlySpan<ulong> bits, ReadOnlySpan<ushort> listed)
    {
        var rows = RowsAt(place);
        var (next, end) = (FirstFrom(rows, 0, listed[0]), FirstFrom(rows, 0, listed[^1] + 1));
        var found = Scratch<int>.Rent(end - next);
        var (places, count) = (found.Values, 0);
        if (16 * listed.Length < end - next)
        {
            foreach (var row in listed)
            {
                for (next = FirstFrom(rows, next, row); next < end && rows[next] == row; next++)
                {
                    places[count++] = next;
                }
            }
        }

        for (; next < end; next++)
        {
            places[count] = next;
            count += (int)(bits[rows[next] >> 6] >> rows[next]) & 1;
        }

        return found with { Count = count };
    }

    /// <summary>The place of the first posting of a row or a later one. It is looked for near the start first.</summary>
    private static int FirstFrom(ReadOnlySpan<ushort> rows, int start, int row)
    {
        var step = 32;
        for (; start + step < rows.Length && rows[start + step] < row; step *= 2)
        {
            start += step;
        }

        for (; step > 32; step /= 2)
        {
            start += start + (step / 2) < rows.Length && rows[start + (step / 2)] < row ? step / 2 : 0;
        }

        return rows[start..].IndexOfAnyInRange((ushort)row, ushort.MaxValue) is >= 0 and var found ? start + found : rows.Length;
    }

    private static (List<Tally> Tallies, List<Posting> Found) Gather(WordBook book, int fields, ReadOnlySpan<int> tokens)
    {
        // By word, its tally. An entry counts only if that tally names the word, so the array need not be cleared.
        using var numbers = Scratch<int>.Rent(book.WordCount);
        var (tallies, found, row, field) = (new List<Tally>(), new List<Posting>(tokens.Length), 0, 0);
        foreach (var token in tokens)
        {
            foreach (var word in book.WordsOf(book[token]))
            {
                ref var number = ref numbers.Values[word];
                if ((uint)number >= tallies.Count || CollectionsMarshal.AsSpan(tallies)[number].Word != word)
                {
                    number = tallies.Count;
                    tallies.Add(new() { Word = word, Row = -1 });
                }

                ref var tally = ref CollectionsMarshal.AsSpan(tallies)[number];
                if (tally.Row == row && found[tally.Last].FieldAndCount is var last && FieldOf(last) == field && CountOf(last) < MostCount)
                {
                    CollectionsMarshal.AsSpan(found)[tally.Last].FieldAndCount++;
                    continue;
                }

                (tally.Holders, tally.Postings) = (tally.Holders + (tally.Row == row ? 0 : 1), tally.Postings + 1);
                (tally.Row, tally.Last) = (row, found.Count);
                found.Add(new(number, (ushort)row, (byte)((field << BitsOfCount) + 1)));
            }

            (row, field) = token != WordBook.FieldEnd ? (row, field) : field + 1 == fields ? (row + 1, 0) : (row, field + 1);
        }

        return (tallies, found);
    }

    private record struct Tally(int Word, int Holders, int Postings, int Row, int Last);

    private record struct Posting(int Tally, ushort Row, byte FieldAndCount);
}
