namespace Playground.Csv;

/// <summary>The visitor's answers to what a file leaves open. Whatever is null is detected.</summary>
internal sealed record ReadingOptions
{
    public string? Encoding { get; init; }

    public string? Separator { get; init; }

    public bool? HasHeader { get; init; }

    /// <summary>Whether the header has a second line, of units or of names below groups.</summary>
    public bool? HasSecondHeader { get; init; }

    /// <summary>False keeps every line below the header as a row. True also leaves out the last lines that are in doubt.</summary>
    public bool? HasFooter { get; init; }

    /// <summary>Whether NA, NULL and their like are values in categories and texts.</summary>
    public bool? KeepNa { get; init; }

    /// <summary>The order of a place's two numbers, where its cell does not state it.</summary>
    public bool? LongitudeFirst { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>Types by the column's position, from 0.</summary>
    public Dictionary<int, ColumnKind>? Kinds { get; init; }
}

internal enum DecimalMark
{
    Point,
    Comma,
}

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum ColumnKind
{
    Number,
    Date,
    Flag,
    Category,
    Text,
}
