using System.Text.RegularExpressions;

namespace Diversify.Linq.Tests.Differential;

/// <summary>A stage of a query gave another answer than the naive one, or an error.</summary>
internal sealed partial record Difference(string Stage, string? Answers = null, Exception? Error = null)
{
    /// <summary>Whether the same trailing LINQ was run without the library, and failed in the same way.</summary>
    public bool PlainEfFailsToo { get; init; }

    /// <summary>The same for differences that probably share a cause.</summary>
    public string Kind => Error is null
        ? $"Wrong answer from {Stage}"
        : $"{Error.GetType().Name}: {Particulars().Replace(Error.Message, "_").Split('\n')[0]}";

    public static Difference? Between(string stage, object? expected, Func<object?> query, bool ordered = true)
    {
        Answer? actual = null;
        if (Record.Exception(() => actual = Answer.Of(query(), ordered)) is { } error)
        {
            return new(stage, Error: error);
        }

        var wanted = Answer.Of(expected, ordered);
        return wanted.Matches(actual!) ? null : new(stage, $"expected {wanted}\n  but got  {actual}");
    }

    public override string ToString() => $"at {Stage}\n  {Answers ?? $"{Error!.GetType().Name}: {Error.Message}"}";

    [GeneratedRegex(@"'.*'|""[^""]*""|\d+|\w+Item\b", RegexOptions.Singleline)]
    private static partial Regex Particulars();
}
