namespace Diversify.Linq.Text;

/// <summary>Finds where a value holds forms of the typed words.</summary>
internal static class Highlighter
{
    public static List<Range> Find(TextQuery query, string value)
    {
        var finder = new FormFinder(query, isOpen: true);
        var places = WordPlaces.Of(value).ConvertAll(word => (Form: finder.Judge(word.Word), word.Place));
        finder.Forms.ForEach(form => form.IsHeld = true);
        var (known, ranges) = (query.KnownBy(finder.Forms), new List<Range>());
        foreach (var (form, place) in places)
        {
            if (form is null || !Array.Exists(form.Links, link => link.Quality.If(known[link.Typed]) > 0))
            {
                continue;
            }

            // Ideographs are words of their own, and read best as one range.
            if (ranges is [.., var last] && last.End.Value >= place.Start.Value)
            {
                ranges[^1] = last.Start..place.End;
            }
            else
            {
                ranges.Add(place);
            }
        }

        return ranges;
    }
}
