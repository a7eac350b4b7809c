using System.IO.Compression;
using System.Xml.Linq;

namespace Diversify.Linq.Package.Tests;

[Collection(nameof(Workshop))]
public class InstallTests(Workshop workshop)
{
    private const string Expected = "8 homes in 8 neighbourhoods, mean score 0.9388; 9 more";

    // The README's queries, word for word, on the Ames homes and the Tate artworks.
    private static string Program => $$"""
        using Diversify.Linq;
        using Microsoft.EntityFrameworkCore;

        using var db = new HomesDb();
        db.Database.OpenConnection();
        db.Database.EnsureCreated();
        db.AddRange(File.ReadLines(@"{{DataFiles.Ames}}").Skip(1).Select(line => line.Split(','))
            .Select(cells => new Home { Id = int.Parse(cells[0]), Neighborhood = cells[1], Area = int.Parse(cells[5]), Price = int.Parse(cells[11]) }));
        db.SaveChanges();

        using var csv = new Microsoft.VisualBasic.FileIO.TextFieldParser(@"{{Repository.PathOf("samples/data/tate_artworks.csv")}}") { Delimiters = [","] };
        var artists = new Dictionary<string, Artist>();
        for (csv.ReadLine(); csv.ReadFields() is { } cells;)
        {
            artists.TryAdd(cells[1], new Artist { Name = cells[1] });
            db.Add(new Artwork { Id = int.Parse(cells[0]), Artist = artists[cells[1]], Title = cells[2], Year = int.Parse(cells[4]) });
        }

        db.SaveChanges();
        await db.Database.EnsureSearchIndexesAsync();

        {{Snippet("first-page")}}

        Console.OutputEncoding = System.Text.Encoding.UTF8;
        Console.WriteLine($"Did you mean: {meant}");
        page.ForEach(row => Console.WriteLine(FormattableString.Invariant($"{row.Score:0.00}  {row.Item.Title} ({row.Item.Artist.Name}; {row.Item.Year})")));
        Console.WriteLine($"{counts.Total} matches. Year: {string.Join(", ", counts.Facets["Year"].Select(year => $"{year.Label} ({year.Count})"))}");

        {{Snippet("first-query")}}

        var liked = db.Homes.Where(h => h.Id <= 3).ToList();
        {{Snippet("first-examples")}}

        Console.WriteLine(FormattableString.Invariant(
            $"{homes.Count} homes in {homes.Select(home => home.Item.Neighborhood).Distinct().Count()} neighbourhoods, mean score {homes.Average(home => home.Score):0.0000}; {more.Count} more"));

        class Home
        {
            public int Id { get; set; }
            public string Neighborhood { get; set; } = "";
            public int Area { get; set; }
            public int Price { get; set; }
        }

        class Artwork
        {
            public int Id { get; set; }
            public string Title { get; set; } = "";
            public Artist Artist { get; set; } = null!;
            public int Year { get; set; }
        }

        class Artist
        {
            public int Id { get; set; }
            public string Name { get; set; } = "";
        }

        class HomesDb : DbContext
        {
            public DbSet<Home> Homes => Set<Home>();
            public DbSet<Artwork> Artworks => Set<Artwork>();
            protected override void OnModelCreating(ModelBuilder model) => model.Entity<Artwork>().HasTextIndex(a => new { a.Title, a.Artist.Name });
            protected override void OnConfiguring(DbContextOptionsBuilder options) => options.UseSqlite("Data Source=:memory:").UseDiversify();
        }
        """;

