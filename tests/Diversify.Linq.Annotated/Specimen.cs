namespace Diversify.Linq.Annotated;

/// <summary>One property of each kind that the generator supports, under weights that do not add up evenly.</summary>
[Diversifiable]
public sealed record Specimen
{
    [Similar(Tolerance = 7, Weight = 0.1)] public int Count { get; init; }

    [Similar(Tolerance = 0)] public long? Serial { get; init; }

    [Similar(Tolerance = 0.3, Weight = 3)] public double Ratio { get; init; }

    [Similar(Tolerance = 1.1)] public float? Gain { get; init; }

    [Similar(Tolerance = 9.99, Weight = 0.7)] public decimal Price { get; init; }

    [Similar(Tolerance = 2.5)] public DateTime Made { get; init; }

    [Similar(Tolerance = 30, Unit = TimeUnit.Hours)] public DateTimeOffset? Sold { get; init; }

    [Similar(Tolerance = 4)] public DateOnly? Due { get; init; }

    [Similar(Tolerance = 200, Unit = TimeUnit.Minutes)] public TimeOnly Opens { get; init; }

    [Similar(Tolerance = 1.5, Unit = TimeUnit.Seconds)] public TimeSpan Lasts { get; init; }

    [Similar] public string? Colour { get; init; }

    [Similar] public HeatSource? Heating { get; init; }

    [Similar(Weight = 0.3)] public bool Used { get; init; }

    [Similar(SimilarityKind.Category)] public int Zip { get; init; }

    [Similar(Longitude = nameof(Longitude), Tolerance = 300)] public double? Latitude { get; init; }

    public float Longitude { get; init; }

    [Similar(Weight = 1.5)] public Origin? Origin { get; init; }
}

/// <summary>The kinds that SQL cannot compare.</summary>
[Diversifiable]
public sealed record Article(
    [property: Similar(SimilarityKind.Text, Weight = 2)] string? Title,
    [property: Similar] List<string>? Topics,
    [property: Similar] float[]? Embedding,
    [property: Similar(Weight = 0.3)] ReadOnlyMemory<float> Thumbnail);

[Diversifiable]
public record Post(
    [property: Similar(SimilarityKind.Topic, Weight = 2)] string? Topic,
    [property: Similar] bool Pinned);

/// <summary>Has no similarity of its own, so it inherits one.</summary>
public sealed record Reply(string? Topic) : Post(Topic, false);

public sealed record Origin
{
    [Similar(Weight = 2)] public string? Country { get; init; }

    [Similar] public Site? Site { get; init; }
}

public readonly record struct Site([property: Similar(Longitude = nameof(Site.East), Tolerance = 500)] decimal North, decimal East, [property: Similar(Tolerance = 3)] byte Level);
