using System.Security.Cryptography;
using System.Text.Json;
using Playground.Csv;

namespace Playground.Tables;

/// <summary>
/// The files and tables of this run, in a temporary folder that is deleted on exit. Ids are hashes of the content,
/// so an address works again after a restart once the same file is there.
/// </summary>
internal sealed class TableStore : IDisposable
{
    private const int MostKept = 8;
    private const string Artworks = "artworks";
    private const string ArtworksFile = "tate_artworks.csv";
    private const string ArtworksCredit = "Artworks made since 1990, from Tate's collection data (CC0).";
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("diversify-playground-");
    private readonly OrderedDictionary<string, (string Name, string Path)> _uploads = [];
    private readonly OrderedDictionary<string, Table> _tables = [];
    private readonly Lock _lock = new();

    // An import holds its file in memory, so they take turns.
    private readonly SemaphoreSlim _importing = new(1);
    private readonly string _firstPath;

    /// <param name="firstPath">The file that a visitor sees first. It is only ever read.</param>
    public TableStore(string firstPath) => _firstPath = firstPath;

    public async Task<string> AddFileAsync(string name, Stream content, CancellationToken cancellation)
    {
        using var whole = new MemoryStream();
        await content.CopyToAsync(whole, cancellation);
        var bytes = whole.GetBuffer().AsMemory(0, (int)whole.Length);
        var (id, path) = (IdOf(SHA256.HashData(bytes.Span)), NewPath("csv"));
        await File.WriteAllBytesAsync(path, bytes, CancellationToken.None);
        Keep(_uploads, id, (Name: name, Path: path), upload => upload.Path);
        return id;
    }

    /// <summary>The table that a file gives under some options. An empty id means the first file.</summary>
    /// <remarks>The id <c>artworks</c> means the built-in table of texts.</remarks>
    public async Task<(string Id, string Name, Table Table)> OpenAsync(string fileId, ReadingOptions options, Action<double> progress, CancellationToken cancellation)
    {
        var (name, path) = FileOf(fileId);
        var id = IdOf(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(new { fileId, options })));
        if (Find(id) is { } known)
        {
            return (id, name, known);
        }

        await _importing.WaitAsync(cancellation);
        try
        {
            var table = Find(id) ?? await ImportAsync(path, options, progress, cancellation);
            table.Credit = fileId == Artworks ? ArtworksCredit : null;
            Keep(_tables, id, table, kept => kept.Path);
            return (id, name, table);
        }
        finally
        {
            _importing.Release();
        }
    }

    public Table? Find(string id)
    {
        lock (_lock)
        {
            return _tables.GetValueOrDefault(id);
        }
    }

    public void Dispose()
    {
        _importing.Dispose();
        _folder.Delete(recursive: true);
    }

    private static string IdOf(byte[] hash) => Convert.ToHexStringLower(hash, 0, 8);

    private string NewPath(string extension) => Path.Combine(_folder.FullName, $"{Guid.NewGuid():N}.{extension}");

    private (string Name, string Path) FileOf(string id)
    {
        lock (_lock)
        {
            return id.Length == 0 ? (Path.GetFileName(_firstPath), _firstPath)
                : id == Artworks ? (ArtworksFile, Path.Combine(AppContext.BaseDirectory, ArtworksFile))
                : _uploads.TryGetValue(id, out var upload) ? upload
                : throw new InvalidDataException("The file in this address is no longer here. Open it again.");
        }
    }

    private async Task<Table> ImportAsync(string csvPath, ReadingOptions options, Action<double> progress, CancellationToken cancellation)
    {
        var bytes = new FileInfo(csvPath).Length <= CsvLimits.FileBytes
            ? await File.ReadAllBytesAsync(csvPath, cancellation)
            : throw new InvalidDataException(CsvLimits.FileTooLarge);
        var path = NewPath("db");
        try
        {
            return await Task.Run(() => Table.Import(bytes, options, path, Report), cancellation);
        }
        catch
        {
            File.Delete(path);
            throw;
        }

        void Report(double done)
        {
            cancellation.ThrowIfCancellationRequested();
            progress(done);
        }
    }

    /// <summary>Makes an item the newest, and deletes the files of those that it displaces.</summary>
    private void Keep<TItem>(OrderedDictionary<string, TItem> items, string id, TItem item, Func<TItem, string> pathOf)
    {
        lock (_lock)
        {
            if (items.Remove(id, out var earlier) && pathOf(earlier) != pathOf(item))
            {
                File.Delete(pathOf(earlier));
            }

            items.Add(id, item);
            if (items.Count > MostKept)
            {
                File.Delete(pathOf(items.GetAt(0).Value));
                items.RemoveAt(0);
            }
        }
    }
}
