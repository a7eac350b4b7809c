using System.Diagnostics;

namespace Diversify.Linq.Testing;

/// <summary>A throwaway MariaDB on loopback, started from the installed binaries.</summary>
public sealed class MariaDbServer : IDisposable
{
    private static readonly Lazy<MariaDbServer> SharedServer = new(StartForProcess);

    private readonly string _folder;
    private readonly Process _process;

    public MariaDbServer()
    {
        var program = FindProgram() ?? throw Prerequisite.Missing("Needs MariaDB: put mariadbd on the PATH.");
        _folder = Directory.CreateTempSubdirectory("diversify-mariadb-").FullName;
        Port = Loopback.FreePort();

        // Without grant tables the server starts on an empty folder, which saves seconds of installing.
        string[] arguments =
        [
            "--no-defaults", $"--datadir={_folder}", $"--tmpdir={_folder}", $"--user={Environment.UserName}",
            "--bind-address=127.0.0.1", $"--port={Port}", "--socket=server.sock", "--log-error=server.log",
            "--skip-grant-tables", "--skip-name-resolve", "--character-set-server=utf8mb4", "--max-connections=500",
            "--debug-no-sync", "--innodb-flush-method=nosync", "--innodb-flush-log-at-trx-commit=0",
            "--innodb-doublewrite=0", "--innodb-log-file-size=16M", "--innodb-file-per-table=0",
            "--innodb-stats-persistent=0",
        ];
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        _process = Process.Start(start)!;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        WaitUntilReady();
    }

    /// <summary>One server for the whole process, stopped when it exits.</summary>
    public static MariaDbServer Shared => SharedServer.Value;

    public int Port { get; }

    public string ConnectionString(string database) =>
        $"Server=127.0.0.1;Port={Port};User ID=root;Database={database};SSL Mode=None";

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    private static MariaDbServer StartForProcess()
    {
        var server = new MariaDbServer();
        Cleanup.AtEnd(server.Dispose);
        return server;
    }

    private static string? FindProgram()
    {
        // Debian installs it in /usr/sbin, which is only on root's PATH.
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin");
        var name = OperatingSystem.IsWindows() ? "mariadbd.exe" : "mariadbd";
        return folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
    }

    private void WaitUntilReady()
    {
        var waiting = Stopwatch.StartNew();
        while (!ReadLog().Contains("ready for connections", StringComparison.Ordinal))
        {
            if (_process.WaitForExit(50) || waiting.Elapsed > TimeSpan.FromMinutes(2))
            {
                var log = ReadLog();
                Dispose();
                throw new InvalidOperationException($"MariaDB did not start:\n{log}");
            }
        }
    }

    private string ReadLog()
    {
        var path = Path.Combine(_folder, "server.log");
        using var log = new StreamReader(File.Open(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite));
        return log.ReadToEnd();
    }
}
