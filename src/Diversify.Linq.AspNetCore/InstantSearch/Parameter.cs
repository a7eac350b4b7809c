using System.Globalization;
using System.Text.Json;

namespace Diversify.Linq.AspNetCore;

/// <summary>A value in a request, which knows the parameter to name if it is refused.</summary>
internal readonly record struct Parameter(string Name, JsonElement Value)
{
    private const int LongestText = 500;

    public string Text(int longest = LongestText) => Value.ValueKind == JsonValueKind.String && Value.GetString() is { } text && text.Length <= longest
        ? text
        : throw Refused($"must be a text of at most {longest} characters");

    /// <summary>InstantSearch passes on what the page's address holds, so a number may come as a text.</summary>
    public int Number(int most) =>
        int.TryParse(Value.ToString(), NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= most
            ? number
            : throw Refused($"must be a whole number from 0 to {most}");

    /// <summary>One value may stand for a list of one.</summary>
    public List<Parameter> Items() => Name is var name && Value.ValueKind == JsonValueKind.Array
        ? [.. Value.EnumerateArray().Select(item => new Parameter(name, item))]
        : [this];

    public RefusedException Refused(string why) => new($"{Name} {why}.");
}
