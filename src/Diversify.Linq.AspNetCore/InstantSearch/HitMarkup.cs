using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Diversify.Linq.AspNetCore;

/// <summary>Which members of a hit a request wants plain, highlighted and cut short, and how matches are marked.</summary>
internal sealed record HitMarkup
{
    // With these tags InstantSearch encodes a value by itself, and then turns them into <mark>. Any others are taken as HTML.
    private const string ClientPreTag = "__ais-highlight__";
    private const string ClientMark = "ais-highlight__";
    private const int LettersOfWord = 10;

    public string PreTag { get; init; } = "<em>";

    public string PostTag { get; init; } = "</em>";

    public string Ellipsis { get; init; } = "…";

    public List<string> Retrieved { get; init; } = ["*"];

    public List<string> Highlighted { get; init; } = ["*"];

    public List<(string Attribute, int Words)> Snippets { get; init; } = [];

    public bool MarksNothing => Highlighted is [] && Snippets is [];

    /// <param name="hit">The projection.</param>
    /// <param name="place">Stands for its id if it has none.</param>
    /// <param name="highlighter">The search's; null only if it <see cref="MarksNothing"/>.</param>
    public JsonObject Apply(JsonObject hit, int place, Highlighter? highlighter)
    {
        var (highlights, snippets) = (new JsonObject(), new JsonObject());
        foreach (var (name, value) in hit)
        {
            var words = Snippets.FindLast(snippet => snippet.Attribute == name || snippet.Attribute == "*").Words;
            AddPresent(highlights, name, Names(Highlighted, name) ? Each(value, text => Highlight(text, highlighter!)) : null);
            AddPresent(snippets, name, words > 0 ? Each(value, text => Snippet(text, words, highlighter!)) : null);
        }

        var id = ((string[])["objectID", "Id"]).SelectMany(name => hit.Where(member => name.Equals(member.Key, StringComparison.OrdinalIgnoreCase)));
        var objectId = id.FirstOrDefault().Value?.ToString() ?? $"{place}";
        hit.Select(member => member.Key).Where(name => !Names(Retrieved, name)).ToList().ForEach(name => hit.Remove(name));
        (hit["objectID"], hit["_highlightResult"]) = (objectId, highlights);
        AddPresent(hit, "_snippetResult", Snippets is [] ? null : snippets);
        return hit;
    }

    /// <summary>A text with its matches between the tags. Nothing else in it can read as markup.</summary>
    public string Marked(string text, IEnumerable<Range> marks)
    {
        var (marked, done) = (new StringBuilder(), 0);
        foreach (var mark in marks)
        {
            marked.Append(Encoded(text[done..mark.Start])).Append(PreTag).Append(Encoded(text[mark])).Append(PostTag);
            done = mark.End.Value;
        }

        return marked.Append(Encoded(text[done..])).ToString();
    }

    private static bool Names(List<string> names, string name) => names.Contains("*") || names.Contains(name);

    private static void AddPresent(JsonObject owner, string name, JsonNode? value)
    {
        if (value is not null)
        {
            owner[name] = value;
        }
    }

    /// <summary>The same shape as a value, with a result in place of each text or number. The client fails on a null among them.</summary>
    private static JsonNode? Each(JsonNode? value, Func<string, JsonObject> result) => value switch
    {
        JsonArray items => new JsonArray([.. items.Select(item => Each(item, result) ?? result(""))]),
        JsonObject members => new JsonObject(
            members.Select(member => KeyValuePair.Create(member.Key, Each(member.Value, result))).Where(member => member.Value is not null)),
        _ => value?.GetValueKind() is JsonValueKind.String or JsonValueKind.Number ? result(value.ToString()) : null,
    };

    private string Encoded(string text) => PreTag == ClientPreTag
        ? text.Replace(ClientMark, $"\u2060{ClientMark}", StringComparison.Ordinal)
        : WebUtility.HtmlEncode(text);

    private JsonObject Highlight(string text, Highlighter highlighter)
    {
        var marks = highlighter.Highlight(text);
        var (words, areAll) = marks is [] ? ([], false) : highlighter.WordsIn(text);
        return new()
        {
            ["value"] = Marked(text, marks),
            ["matchLevel"] = marks is [] ? "none" : areAll ? "full" : "partial",
            ["matchedWords"] = new JsonArray([.. words.Select(word => JsonValue.Create(word))]),
        };
    }

    /// <summary>The client counts words where a highlighter counts characters, so the length shrinks until they are few enough.</summary>
    private JsonObject Snippet(string text, int words, Highlighter highlighter)
    {
        var part = ..text.Length;
        int WordsInPart() => text[part].Split(default(char[]), StringSplitOptions.RemoveEmptyEntries).Length;
        for (var length = LettersOfWord * (words + 2); WordsInPart() is var found && found > words;)
        {
            length = Math.Max(1, Math.Min(length, (int)((long)text[part].Length * (words + 1) / (found + 1))));
            part = highlighter.Snippet(text, length);
        }

        var result = Highlight(text[part], highlighter);
        result["value"] = $"{(part.Start.Value > 0 ? Ellipsis : "")}{result["value"]}{(part.End.Value < text.Length ? Ellipsis : "")}";
        result.Remove("matchedWords");
        return result;
    }
}
