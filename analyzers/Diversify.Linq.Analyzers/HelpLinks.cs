using System.Reflection;

namespace Diversify.Linq.Analyzers;

/// <summary>Links into the manual, at the address that the build property <c>RepositoryUrl</c> gave.</summary>
internal static class HelpLinks
{
    // The SDK records the property in the assembly.
    private static readonly string? Repository = typeof(HelpLinks).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>()
        .FirstOrDefault(metadata => metadata.Key == "RepositoryUrl")?.Value.TrimEnd('/');

    /// <summary>Null if the build had no address.</summary>
    public static string? For(string ruleId) => Repository is { Length: > 0 } address
        ? $"{WithoutGit(address)}/blob/main/docs/diagnostics.md#{ruleId.ToLowerInvariant()}"
        : null;

    private static string WithoutGit(string address) =>
        address.EndsWith(".git", StringComparison.Ordinal) ? address.Remove(address.Length - ".git".Length) : address;
}
