using System.Reflection;
using System.Runtime.Loader;
using Answer = System.Collections.Generic.IEnumerable<(string Key, double Value)>;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>
/// Another build of the library, under a second copy of this assembly, so that both releases take turns in one process and on the
/// same data. The shapes must use only API that both have. Only the framework's types can pass between the copies.
/// </summary>
public sealed class OtherRelease(string folder) : AssemblyLoadContext(nameof(OtherRelease))
{
    private const string Release = "_other";

    private Type Twin => field ??= LoadFromAssemblyPath(typeof(OtherRelease).Assembly.Location).GetType(typeof(OtherRelease).FullName);

    public Task IndexAsync(Market market) => Call<Task>(nameof(IndexHereAsync), (int)market.Engine, market.LoadText(Release));

    public Session Open(Market market, Shape shape, int points)
    {
        var (db, queries) = Call<(IDisposable, List<Func<Answer>>)>(
            nameof(OpenHere), (int)market.Engine, market.ConnectionFor(shape, Release), shape.Name, points);
        return new(db, queries.ConvertAll<Func<List<Line>>>(query => () => [.. query().Select(line => new Line(line.Key, line.Value))]));
    }

    protected override Assembly? Load(AssemblyName assemblyName) => assemblyName.Name is "Diversify.Linq" or "Diversify.Linq.Core"
        ? LoadFromAssemblyPath(Path.Combine(folder, $"{assemblyName.Name}.dll"))
        : null;

    private static Task IndexHereAsync(int engine, string connectionString) => SearchShapes.IndexAsync((Engine)engine, connectionString);

    private static (IDisposable, List<Func<Answer>>) OpenHere(int engine, string connectionString, string name, int points)
    {
        var shape = Shape.All.Single(shape => shape.Name == name);
        var db = shape.Open((Engine)engine, connectionString);
        return (db, shape.Queries(points).ConvertAll<Func<Answer>>(query => () => query.Ours(db).Select(line => (line.Key, line.Value))));
    }

    private T Call<T>(string method, params object[] arguments) => (T)Twin
        .GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)
        .Invoke(null, BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);

    /// <summary>A shape's queries, on one context.</summary>
    public sealed record Session(IDisposable Db, List<Func<List<Line>>> Queries) : IDisposable
    {
        public void Dispose() => Db.Dispose();
    }
}
