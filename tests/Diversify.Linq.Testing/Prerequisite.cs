namespace Diversify.Linq.Testing;

/// <summary>Turns something missing from the machine into a visible skip, or into a failure under CI.</summary>
public static class Prerequisite
{
    // xunit reports any exception whose message starts with this as a skip.
    private const string SkipToken = "$XunitDynamicSkip$";

    public static bool IsUnderCi => Environment.GetEnvironmentVariable("CI") is "true" or "1";

    public static Exception Missing(string reason) => new InvalidOperationException(IsUnderCi ? reason : SkipToken + reason);

    /// <summary>Null unless the error is a skip.</summary>
    public static string? ReasonToSkip(Exception error) =>
        error.Message.StartsWith(SkipToken, StringComparison.Ordinal) ? error.Message[SkipToken.Length..] : null;
}
