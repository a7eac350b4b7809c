namespace Diversify.Linq.Package.Tests;

public class QuickstartTests
{
    public static string Output => field ??= Workshop.Dotnet(
        Repository.Root, "run", "--project", "samples/Quickstart", "--no-build", "-c", new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name).EnsureSuccess().Output;

    [Fact]
    public void The_quickstart_prints_each_example()
    {
        var output = Output;

        Assert.Matches(@"Neighbourhoods: 3\W+Neighbourhoods: 8\W+Mean score: 0.967\W+Mean score: 0.939", output);
        Assert.Matches(@"Examples covered: 2\W+Examples covered: 3", output);
        Assert.Matches(@"(?s)Wider: -.*Narrower: \+", output);
        Assert.Matches(@"Price < 130000 \(\+[\d,]+\)", output);
        Assert.Contains("Did you mean: mountain landscape", output);
        Assert.Matches(@"Artist\W+0\.\d+  Figure in a Mountain Landscape", output);
    }
}
