namespace Diversify.Linq.Benchmarks.Selecting;

/// <summary>Draws what each strategy picks from the same points, for docs/strategies.md.</summary>
public sealed class PictureSuite : ISuite
{
    private const string Picture = "docs/images/strategies.svg";
    private const int Side = 200;
    private const int Columns = 5;
    private const int Gap = 12;
    private const int Caption = 24;

    public string Name => "picture";

    public async Task RunAsync(bool quick)
    {
        var random = new Random(5);
        var query = new Point(0.45, 0.5);
        Point[] centres = [new(0.5, 0.45), new(0.25, 0.35), new(0.68, 0.66), new(0.32, 0.76), new(0.76, 0.24)];
        var points = centres.SelectMany(centre => Enumerable.Range(0, 30).Select(_ => new Point(centre.X + Jitter(), centre.Y + Jitter()))).ToList();
        var candidates = points.ConvertAll(point => new Scored<Point>(point, 1 - query.DistanceTo(point)));
        var alike = Similarity.For<Point>().Custom(point => point, (a, b) => Math.Max(0, 1 - (a.DistanceTo(b) / 0.7)));

        var panels = Lineup.WithTopK(0.5).Select((entry, i) => $"""
            <g transform="translate({Gap + (i % Columns * (Side + Gap))} {Caption + (i / Columns * (Side + Caption + Gap))})"><text y="-6">{entry.Name}</text><use href="#points"/>
            <g fill="#0b62c4" stroke="#fff">{Dots(candidates.Diversify(6, entry.Strategy, alike).Select(row => row.Item), 5)}</g></g>
            """);
        var (width, height) = ((Columns * (Side + Gap)) + Gap, panels.Chunk(Columns).Count() * (Side + Caption + Gap));
        var path = Repository.PathOf(Picture);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        await File.WriteAllTextAsync(path, $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="14">
            <title>The six points that each strategy picks from five clusters</title>
            <rect width="100%" height="100%" fill="#fff"/>
            <defs><g id="points"><rect width="{Side}" height="{Side}" fill="#f5f6f8"/><g fill="#aab1bb">{Dots(points, 2)}</g>
            <path d="M{query.X * Side:0} {query.Y * Side:0}m-7 0h14m-7 -7v14" stroke="#c2410c" stroke-width="2"/></g></defs>
            {string.Join('\n', panels)}
            </svg>

            """);
        Console.WriteLine($"Wrote {Picture}.");

        double Jitter() => 0.13 * (random.NextDouble() - random.NextDouble());
    }

    private static string Dots(IEnumerable<Point> points, int radius) =>
        string.Concat(points.Select(point => $"""<circle cx="{point.X * Side:0.#}" cy="{point.Y * Side:0.#}" r="{radius}"/>"""));

    private sealed record Point(double X, double Y)
    {
        public double DistanceTo(Point other) => double.Hypot(X - other.X, Y - other.Y);
    }
}
