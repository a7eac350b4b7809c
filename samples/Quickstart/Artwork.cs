using Diversify.Linq;

namespace Quickstart;

// The attributes generate ArtworkTextSearch.Default, the fields that Search reads.
[Diversifiable]
public class Artwork
{
    public int Id { get; set; }

    [Searchable(Weight = 2)]
    public string Title { get; set; } = "";

    [Searchable]
    public string Artist { get; set; } = "";

    [Searchable]
    public string Medium { get; set; } = "";

    public int Year { get; set; }
}
