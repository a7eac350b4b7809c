namespace Diversify.Linq.Benchmarks.Speed;

/// <summary>Runs races on each database, with tables of a given size.</summary>
public abstract class RaceSuite : ISuite
{
    public abstract string Name { get; }

    public Task RunAsync(bool quick)
    {
        foreach (var engine in ChosenStores.Some(Enum.GetValues<Engine>()))
        {
            Race.PrintHeader(engine == Engine.Sqlite ? "SQLite" : "PostgreSQL");
            Run(engine, quick);
            Console.WriteLine();
        }

        return Task.CompletedTask;
    }

    protected static void OnFlats(Engine engine, int rows, bool quick, Func<FlatRaces, Race[]> races) =>
        On<FlatsDb, Flat>(engine, Flat.Generate(rows), """ "Flats" ("Rent", "Area") """, quick, db => races(new FlatRaces(db)));

    /// <summary>The index is made by SQL, so the model does not know of it.</summary>
    protected static void On<TContext, TRow>(
        Engine engine, IEnumerable<TRow> rows, string? index, bool quick, Func<TContext, Race[]> races)
        where TContext : DbContext
        where TRow : class
    {
        using var database = new BenchmarkDatabase<TContext>(engine);
        database.Load(rows, index);
        using var db = database.Open();
        db.Database.OpenConnection();
        Array.ForEach(races(db), race => race.Run(quick));
    }

    protected abstract void Run(Engine engine, bool quick);
}

/// <summary>Each operator on a million rows.</summary>
public sealed class SpeedSuite : RaceSuite
{
    public override string Name => "speed";

    protected override void Run(Engine engine, bool quick)
    {
        var rows = quick ? 100_000 : 1_000_000;
        OnFlats(engine, rows, quick, flats =>
        [
            flats.Fuzzy("`Fuzzy().Take(10)`"),
            flats.FewMatches("… with fewer than 10 matches"),
            flats.OneSided("… with at-most and at-least"),
            flats.Unindexed("… with no index"),
            flats.Unindexed("… with no index, and every row a match", widening: 64),
            flats.Scattered("`ScatteredOn`, k 10, 200 groups"),
            flats.Nearest("`Nearest().Take(10)`"),
            flats.Nearest("… with no index", indexed: false),
        ]);
    }
}

/// <summary>Covering five examples among a million clustered points.</summary>
public sealed class ExampleSuite : RaceSuite
{
    public override string Name => "examples";

    protected override void Run(Engine engine, bool quick)
    {
        var rows = quick ? 100_000 : 1_000_000;
        On<PointsDb, Point>(engine, Point.Generate(rows), """ "Points" ("A", "B", "C", "D") """, quick, db => [ExampleRace.For("`ByExample().Diversify(50)`", db)]);
        On<PointsDb, Point>(
            engine, Point.Generate(rows), index: null, quick, db => [ExampleRace.For("… with no index", db)]);
    }
}

/// <summary>Warm queries on a thousand rows, where overhead is all that counts.</summary>
public sealed class SmallTableSuite : RaceSuite
{
    public override string Name => "small";

    protected override void Run(Engine engine, bool quick) => OnFlats(engine, 1000, quick, flats =>
        [flats.Fuzzy("`Fuzzy().Take(10)`"), flats.Unindexed("… with no index"), flats.Scattered("`ScatteredOn`"), flats.Nearest("`Nearest().Take(10)`")]);
}
