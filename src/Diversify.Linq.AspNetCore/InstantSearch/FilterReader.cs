using System.Globalization;
using System.Text.RegularExpressions;
using Diversify.Linq.Exploring;

namespace Diversify.Linq.AspNetCore;

/// <summary>
/// Reads the attributes and filters of a request. A nested index widget sends its parent's too, so those of the endpoint's other
/// indexes are known here. No row of this one has a value for them.
/// </summary>
internal sealed partial class FilterReader(ServedIndex index, IEnumerable<ServedIndex> all)
{
    public FacetAttribute Named(string name, Parameter given) =>
        all.Prepend(index).Select(each => each.Attributes.Find(name)).FirstOrDefault(found => found is not null)
        ?? throw given.Refused($"names '{name}', which is no facet of any index");

    public bool IsOwn(FacetAttribute attribute) => index.Attributes.Find(attribute.Name) is not null;

    /// <summary>Reads <c>Brand:Acme</c> or <c>Price&gt;=20</c>.</summary>
    public (FacetAttribute Attribute, string Term) TickOf(Parameter filter)
    {
        var (attribute, term) = filter.Name == "numericFilters" ? OfNumbers(filter) : OfValue(filter);
        return term?.Length <= ExploreLimits.TickLength ? (attribute, term) : throw filter.Refused($"cannot take '{filter.Text()}'");
    }

    [GeneratedRegex(@"^\s*(?<name>[^:<>=!]+?)\s*(?:>=\s*(?<low>\S+)|<=\s*(?<high>\S+)|=\s*(?<low>(?<high>\S+))|:\s*(?<low>\S+) TO (?<high>\S+))\s*$")]
    private static partial Regex Comparison();

    private (FacetAttribute, string?) OfValue(Parameter filter) => filter.Text().Split(':', 2) switch
    {
        [_, ['-', ..]] => throw filter.Refused("cannot exclude a value. To take one that starts with a dash, write \\-"),
        [var name, var value] when Named(name, filter) is var attribute =>
            (attribute, attribute.TermFor(value is ['\\', '-', ..] ? value[1..] : value)),
        _ => throw filter.Refused("must read 'attribute:value'"),
    };

    private (FacetAttribute, string?) OfNumbers(Parameter filter)
    {
        var parts = Comparison().Match(filter.Text()) is { Success: true } match ? match.Groups : throw filter.Refused("takes only >=, <=, = and TO");
        string[] ends = [parts["low"].Value, parts["high"].Value];
        var areNumbers = Array.TrueForAll(ends, end => end is ""
            || (double.TryParse(end, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) && !end.EndsWith('.')));
        return Named(parts["name"].Value, filter) is { HasValues: false } attribute
            ? (attribute, areNumbers ? $"{attribute.Owner}={ends[0]}..{ends[1]}" : null)
            : throw filter.Refused($"names '{parts["name"]}', which is not declared as an Interval");
    }
}
