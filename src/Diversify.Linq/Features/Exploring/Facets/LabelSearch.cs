using Diversify.Linq.Text;

namespace Diversify.Linq.Exploring;

/// <summary>Finds a facet's values by their labels, with the forms that <c>Search</c> gives each typed word.</summary>
internal sealed class LabelSearch
{
    private static readonly TextSettings Settings = TextSearch.For<string>().Field(label => label).Settings;

    private readonly TextQuery _query;

    /// <summary>A search takes one or two letters for a whole word, where a list of labels must narrow at the first key.</summary>
    public LabelSearch(string? text) => _query = new(text, Settings, IsShort(text) ? TextPurpose.Completion : TextPurpose.Search);

    /// <summary>The values that hold the most typed words, the commonest first, and what marks those words.</summary>
    public (List<FacetValue> Values, Highlighter Highlighter) Among(IEnumerable<FacetValue> values, int take)
    {
        var finder = new FormFinder(_query, isOpen: true);
        var read = values.Select(value => (Value: value, Forms: finder.ReadValue(value.Label).ConvertAll(hit => hit.Form))).ToList();
        read.ForEach(each => each.Forms.ForEach(form => form.IsHeld = true));
        var knowledge = _query.KnowledgeFrom(finder.Forms);
        var byWords = read.ToLookup(
            each => each.Forms.SelectMany(form => form.Links).Where(link => link.Kind.QualityIf(knowledge[link.Typed]) > 0)
                .DistinctBy(link => link.Typed).Count(),
            each => each.Value);
        var most = byWords.Select(same => same.Key).Append(_query.IsEmpty ? 0 : 1).Max();
        return ([.. byWords[most].OrderByDescending(value => value.Count).Take(take)], new(_query, knowledge));
    }

    private static bool IsShort(string? text) => text?.Trim().Length < 3;
}
