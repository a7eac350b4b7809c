namespace Diversify.Linq.Text;

/// <summary>Chooses the part of a long text to show.</summary>
internal static class Snippets
{
    /// <param name="marks">What matched, in order.</param>
    /// <param name="text">The text that they are in.</param>
    /// <param name="length">The most characters to show.</param>
    public static Range Around(List<(Range Place, int Typed)> marks, SplitText text, int length)
    {
        var (starts, ends) = Edges(text, length);
        var (from, to) = BestWindow(marks.ConvertAll(mark => (
            Math.Min(mark.Place.Start.Value, starts[Before(starts, mark.Place.Start.Value)]),
            ends[Math.Min(ends.Count - 1, Before(ends, mark.Place.End.Value - 1) + 1)],
            mark.Typed)), length);

        // A third of the room goes before the matches, and any that is left at the text's end.
        var earliest = Math.Min(from - ((length - (to - from)) / 3), text.Folded.Source.Length - length);
        var start = starts[Math.Min(starts.Count - 1, Before(starts, earliest - 1) + 1)];
        return Before(ends, start + length) is >= 0 and var last && ends[last] > start ? start..ends[last] : start..start;
    }

    /// <summary>Where a snippet may start and end: at the text's ends, and at those of words that punctuation does not join.</summary>
    private static (List<int> Starts, List<int> Ends) Edges(SplitText text, int length)
    {
        var (starts, ends, joinedUpTo) = (new SortedSet<int> { 0 }, new SortedSet<int> { text.Folded.Source.Length }, 0);
        foreach (var word in text.Words)
        {
            var place = text.Folded.SourceOf(word.From, word.To);
            if (word.Kind == WordKind.Compound)
            {
                // One that cannot be shown whole may be cut between its words.
                if (place.End.Value - place.Start.Value > length)
                {
                    continue;
                }

                ends.Remove(ends.GetViewBetween(place.Start.Value + 1, place.End.Value).Min);
                joinedUpTo = word.End;
            }

            starts.Add(word.Position < joinedUpTo && word.Kind != WordKind.Compound ? 0 : place.Start.Value);
            ends.Add(word.End < joinedUpTo ? text.Folded.Source.Length : place.End.Value);
        }

        return ([.. starts], [.. ends]);
    }

    /// <summary>The first run of marks that fits and has the most different words, and then the most marks.</summary>
    private static (int From, int To) BestWindow(List<(int From, int To, int Typed)> marks, int length)
    {
        marks.RemoveAll(mark => mark.To - mark.From > length);
        var (counts, best, window) = (new Dictionary<int, int>(), (Words: 0, Marks: 0), (0, 0));
        for (var (first, last, to) = (0, 0, 0); last < marks.Count; last++)
        {
            (counts[marks[last].Typed], to) = (counts.GetValueOrDefault(marks[last].Typed) + 1, Math.Max(to, marks[last].To));
            for (; to - marks[first].From > length; first++)
            {
                _ = --counts[marks[first].Typed] == 0 && counts.Remove(marks[first].Typed);
            }

            if ((counts.Count, last - first + 1).CompareTo(best) > 0)
            {
                (best, window) = ((counts.Count, last - first + 1), (marks[first].From, to));
            }
        }

        return window;
    }

    /// <summary>The index of the last edge at or before a place; −1 if there is none.</summary>
    private static int Before(List<int> edges, int place) => edges.BinarySearch(place) is var found && found >= 0 ? found : ~found - 1;
}
