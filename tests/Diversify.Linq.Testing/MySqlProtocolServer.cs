using System.Diagnostics;

namespace Diversify.Linq.Testing;

/// <summary>A throwaway MySQL or MariaDB on loopback, started from the installed binaries.</summary>
public abstract class MySqlProtocolServer : IDisposable
{
    private readonly string _folder;
    private readonly Process _process;

    /// <param name="store">Its name among the <see cref="ChosenStores"/>.</param>
    /// <param name="findProgram">Finds the server's executable.</param>
    /// <param name="settings">Its options, beyond those that both servers take.</param>
    /// <param name="initialize">The option that fills an empty data folder; null if the server needs none.</param>
    private protected MySqlProtocolServer(string store, Func<string> findProgram, string[] settings, string? initialize = null)
    {
        ChosenStores.Require(store);
        var program = findProgram();
        _folder = Directory.CreateTempSubdirectory($"diversify-{Path.GetFileNameWithoutExtension(program)}-").FullName;
        var data = Directory.CreateDirectory(Path.Combine(_folder, "data")).FullName;
        Port = Loopback.FreePort();
        string[] arguments =
        [
            "--no-defaults", $"--datadir={data}", $"--tmpdir={_folder}", $"--user={Environment.UserName}",
            "--bind-address=127.0.0.1", $"--port={Port}", "--socket=server.sock", "--character-set-server=utf8mb4",
            "--max-connections=500", "--innodb-flush-method=nosync", "--innodb-flush-log-at-trx-commit=0",
            "--innodb-doublewrite=0", "--innodb-file-per-table=0", "--innodb-stats-persistent=0", .. settings,
        ];
        if (initialize is not null)
        {
            Command.Run(program, [.. arguments, initialize], _folder).EnsureSuccess();
        }

        var start = new ProcessStartInfo(program, [.. arguments, $"--log-error={LogPath}"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        _process = Process.Start(start)!;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        WaitUntilReady();
    }

    public int Port { get; }

    private string LogPath => Path.Combine(_folder, "server.log");

    /// <summary>An address that both MySqlConnector and Oracle's driver take.</summary>
    public string ConnectionString(string database) =>
        $"Server=127.0.0.1;Port={Port};User ID=root;Database={database};SslMode=Disabled";

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        Directory.Delete(_folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    private protected static TServer StoppedAtExit<TServer>(TServer server)
        where TServer : MySqlProtocolServer
    {
        Cleanup.AtEnd(server.Dispose);
        return server;
    }

    // Debian installs servers in /usr/sbin, which is only on root's PATH.
    private protected static IEnumerable<string> Installed(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Select(folder => ProgramIn(folder, name))
            .Where(File.Exists);

    private protected static string ProgramIn(string folder, string name) =>
        Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name);

    private void WaitUntilReady()
    {
        var waiting = Stopwatch.StartNew();
        while (!ReadLog().Contains("ready for connections", StringComparison.Ordinal))
        {
            if (_process.WaitForExit(50) || waiting.Elapsed > TimeSpan.FromMinutes(2))
            {
                var log = ReadLog();
                Dispose();
                throw new InvalidOperationException($"{GetType().Name} did not start:\n{log}");
            }
        }
    }

    private string ReadLog()
    {
        using var log = new StreamReader(File.Open(LogPath, FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite));
        return log.ReadToEnd();
    }
}
