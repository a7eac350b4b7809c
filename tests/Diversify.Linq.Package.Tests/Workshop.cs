using System.IO.Compression;
using System.Xml.Linq;

namespace Diversify.Linq.Package.Tests;

[CollectionDefinition(nameof(Workshop))]
public sealed class WorkshopUsers : ICollectionFixture<Workshop>;

/// <summary>A folder outside the checkout, with the packed packages, in which tests make projects as a user would.</summary>
public sealed class Workshop : IDisposable
{
    public const string RepositoryUrl = "https://git.example/search/Diversify.Linq.git";
    public const string FirstRelease = "8cf55fb";

    /// <summary>The last release whose text index has format 1.</summary>
    public const string SecondRelease = "5d41af5";

    /// <summary>The packages of past releases, which are packed once on each machine.</summary>
    private static readonly string KeptReleases = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.Create),
        "diversify-linq",
        "releases");

    private readonly string _folder = Directory.CreateTempSubdirectory("diversify-package-").FullName;
    private readonly Lazy<string> _feed;
    private readonly Dictionary<string, string> _released = [];

    public Workshop() => _feed = new(() => Pack(Repository.Root, Version, PathOf("feed")));

    public static string[] ReleasedPackages { get; } = ["Diversify.Linq.Core", "Diversify.Linq"];

    public static string[] Packages { get; } = [.. ReleasedPackages, "Diversify.Linq.AspNetCore"];

    /// <summary>The oldest EF Core that the package accepts. Every project here uses it.</summary>
    public static string OldestEFCore => VersionOf("Microsoft.EntityFrameworkCore.Relational");

    /// <summary>New each time, so that NuGet's cache never stands in for what was just packed.</summary>
    public string Version { get; } = $"0.0.0-test{DateTime.UtcNow.Ticks}";

    /// <summary>The folder of packages packed from the checkout.</summary>
    public string Feed => _feed.Value;

    public static Command Dotnet(string folder, params string[] arguments) => Command.Run("dotnet", arguments, folder, new Dictionary<string, string?>
    {
        // An MSBuild node would outlive the test and hold its output open.
        ["MSBUILDDISABLENODEREUSE"] = "1",
        ["DOTNET_CLI_USE_MSBUILD_SERVER"] = "0",
        ["DOTNET_CLI_UI_LANGUAGE"] = "en",
        ["DOTNET_TieredPGO"] = "0",
        ["NuGetAudit"] = "false",
    });

    /// <summary>The same each time, since a commit never changes.</summary>
    public static string VersionOfRelease(string commit) => $"0.0.0-r{commit}";

    /// <summary>The files of a release. Once they are asked for, that release is in the feed too.</summary>
    public string CheckoutOf(string commit) =>
        _released.TryGetValue(commit, out var folder) ? folder : _released[commit] = PackRelease(commit);

    /// <summary>Puts the assemblies that were packed from the checkout in place of a built program's.</summary>
    public void InstallOver(string folder)
    {
        foreach (var package in ReleasedPackages)
        {
            using var packed = Open(package);
            using var assembly = File.Create(Path.Combine(folder, $"{package}.dll"));
            packed.GetEntry($"lib/net10.0/{package}.dll")!.Open().CopyTo(assembly);
        }
    }

    public string PathOf(string name) => Path.Combine(_folder, name);

    /// <summary>Makes a console project from an item, such as a package reference, and one source file.</summary>
    public string NewProject(string name, string reference, string program, string? efCore = null)
    {
        var folder = Directory.CreateDirectory(PathOf(name)).FullName;
        File.WriteAllText(Path.Combine(folder, "Program.cs"), program);
        File.WriteAllText(Path.Combine(folder, $"{name}.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <RestoreAdditionalProjectSources>{Directory.CreateDirectory(PathOf("feed")).FullName}</RestoreAdditionalProjectSources>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Microsoft.EntityFrameworkCore.Sqlite" Version="{efCore ?? OldestEFCore}" />
                {reference}
              </ItemGroup>
            </Project>
            """);
        return folder;
    }

    /// <summary>Makes a console project that installs only the Diversify.Linq package.</summary>
    public string NewProject(string name, string program)
    {
        _ = Feed;
        return NewProject(name, $"""<PackageReference Include="Diversify.Linq" Version="{Version}" />""", program);
    }

    /// <summary>Makes a project of a checkout's Quickstart, on a packed version and the EF Core that it asks for.</summary>
    public string NewQuickstart(string name, string checkout, string version)
    {
        _ = Feed;
        var project = NewProject(
            name,
            $"""
            <PackageReference Include="Diversify.Linq" Version="{version}" />
            <PackageReference Include="CsvHelper" Version="{VersionOf("CsvHelper")}" />
            <PackageReference Include="Spectre.Console" Version="{VersionOf("Spectre.Console")}" />
            <None Include="{Path.Combine(checkout, "samples", "data", "*.csv")}" Link="%(Filename).csv" CopyToOutputDirectory="Always" />
            """,
            program: "",
            VersionOf("Microsoft.EntityFrameworkCore.Relational", checkout));
        foreach (var file in Directory.GetFiles(Path.Combine(checkout, "samples", "Quickstart"), "*.cs"))
        {
            File.Copy(file, Path.Combine(project, Path.GetFileName(file)), overwrite: true);
        }

        return project;
    }

    public ZipArchive Open(string package) => ZipFile.OpenRead(Path.Combine(Feed, $"{package}.{Version}.nupkg"));

    /// <summary>Packs what is already built, into a folder that no project installs from.</summary>
    public Command PackAgain(string package, params string[] options)
    {
        _ = Feed;

        // Validation is skipped while its mark from the last time stands.
        Array.ForEach(Directory.GetFiles(PathOf($"artifacts-{Version}"), "*.semaphore", SearchOption.AllDirectories), File.Delete);
        return PackOne(Repository.Root, package, Version, PathOf("again"), ["--no-build", .. options]);
    }

    public void Dispose()
    {
        var cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES") ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        var installed = Packages.Select(package => Path.Combine(cache, package.ToLowerInvariant(), Version));
        foreach (var folder in installed.Append(_folder).Where(Directory.Exists))
        {
            // Git marks its objects read-only, which stops a delete on Windows.
            Array.ForEach(Directory.GetFiles(folder, "*", SearchOption.AllDirectories), file => File.SetAttributes(file, FileAttributes.Normal));
            Directory.Delete(folder, recursive: true);
        }
    }

    public static string VersionOf(string package, string? checkout = null) =>
        XDocument.Load(Path.Combine(checkout ?? Repository.Root, "Directory.Packages.props"))
            .Descendants("PackageVersion")
            .Single(entry => (string?)entry.Attribute("Include") == package)
            .Attribute("Version")!.Value;

    private string PackRelease(string commit)
    {
        var archive = PathOf($"{commit}.zip");
        if (!Path.Exists(Repository.PathOf(".git"))
            || Command.Run("git", ["archive", "-o", archive, commit], Repository.Root).ExitCode != 0)
        {
            throw Prerequisite.Missing($"Needs a git checkout whose history has commit {commit}.");
        }

        ZipFile.ExtractToDirectory(archive, PathOf(commit));
        var kept = Path.Combine(KeptReleases, commit);
        if (!Directory.Exists(kept))
        {
            Keep(Pack(PathOf(commit), VersionOfRelease(commit), $"{kept}-{Version}", "-p:EnablePackageValidation=false"), kept);
        }

        var feed = Directory.CreateDirectory(PathOf("feed")).FullName;
        Array.ForEach(Directory.GetFiles(kept), file => File.Copy(file, Path.Combine(feed, Path.GetFileName(file))));
        return PathOf(commit);
    }

    // The folder appears whole or not at all. Another run may have been first.
    private static void Keep(string packed, string kept)
    {
        try
        {
            Directory.Move(packed, kept);
        }
        catch (IOException) when (Directory.Exists(kept))
        {
            Directory.Delete(packed, recursive: true);
        }
    }

    private string Pack(string checkout, string version, string feed, params string[] options)
    {
        Array.ForEach(checkout == Repository.Root ? Packages : ReleasedPackages, package => PackOne(checkout, package, version, feed, options).EnsureSuccess());
        return feed;
    }

    // Its own output folder keeps this build away from the one that the tests are running from.
    // A second MSBuild node would cost more to start than it saves.
    private Command PackOne(string checkout, string package, string version, string feed, params string[] options) => Dotnet(
        checkout,
        [
            "pack", $"src/{package}", "-m:1", "-o", feed, "--artifacts-path", PathOf($"artifacts-{version}"), $"-p:Version={version}",
            "-p:RunAnalyzers=false", $"-p:RepositoryUrl={RepositoryUrl}", .. options,
        ]);
}