    [Fact]
    public void The_packed_package_runs_the_first_queries_and_gives_what_the_README_shows()
    {
        var run = Workshop.Dotnet(workshop.NewProject("FromPackage", Program), "run").EnsureSuccess();

        var shown = File.ReadAllText(Repository.PathOf("README.md")).ReplaceLineEndings("\n").Split("```text\n")[1].Split("```")[0];
        Assert.Contains(shown + Expected, run.Output.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void The_quickstart_gives_the_same_on_the_oldest_EF_Core()
    {
        var project = workshop.NewQuickstart("OldestEFCore", Repository.Root, workshop.Version);

        var output = Workshop.Dotnet(project, "run").EnsureSuccess().Output;

        Assert.Contains(QuickstartTests.Output, output);
        var ef = Path.Combine(project, "bin", "Debug", "net10.0", "Microsoft.EntityFrameworkCore.Relational.dll");
        Assert.Equal(new Version(10, 0, 0, 0), System.Reflection.AssemblyName.GetAssemblyName(ef).Version);
    }

    [Fact]
    public void The_packed_package_turns_on_the_generator_and_the_analyzers()
    {
        const string Annotated = """
            using Diversify.Linq;

            Home[] homes = [new() { Price = 100 }, new() { Price = 150 }];
            var nearest = homes.AsQueryable().Nearest(homes[0], alpha: 0.3).ToList();
            Console.WriteLine(FormattableString.Invariant($"similarity {nearest[1].Score}, cheap {homes[1].IsCheap()}"));
            Console.WriteLine($"meant {await homes.AsQueryable().SuggestAsync("gardne")}");

            [Diversifiable]
            class Home
            {
                [Similar(Tolerance = 200), Term("Cheap", To = 100, Tolerance = 100)]
                public int Price { get; set; }

                [Searchable]
                public string Notes { get; set; } = "Large garden";
            }
            """;
        var project = workshop.NewProject("WithTooling", Annotated);
        var run = Workshop.Dotnet(project, "run", "-p:TreatWarningsAsErrors=true", "-p:NuGetAudit=false");
        Assert.Matches(@"similarity 0\.75, cheap 0\.5\s+meant garden", run.EnsureSuccess().Output);

        File.WriteAllText(Path.Combine(project, "Program.cs"), Annotated.Replace("alpha: 0.3", "alpha: 30"));
        var build = Workshop.Dotnet(project, "build", "--no-restore");

        Assert.NotEqual(0, build.ExitCode);
        Assert.Contains("Program.cs(4,60): error DIV002: alpha is 30. It runs from 0 to 1, so write 30% as 0.3.", build.Output);
        Assert.Contains("(https://git.example/search/Diversify.Linq/blob/main/docs/diagnostics.md#div002)", build.Output);
        using var package = workshop.Open("Diversify.Linq.Core");
        Assert.NotNull(package.GetEntry("analyzers/dotnet/cs/Diversify.Linq.CodeFixes.dll"));
    }

    [Fact]
    public void A_clone_runs_the_first_query()
    {
        if (!Path.Exists(Repository.PathOf(".git")))
        {
            throw Prerequisite.Missing("Needs a git checkout.");
        }

        Command.Run("git", ["clone", "--quiet", new Uri(Repository.Root).AbsoluteUri, workshop.PathOf("clone")], Repository.Root).EnsureSuccess();
        var project = workshop.NewProject("FromClone", """<ProjectReference Include="../clone/src/Diversify.Linq/Diversify.Linq.csproj" />""", Program);

        Assert.Contains(Expected, Workshop.Dotnet(project, "run", "-p:RunAnalyzers=false").EnsureSuccess().Output);
    }

    [Fact]
    public void The_package_requires_its_own_version_of_Core_and_no_provider()
    {
        using var package = workshop.Open("Diversify.Linq");
        using var manifest = package.GetEntry("Diversify.Linq.nuspec")!.Open();

        var elements = XDocument.Load(manifest).Descendants().ToList();
        var dependencies = elements.Where(element => element.Name.LocalName == "dependency")
            .ToDictionary(element => element.Attribute("id")!.Value, element => element.Attribute("version")!.Value);

        Assert.Equal(["Diversify.Linq.Core", "Microsoft.EntityFrameworkCore.Relational"], dependencies.Keys.Order());
        Assert.Equal($"[{workshop.Version}]", dependencies["Diversify.Linq.Core"]);
        Assert.Equal("10.0.0", dependencies["Microsoft.EntityFrameworkCore.Relational"]);
        Assert.Equal(Workshop.RepositoryUrl, elements.Single(element => element.Name.LocalName == "repository").Attribute("url")?.Value);
    }

    [Theory]
    [InlineData("Diversify.Linq")]
    [InlineData("Diversify.Linq.Core")]
    [InlineData("Diversify.Linq.AspNetCore")]
    public void Each_package_has_its_docs_and_symbols(string name)
    {
        using var package = workshop.Open(name);
        using var symbols = ZipFile.OpenRead(Path.Combine(workshop.Feed, $"{name}.{workshop.Version}.snupkg"));

        Assert.Superset(new HashSet<string> { "README.md", $"lib/net10.0/{name}.dll", $"lib/net10.0/{name}.xml" }, package.Entries.Select(entry => entry.FullName).ToHashSet());
        Assert.Contains(symbols.Entries, entry => entry.FullName == $"lib/net10.0/{name}.pdb");
    }

    private static string Snippet(string name) =>
        Snippets.In(Repository.PathOf("README.md")).First(snippet => snippet.Name == name).Code;
}
