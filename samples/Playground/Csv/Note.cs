namespace Playground.Csv;

/// <summary>Something the reader decided about a file. A doubt is a guess that the visitor should check.</summary>
internal sealed record Note(string Message, bool IsDoubt = false)
{
    /// <summary>The other reading, which a button beside the note chooses.</summary>
    public Offer? Offer { get; private init; }

    public static Note Doubt(string message) => new(message, IsDoubt: true);

    /// <summary>Quotes a file's text in a message, cut to a length that fits.</summary>
    public static string Quote(string text) => $"“{(text.Length > 60 ? text[..60] + "…" : text)}”";

    public Note Offering(string label, ReadingOptions reading) => this with { Offer = new(label, reading) };
}

internal sealed record Offer(string Label, ReadingOptions Reading);

/// <summary>A cell that a note points at.</summary>
internal sealed record Witness(int Line, string Text)
{
    public override string ToString() => $"{Note.Quote(Text)} on line {Line}";
}
