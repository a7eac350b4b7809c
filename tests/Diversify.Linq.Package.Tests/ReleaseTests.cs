namespace Diversify.Linq.Package.Tests;

/// <summary>What was written against a release keeps working.</summary>
[Collection(nameof(Workshop))]
public class ReleaseTests(Workshop workshop)
{
    [Theory]
    [InlineData(Workshop.FirstRelease)]
    [InlineData(Workshop.SecondRelease)]
    public void Package_validation_finds_no_break_since(string release) =>
        Assert.All(Workshop.ReleasedPackages, package => Validate(package, release).EnsureSuccess());

    [Fact]
    public void Package_validation_sees_a_difference() =>
        Assert.Matches("CP0001.*Diversify.Linq.FacetBounds", Validate("Diversify.Linq", Workshop.SecondRelease, refusesAdditions: true).Output);

    [Fact]
    public void The_first_quickstart_runs_unrecompiled_on_the_new_assemblies()
    {
        var project =
            workshop.NewQuickstart("Released", workshop.CheckoutOf(Workshop.FirstRelease), Workshop.VersionOfRelease(Workshop.FirstRelease));
        var program = Path.Combine(project, "out", "Released.dll");
        Workshop.Dotnet(project, "build", "-o", "out").EnsureSuccess();
        var before = Workshop.Dotnet(project, program).EnsureSuccess().Output;

        workshop.InstallOver(Path.Combine(project, "out"));
        var after = Workshop.Dotnet(project, program).EnsureSuccess().Output;

        // The near misses come last. Their change shows that the new assemblies ran.
        const string NearMisses = "No home is cheap";
        Assert.Equal(before[..before.IndexOf(NearMisses, StringComparison.Ordinal)], after[..after.IndexOf(NearMisses, StringComparison.Ordinal)]);
        Assert.Contains("$755,000", before);
        Assert.DoesNotContain("$755,000", after);
    }

    private Command Validate(string package, string release, bool refusesAdditions = false)
    {
        _ = workshop.CheckoutOf(release);
        return workshop.PackAgain(
            package,
            $"-p:PackageValidationBaselinePath={Path.Combine(workshop.Feed, $"{package}.{Workshop.VersionOfRelease(release)}.nupkg")}",
            $"-p:EnableStrictModeForBaselineValidation={refusesAdditions}");
    }
}
