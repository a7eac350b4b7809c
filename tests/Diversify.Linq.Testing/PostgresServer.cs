namespace Diversify.Linq.Testing;

/// <summary>A throwaway PostgreSQL on loopback, started from the installed binaries.</summary>
public sealed class PostgresServer : IDisposable
{
    private const string PgvectorVariable = "DIVERSIFY_PGVECTOR_BIN";

    private static readonly Lazy<PostgresServer> SharedServer = new(() => StoppedAtExit(new PostgresServer()));
    private static readonly Lazy<PostgresServer> PgvectorServer = new(() => StoppedAtExit(new(FindPgvector, [])));

    private readonly string _binaries;
    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"diversify-pg-{Guid.NewGuid():N}");

    public PostgresServer(params string[] settings)
        : this(
            () => Installations().FirstOrDefault() ?? throw Prerequisite.Missing("Needs PostgreSQL: put initdb on the PATH."),
            settings)
    {
    }

    private PostgresServer(Func<string> findBinaries, string[] settings)
    {
        ChosenStores.Require("PostgreSql");
        _binaries = findBinaries();
        Port = Loopback.FreePort();
        Run("initdb", "-D", _folder, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync");
        File.AppendAllLines(Path.Combine(_folder, "postgresql.conf"),
        [
            "listen_addresses = '127.0.0.1'", $"port = {Port}", "unix_socket_directories = ''",
            "fsync = off", "shared_buffers = 512MB", "max_connections = 200", .. settings,
        ]);
        Run("pg_ctl", "start", "-w", "-D", _folder, "-l", Path.Combine(_folder, "server.log"));
    }

    /// <summary>One server for the whole process, stopped when it exits.</summary>
    public static PostgresServer Shared => SharedServer.Value;

    /// <summary>Likewise, from an installation that has the pgvector extension.</summary>
    public static PostgresServer WithPgvector => PgvectorServer.Value;

    public int Port { get; }

    public string ConnectionString(string database) => $"Host=127.0.0.1;Port={Port};Username=postgres;Database={database};GSS Encryption Mode=Disable";

    /// <summary>Runs a client such as <c>pg_dump</c> or <c>psql</c> on one of its databases.</summary>
    public Command Client(string tool, string database, params string[] arguments) => Command.Run(
        Holds(_binaries, tool) ? Path.Combine(_binaries, tool) : tool,
        ["-h", "127.0.0.1", "-p", $"{Port}", "-U", "postgres", "-d", database, .. arguments], Path.GetTempPath());

    public void Dispose()
    {
        Run("pg_ctl", "stop", "-w", "-m", "immediate", "-D", _folder);
        Directory.Delete(_folder, recursive: true);
    }

    private static PostgresServer StoppedAtExit(PostgresServer server)
    {
        Cleanup.AtEnd(server.Dispose);
        return server;
    }

    private static IEnumerable<string> Installations()
    {
        const string DebianRoot = "/usr/lib/postgresql";
        var onPath = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var versions = Directory.Exists(DebianRoot) ? Directory.GetDirectories(DebianRoot) : [];
        return onPath
            .Concat(versions.OrderDescending().Select(version => Path.Combine(version, "bin")))
            .Where(folder => Holds(folder, "initdb"));
    }

    private static string FindPgvector()
    {
        if (Environment.GetEnvironmentVariable(PgvectorVariable) is { Length: > 0 } named)
        {
            return HasPgvector(named)
                ? named
                : throw new InvalidOperationException($"{PgvectorVariable} is {named}, which has no PostgreSQL with pgvector.");
        }

        return Installations().FirstOrDefault(HasPgvector) ?? throw Prerequisite.Missing(
            $"Needs PostgreSQL with pgvector: put its initdb on the PATH, or name that folder in {PgvectorVariable}.");
    }

    private static bool HasPgvector(string binaries)
    {
        if (!Holds(binaries, "pg_config"))
        {
            return false;
        }

        var shared = Command.Run(Path.Combine(binaries, "pg_config"), ["--sharedir"], Path.GetTempPath()).Output.Trim();
        return File.Exists(Path.Combine(shared, "extension", "vector.control"));
    }

    private static bool Holds(string folder, string tool) =>
        File.Exists(Path.Combine(folder, OperatingSystem.IsWindows() ? $"{tool}.exe" : tool));

    private void Run(string tool, params string[] arguments)
    {
        var program = Path.Combine(_binaries, tool);

        // PostgreSQL refuses to run as root.
        var command = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess
            ? Command.Run("runuser", ["-u", "postgres", "--", program, .. arguments], Path.GetTempPath())
            : Command.Run(program, arguments, Path.GetTempPath());
        command.EnsureSuccess();
    }
}
