using System.Text.RegularExpressions;

namespace Diversify.Linq.Running;

/// <summary>Adds the remedy to the failures of EF's translation that only we know one for.</summary>
internal static partial class Translation
{
    /// <summary>Starts a query, which is when EF translates it.</summary>
    public static TResult Start<TResult>(Expression query, Func<TResult> start)
    {
        try
        {
            return start();
        }
        catch (InvalidOperationException error) when (RemedyFor(query, error) is { } remedy)
        {
            throw new InvalidOperationException(remedy, error);
        }
    }

    /// <summary>Runs a query through one of EF's own methods, which hold such a failure in their task.</summary>
    public static async Task<TResult> RunAsync<TResult>(Expression query, Func<Task<TResult>> run)
    {
        try
        {
            return await run().ConfigureAwait(false);
        }
        catch (InvalidOperationException error) when (RemedyFor(query, error) is { } remedy)
        {
            throw new InvalidOperationException(remedy, error);
        }
    }

    private static string? RemedyFor(Expression query, Exception error) =>
        RemedyFor(query, $"{error.Message} {error.InnerException?.Message}");

    private static string? RemedyFor(Expression query, string message) =>
        Array.Exists(
            [$"'{typeof(SqlFunctions).FullName}.", "Degrees.Is", "UseDiversify()"],
            text => message.Contains(text, StringComparison.Ordinal))
        || (message.Contains($"{nameof(SqlFunctions)}.", StringComparison.Ordinal) && !new Schema(query).HasFunctions)
            ? "This query needs UseDiversify() in the context's options, as in options.UseSqlite(...).UseDiversify()."
            : UnreadProperty().Match(message) is { Success: true } owned
                && query.Chain().Any(call => call.IsLinq("GroupBy"))
            ? $"EF cannot order a group's rows by {owned.Groups[1].Value}, which is an owned type. "
                + "Map it as a complex type, or group in memory: call Take and AsEnumerable before GroupBy."
            : new Schema(query).Database.RemedyFor(message);

    [GeneratedRegex("""^Translation of 'EF.Property<.*StructuralTypeShaper.*"(\w+)"\)' failed""", RegexOptions.Singleline)]
    private static partial Regex UnreadProperty();
}
