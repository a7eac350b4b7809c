namespace Diversify.Linq.Package.Tests;

/// <summary>What was written against the first release keeps working.</summary>
[Collection(nameof(Workshop))]
public class ReleaseTests(Workshop workshop)
{
    [Fact]
    public void Package_validation_finds_no_break_since_the_first_release()
    {
        _ = workshop.CheckoutOf(Workshop.FirstRelease);
        Command Validate(string package, bool refusesAdditions = false) => workshop.PackAgain(
            package,
            $"-p:PackageValidationBaselinePath={Path.Combine(workshop.Feed, $"{package}.{Workshop.VersionOfRelease(Workshop.FirstRelease)}.nupkg")}",
            $"-p:EnableStrictModeForBaselineValidation={refusesAdditions}");

        Assert.All(Workshop.Packages, package => Validate(package).EnsureSuccess());
        Assert.Matches("CP0001.*Diversify.Linq.Miss", Validate("Diversify.Linq", refusesAdditions: true).Output);
    }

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
}
