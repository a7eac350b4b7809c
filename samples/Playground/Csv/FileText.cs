using System.Text;
using UtfUnknown;

namespace Playground.Csv;

/// <summary>Names the encoding in which a file is read, and refuses a file that is not lines of text.</summary>
internal static class FileText
{
    static FileText() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding EncodingOf(byte[] bytes, string? chosen, List<Note> notes)
    {
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x1F, 0x8B, ..])
        {
            throw new InvalidDataException("This is a workbook or an archive, not a CSV file. Save or unpack it as CSV.");
        }

        RefuseLongLines(bytes);
        var encoding = Named(chosen ?? Detect(bytes, notes));
        var start = encoding.GetString(bytes, 0, Math.Min(bytes.Length, 1024)).AsSpan();
        return start.Count('\0') * 4 > start.Length || (start.Contains('\0') && start.ContainsAnyInRange('\u0001', '\u0008'))
            ? throw new InvalidDataException("This is a binary file, or UTF-16 with no byte-order mark. Export it as CSV, or choose its encoding.")
            : encoding;
    }

    private static string Detect(byte[] bytes, List<Note> notes)
    {
        // The detector lists UTF-8 only for valid UTF-8, yet ranks it low when there is a single accent.
        var guesses = CharsetDetector.DetectFromBytes(bytes).Details?.Select(guess => guess.Encoding?.WebName).Distinct().OrderBy(name => name != "utf-8").ToList();
        if (guesses is not [{ } name, .. var others])
        {
            throw new InvalidDataException(bytes.Length == 0 ? "The file is empty." : "The file's encoding could not be told. Choose it.");
        }

        if (name is not ("us-ascii" or ['u', 't', 'f', ..]))
        {
            var doubt = Note.Doubt($"The file was read as {name}. If letters look wrong, choose its encoding.");
            notes.Add(others is [{ } next, ..] ? doubt.Offering($"Read as {next}", new() { Encoding = next }) : doubt);
        }

        return name;
    }

    private static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name, EncoderFallback.ReplacementFallback, new DecoderReplacementFallback("\uFFFD"));
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new InvalidDataException($"The encoding {Note.Quote(name)} is not supported. Choose another, or save the file as UTF-8.");
        }
    }

    private static void RefuseLongLines(ReadOnlySpan<byte> bytes)
    {
        while (bytes.Length > CsvLimits.LineBytes)
        {
            var end = bytes[..CsvLimits.LineBytes].LastIndexOfAny((byte)'\n', (byte)'\r');
            bytes = end >= 0 ? bytes[(end + 1)..] : throw new InvalidDataException($"A line is longer than the limit of {CsvLimits.LineBytes >> 20} MB. Is this a CSV file?");
        }
    }
}
