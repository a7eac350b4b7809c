using System.Buffers;
using System.Globalization;
using System.Text;

namespace Diversify.Linq.Similarities;

/// <summary>
/// A text without case, accents or invisible characters, and where each of its characters came from. It does not depend
/// on the culture or on ICU. One instance reads text after text.
/// </summary>
internal sealed class FoldedText
{
    // Unicode's stream-safe limit. It keeps the sorting of a run of marks from taking quadratic time.
    private const int MostMarksSorted = 30;

    private char[] _characters = [];
    private Origin[] _origins = [];

    public string Source { get; private set; } = "";

    public int Length { get; private set; }

    /// <summary>Whether only its case has changed, so that each character is where it was.</summary>
    public bool IsAscii { get; private set; }

    public Span<char> Characters => _characters.AsSpan(0, Length);

    public FoldedText Read(string text)
    {
        (Source, Length) = (text, 0);
        _characters = _characters.Length < text.Length ? new char[Math.Max(text.Length, 2 * _characters.Length)] : _characters;
        IsAscii = Ascii.ToLower(text, _characters, out var written) == OperationStatus.Done;
        Length = IsAscii ? written : 0;
        for (var start = Length; start < text.Length;)
        {
            // Half of a surrogate pair is read as U+FFFD.
            Rune.DecodeFromUtf16(text.AsSpan(start), out var character, out var size);
            Fold(character, new(start, start += size));
        }

        return this;
    }

    /// <summary>The range of the source that some characters came from, with their accents.</summary>
    public Range SourceOf(int from, int to) => IsAscii ? from..to : _origins[from].Start.._origins[to - 1].End;

    /// <inheritdoc cref="Letters.SpeltOut"/>
    public char SpeltOutAfter(int position) => IsAscii ? '\0' : _origins[position].SpeltOut;

    private void Fold(Rune character, Origin origin)
    {
        if (character.IsAscii)
        {
            Append(Rune.ToLowerInvariant(character), origin);
        }
        else if (Letters.MappingOf(character) is { } mapping)
        {
            foreach (var part in mapping.EnumerateRunes())
            {
                Fold(part, origin);
            }
        }
        else if (Letters.IsMark(character))
        {
            AddMark(character, origin);
        }
        else if (Rune.GetUnicodeCategory(character) != UnicodeCategory.Format)
        {
            Append(character, origin);
        }
    }

    private void AddMark(Rune mark, Origin origin)
    {
        if (Length == 0)
        {
            return;
        }

        if (Letters.IsAccent(mark))
        {
            ref var last = ref _origins[Length - 1];
            last = new(last.Start, origin.End, (char)Math.Max(last.SpeltOut, Letters.SpeltOut(_characters[Length - 1], mark)));
            return;
        }

        var (place, order) = (Length, Letters.CombiningClassOf(mark));
        while (order > 0 && Length - place < MostMarksSorted
            && Rune.DecodeLastFromUtf16(_characters.AsSpan(0, place), out var before, out var size) == OperationStatus.Done
            && Letters.CombiningClassOf(before) > order)
        {
            place -= size;
        }

        Append(mark, origin);
        Characters[place..^mark.Utf16SequenceLength].CopyTo(Characters[(place + mark.Utf16SequenceLength)..]);
        mark.EncodeToUtf16(Characters[place..]);
    }

    private void Append(Rune character, Origin origin)
    {
        if (Length + 2 > Math.Min(_characters.Length, _origins.Length))
        {
            var size = Math.Max(_characters.Length, (2 * Length) + 2);
            Array.Resize(ref _characters, size);
            Array.Resize(ref _origins, size);
        }

        var written = character.EncodeToUtf16(_characters.AsSpan(Length));
        _origins.AsSpan(Length, written).Fill(origin);
        Length += written;
    }

    private readonly record struct Origin(int Start, int End, char SpeltOut = '\0');
}
