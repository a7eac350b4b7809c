using System.Net;
using System.Net.Sockets;

namespace Diversify.Linq.Benchmarks;

/// <summary>A PostgreSQL on loopback, set up as <see cref="PostgresServer"/> is, whose data outlives it.</summary>
public sealed class KeptPostgresServer : IDisposable
{
    // PostgreSQL refuses to run as root.
    private static readonly bool IsRoot = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess;

    private readonly string _binaries = FindBinaries();
    private readonly string _folder;

    public KeptPostgresServer(string folder)
    {
        ChosenStores.Require("PostgreSql");
        _folder = folder;
        if (!File.Exists(Path.Combine(folder, "PG_VERSION")))
        {
            Directory.CreateDirectory(folder);
            if (IsRoot)
            {
                Command.Run("chown", ["postgres", folder], Path.GetTempPath()).EnsureSuccess();
            }

            Run("initdb", "-D", folder, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync");
        }

        var port = FreePort();
        File.WriteAllLines(Path.Combine(folder, "postgresql.auto.conf"),
        [
            "listen_addresses = '127.0.0.1'", $"port = {port}", "unix_socket_directories = ''", "fsync = off",
            "shared_buffers = 512MB", "max_connections = 200", "autovacuum = off",
        ]);
        Run("pg_ctl", "start", "-w", "-D", folder, "-l", Path.Combine(folder, "server.log"));
        ConnectionString = $"Host=127.0.0.1;Port={port};Username=postgres;GSS Encryption Mode=Disable";
    }

    public string ConnectionString { get; }

    public void Dispose() => Run("pg_ctl", "stop", "-w", "-m", "fast", "-D", _folder);

    internal static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static string FindBinaries()
    {
        const string DebianRoot = "/usr/lib/postgresql";
        var versions = Directory.Exists(DebianRoot) ? Directory.GetDirectories(DebianRoot) : [];
        return (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Concat(versions.OrderDescending().Select(version => Path.Combine(version, "bin")))
            .FirstOrDefault(
                bin => File.Exists(Path.Combine(bin, OperatingSystem.IsWindows() ? "initdb.exe" : "initdb")))
            ?? throw Prerequisite.Missing("Needs PostgreSQL: put initdb on the PATH.");
    }

    private void Run(string tool, params string[] arguments)
    {
        var program = Path.Combine(_binaries, tool);
        var command = IsRoot
            ? Command.Run("runuser", ["-u", "postgres", "--", program, .. arguments], Path.GetTempPath())
            : Command.Run(program, arguments, Path.GetTempPath());
        command.EnsureSuccess();
    }
}
