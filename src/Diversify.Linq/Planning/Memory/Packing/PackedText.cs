using System.Runtime.InteropServices;
using System.Text;

namespace Diversify.Linq.Planning;

/// <summary>The texts of a segment's rows, as the numbers of their tokens, with seven bits in each byte.</summary>
internal sealed class PackedText
{
    private readonly byte[] _tokens;
    private readonly int[] _starts;

    /// <param name="book">Has numbered the tokens.</param>
    /// <param name="fields">How many each row has.</param>
    /// <param name="tokens">Those of all rows, field after field.</param>
    /// <param name="rows">How many rows those are.</param>
    public PackedText(WordBook book, int fields, ReadOnlySpan<int> tokens, int rows)
    {
        (Book, _starts, Totals) = (book, new int[rows + 1], new long[fields]);
        Lengths = [.. Totals.Select(_ => new ushort[rows])];
        Letters = [.. Totals.Select(_ => new byte[rows])];
        var (bytes, row, field, length, letters) = (new List<byte>(2 * tokens.Length), 0, 0, 0L, 0L);
        foreach (var token in tokens)
        {
            var rest = token;
            for (; rest >= 0x80; rest >>= 7)
            {
                bytes.Add((byte)(rest | 0x80));
            }

            bytes.Add((byte)rest);
            (length, letters) = (length + book[token].Length, letters + book[token].Letters);
            if (token == WordBook.FieldEnd)
            {
                (Lengths[field][row], Letters[field][row]) = (ushort.CreateSaturating(length), byte.CreateSaturating(letters));
                (Totals[field], length, letters) = (Totals[field] + length, 0, 0);
                _starts[row + 1] = bytes.Count;
                (row, field) = field + 1 == fields ? (row + 1, 0) : (row, field + 1);
            }
        }

        (_tokens, Postings) = ([.. bytes], new(book, fields, tokens));
    }

    public WordBook Book { get; }

    public Postings Postings { get; }

    /// <summary>By field and row, the plain words, as far as the type counts.</summary>
    public ushort[][] Lengths { get; }

    /// <summary>The same for their characters. Only a field with as many as the typed text can be that text.</summary>
    public byte[][] Letters { get; }

    /// <summary>By field, the plain words of all rows.</summary>
    public long[] Totals { get; }

    public long Bytes => _tokens.Length + (_starts.Length * (4L + (3 * Totals.Length))) + Postings.Bytes;

    /// <summary>Replaces a list with a row's tokens.</summary>
    public ReadOnlySpan<int> TokensOf(int row, List<int> tokens)
    {
        var bytes = _tokens.AsSpan(_starts[row].._starts[row + 1]);
        CollectionsMarshal.SetCount(tokens, bytes.Length);
        var numbers = CollectionsMarshal.AsSpan(tokens);
        var (count, number, shift) = (0, 0, 0);
        foreach (var part in bytes)
        {
            // Without branches, which the processor could not foresee.
            var goesOn = part >> 7;
            numbers[count] = number |= (part & 0x7F) << shift;
            (count, number, shift) = (count + 1 - goesOn, number & -goesOn, (shift + 7) & -goesOn);
        }

        return numbers[..count];
    }

    /// <summary>A row's fields, which differ from the stored ones only in their spaces.</summary>
    public void Read(int row, Span<string?> fields, List<int> tokens, StringBuilder text)
    {
        var field = 0;
        foreach (var token in TokensOf(row, tokens))
        {
            if (token == WordBook.FieldEnd)
            {
                fields[field++] = text.ToString();
                text.Clear();
            }
            else
            {
                text.Append(Book[token].Text).Append(' ');
            }
        }
    }

    /// <summary>Takes a row's words off some totals.</summary>
    public void Subtract(int row, long[] totals, List<int> tokens)
    {
        var field = 0;
        foreach (var token in TokensOf(row, tokens))
        {
            totals[field] -= Book[token].Length;
            field += token == WordBook.FieldEnd ? 1 : 0;
        }
    }
}
