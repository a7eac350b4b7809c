namespace Diversify.Linq.Testing;

/// <summary>A throwaway MySQL on loopback, started from the installed binaries.</summary>
public sealed class MySqlServer() : MySqlProtocolServer("MySql", FindProgram, Settings, "--initialize-insecure")
{
    private const string Variable = "DIVERSIFY_MYSQL_BIN";

    // The X plug-in would listen on every interface. The rest saves time in starting.
    private static readonly string[] Settings =
    [
        "--mysqlx=OFF", "--skip-log-bin", "--performance-schema=OFF", "--innodb-redo-log-capacity=16M",
        "--auto-generate-certs=OFF", "--tls-version=", "--sha256-password-auto-generate-rsa-keys=OFF",
        "--caching-sha2-password-auto-generate-rsa-keys=OFF",
    ];

    private static readonly Lazy<MySqlServer> SharedServer = new(() => StoppedAtExit(new MySqlServer()));

    /// <summary>One server for the whole process, stopped when it exits.</summary>
    public static MySqlServer Shared => SharedServer.Value;

    private static string FindProgram()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named)
        {
            return ProgramIn(named, "mysqld") is var program && File.Exists(program) && IsMySql(program)
                ? program
                : throw new InvalidOperationException($"{Variable} is {named}, which has no mysqld of MySQL's.");
        }

        return Installed("mysqld").FirstOrDefault(IsMySql)
            ?? throw Prerequisite.Missing($"Needs MySQL: put its mysqld on the PATH, or name that folder in {Variable}.");
    }

    // MariaDB installs a mysqld too.
    private static bool IsMySql(string program) =>
        !Command.Run(program, ["--no-defaults", "--version"], Path.GetTempPath())
            .Output.Contains("MariaDB", StringComparison.Ordinal);
}
