using System.Text.RegularExpressions;

namespace Diversify.Linq.Package.Tests;

public partial class ManualTests
{
    public static TheoryData<string> Pages =>
        [.. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Append("README.md").Append("src/README.md")];

    [Theory, MemberData(nameof(Pages))]
    public void A_page_shows_the_code_that_is_compiled(string page)
    {
        var compiled = Directory.GetFiles(Repository.PathOf("samples/Manual"), "*.cs")
            .Concat(Directory.GetFiles(Repository.PathOf("samples/Gallery"), "*.cs"))
            .Append(Repository.PathOf("samples/Shop/Program.cs"))
            .SelectMany(Snippets.In)
            .ToDictionary();
        var shown = Snippets.In(Repository.PathOf(page)).ToList();

        Assert.All(shown, snippet => Assert.Equal(compiled.GetValueOrDefault(snippet.Name), snippet.Code));

        // The diagnostics page shows code that must not compile cleanly; the analyzers' own tests run it.
        if (page != "docs/diagnostics.md")
        {
            Assert.Equal(shown.Count, CSharpFence().Count(File.ReadAllText(Repository.PathOf(page))));
        }
    }

    [Theory, MemberData(nameof(Pages))]
    public void A_page_links_only_to_files_that_exist(string page)
    {
        var path = Repository.PathOf(page);
        var targets = LocalLink().Matches(File.ReadAllText(path)).Select(link => link.Groups[1].Value);

        Assert.DoesNotContain(targets, target => !Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, target)));
    }

    [GeneratedRegex(@"^```(cs|csharp)\s*$", RegexOptions.Multiline)]
    private static partial Regex CSharpFence();

    [GeneratedRegex(@"\]\((?!https?:)([^)#\s]+)(#[^)]*)?\)")]
    private static partial Regex LocalLink();
}
