namespace Diversify.Linq.Tests.Differential;

/// <summary>A column of every kind. Each subclass adds one kind of key, and has a table of its own.</summary>
internal abstract class Item
{
    /// <summary>Names the row in answers. It is the first scalar member, both as declared and by name.</summary>
    public int Article { get; set; }

    /// <summary>The row's place in key order, which is neither the order of articles nor that of storing.</summary>
    public int KeyRank { get; set; }

    public int Rooms { get; set; }
    public int? Floor { get; set; }
    public long Views { get; set; }
    public double Width { get; set; }
    public double? Rating { get; set; }
    public float Noise { get; set; }
    public decimal Fee { get; set; }
    public decimal? Tax { get; set; }

    /// <summary>Stored as cents, like <see cref="Deposit"/>.</summary>
    public decimal Price { get; set; }

    public decimal? Deposit { get; set; }

    /// <summary>Stored as years since 2000.</summary>
    public int Year { get; set; }

    /// <summary>Stored as text.</summary>
    public Grade Grade { get; set; }

    public bool Flag { get; set; }
    public string? City { get; set; }

    /// <summary>In the text index, like <see cref="City"/>.</summary>
    public string? Title { get; set; }

    public DateTime Listed { get; set; }
    public DateTime? Sold { get; set; }
    public DateOnly Built { get; set; }
    public TimeSpan Wait { get; set; }
    public Box Box { get; set; } = new();
    public Seal Seal { get; set; } = new();
    public int? MakerId { get; set; }
    public Maker? Maker { get; set; }
    public List<Part> Parts { get; set; } = [];
}

/// <summary>As text, these sort in another order than as numbers.</summary>
internal enum Grade
{
    Poor,
    Fair,
    Good,
    Best,
}

/// <summary>A complex type.</summary>
internal sealed class Box
{
    public int Depth { get; set; }
}

/// <summary>An owned type, with a cost stored as cents.</summary>
internal sealed class Seal
{
    public decimal Cost { get; set; }
}

internal sealed class Maker
{
    public int Id { get; set; }
    public int Stars { get; set; }
    public string? Country { get; set; }
}

/// <summary>A member of an item's collection, with a cost stored as cents.</summary>
internal sealed class Part
{
    public int Id { get; set; }
    public int Weight { get; set; }
    public string? Label { get; set; }
    public decimal Cost { get; set; }
}

/// <summary>A table that no navigation reaches, for joins.</summary>
internal sealed class Note
{
    public int Id { get; set; }
    public int About { get; set; }
}
