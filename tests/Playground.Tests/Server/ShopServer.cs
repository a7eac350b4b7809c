using System.Diagnostics;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;

namespace Playground.Tests.Server;

/// <summary>Runs the manual's search page as a program of its own, in an empty folder.</summary>
public sealed class ShopServer : IAsyncLifetime
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("shop-");
    private Process _process;

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>The rows of its table, read with plain SQL.</summary>
    public List<ShopProduct> Products { get; } = [];

    public async ValueTask InitializeAsync()
    {
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "Shop.dll"),
            "--urls=http://127.0.0.1:0",
            "--Logging:LogLevel:Default=None",
            "--Logging:LogLevel:Microsoft.Hosting.Lifetime=Information",
        ];
        _process = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = _folder.FullName, RedirectStandardOutput = true });
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (Client.BaseAddress is null)
        {
            var line = await _process.StandardOutput.ReadLineAsync(patience.Token)
                ?? throw new InvalidOperationException("The shop ended before it listened.");
            if (Regex.Match(line, @"http://127\.0\.0\.1:\d+") is { Success: true } address)
            {
                Client.BaseAddress = new Uri(address.Value);
            }
        }

        await using var file = new SqliteConnection($"Data Source={_folder.FullName}/catalogue.db;Pooling=False");
        await file.OpenAsync();
        await using var select = new SqliteCommand(
            "SELECT p.Id, p.Name, b.Name, Colour, Price, Rating, InStock FROM Products p JOIN Brand b ON b.Id = p.BrandId", file);
        await using var row = await select.ExecuteReaderAsync();
        while (await row.ReadAsync())
        {
            Products.Add(new(
                row.GetInt32(0), row.GetString(1), row.GetString(2), row.GetString(3), row.GetDecimal(4), row.GetDouble(5),
                row.GetBoolean(6)));
        }
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
        _folder.Delete(recursive: true);
    }
}

public sealed record ShopProduct(int Id, string Name, string Brand, string Colour, decimal Price, double Rating, bool InStock);
