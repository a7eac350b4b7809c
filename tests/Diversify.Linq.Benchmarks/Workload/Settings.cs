namespace Diversify.Linq.Benchmarks.Workload;

public enum Phase
{
    Indexed,
    Advised,
    First,
    Memory,
}

/// <summary>The environment variables that <see cref="WorkloadSuite"/> describes.</summary>
public sealed class Settings(bool quick)
{
    public int Rows { get; } = Number("ROWS") ?? (quick ? 50_000 : 1_000_000);

    public int Points { get; } = Number("POINTS") ?? 5;

    public TimeSpan WarmUp { get; } = TimeSpan.FromMilliseconds(Number("WARM_MS") ?? (quick ? 50 : 300));

    public Engine[] Engines { get; } = ChosenStores.Some(Choices<Engine>("DATABASES"));

    public Phase[] Phases { get; } = Choices<Phase>("PHASES");

    public string[] ShapeNames { get; } = List("SHAPES");

    public string? Folder { get; } = Text("FOLDER") is { } folder ? Path.GetFullPath(folder) : null;

    public string? OtherRelease { get; } = Text("COMPARE_WITH") is not { } checkout ? null
        : Path.GetFullPath(Path.Combine(checkout, "src/Diversify.Linq/bin/Release/net10.0")) is var built
            && File.Exists(Path.Combine(built, "Diversify.Linq.dll")) ? built
        : throw Bad("COMPARE_WITH", "a checkout in which 'dotnet build -c Release src/Diversify.Linq' has run");

    public bool Explains { get; } = Text("EXPLAIN") is not (null or "0");

    public bool ReusesBaselines { get; } = Text("REUSE_BASELINES") is not (null or "0")
        && (Text("FOLDER") is null ? throw Bad("REUSE_BASELINES", "used with WORKLOAD_FOLDER") : true);

    private static string? Text(string name) =>
        Environment.GetEnvironmentVariable($"WORKLOAD_{name}") is { Length: > 0 } text ? text : null;

    private static string[] List(string name) =>
        Text(name)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static int? Number(string name) => Text(name) is not { } text ? null
        : int.TryParse(text, out var number) && number > 0 ? number
        : throw Bad(name, "a positive whole number");

    private static T[] Choices<T>(string name)
        where T : struct, Enum => List(name) is { Length: > 0 } words
        ? Array.ConvertAll(words, word => Enum.TryParse<T>(word, ignoreCase: true, out var one) && Enum.IsDefined(one)
            ? one
            : throw Bad(name, $"some of {string.Join(", ", Enum.GetNames<T>())}"))
        : Enum.GetValues<T>();

    private static InvalidOperationException Bad(string name, string remedy) =>
        new($"WORKLOAD_{name} is '{Text(name)}'. It must be {remedy}.");
}
