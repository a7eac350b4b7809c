namespace Diversify.Linq.Testing;

/// <summary>A throwaway MariaDB on loopback, started from the installed binaries.</summary>
public sealed class MariaDbServer() : MySqlProtocolServer("MariaDb", FindProgram, Settings)
{
    // Without grant tables the server starts on an empty folder, which saves seconds of installing.
    private static readonly string[] Settings =
        ["--skip-grant-tables", "--skip-name-resolve", "--debug-no-sync", "--innodb-log-file-size=16M"];

    private static readonly Lazy<MariaDbServer> SharedServer = new(() => StoppedAtExit(new MariaDbServer()));

    /// <summary>One server for the whole process, stopped when it exits.</summary>
    public static MariaDbServer Shared => SharedServer.Value;

    private static string FindProgram() =>
        Installed("mariadbd").FirstOrDefault() ?? throw Prerequisite.Missing("Needs MariaDB: put mariadbd on the PATH.");
}
