namespace Diversify.Linq.Tests.Faults;

/// <summary>Runs a fact alone in a child process, for settings that hold for a whole process.</summary>
public static class OwnProcess
{
    private const string Marker = "DIVERSIFY_TEST_IS_ALONE";

    /// <summary>Nine hours ahead of UTC, all year.</summary>
    public static Task InTokyo(Action test) => OperatingSystem.IsWindows()
        ? throw Prerequisite.Missing("Needs a system on which TZ sets the time zone.")
        : Run("TZ", "Asia/Tokyo", () =>
        {
            Assert.Equal(TimeSpan.FromHours(9), TimeZoneInfo.Local.BaseUtcOffset);
            test();
            return Task.CompletedTask;
        });

    public static Task WithoutIcu(Func<Task> test) => Run("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "1", () =>
    {
        Assert.Single(System.Globalization.CultureInfo.GetCultures(System.Globalization.CultureTypes.AllCultures));
        return test();
    });

    private static Task Run(string variable, string value, Func<Task> test)
    {
        if (Environment.GetEnvironmentVariable(Marker) is not null)
        {
            return test();
        }

        var name = $"{TestContext.Current.TestClass.TestClassName}.{TestContext.Current.TestMethod.MethodName}";
        var environment = new Dictionary<string, string?> { [Marker] = "1", [variable] = value };
        string[] arguments = [typeof(OwnProcess).Assembly.Location, "-noLogo", "-noColor", "-method", name];
        var child = Command.Run("dotnet", arguments, AppContext.BaseDirectory, environment);

        Assert.True(child.ExitCode == 0, child.Output);
        Assert.Contains("Total: 1,", child.Output);
        return child.Output.Contains("Skipped: 0,") ? Task.CompletedTask : throw Prerequisite.Missing(child.Output);
    }
}
