namespace Diversify.Linq.Exploring;

/// <summary>The lower neighbours of a concept (Spyratos and Meghini, "Preference-based Query Tuning", 2006, section 5.3).</summary>
/// <remarks>
/// Among the concept's rows, take the terms that some have and some lack. Those whose rows lie inside no other's lead to
/// the neighbours, and terms with the same rows lead to the same one. The cost is that of <see cref="Implications"/>.
/// </remarks>
internal static class Refinement
{
    public static async Task<List<Neighbour>> FindAsync(ExploreStep step, Term[] intent)
    {
        var found = await ImplicationReader.ReadAsync(step, step.RowsWith(intent)).ConfigureAwait(false);
        var neighbours = new List<Neighbour>();
        var offered = new HashSet<int>();
        var asked = Term.NamesOf(intent);

        // Only rows that change between the statements can make one of the concept's own terms look selective.
        bool Narrows(int term) => found.CountOf(term) < found.Rows && !asked.Contains(found.Terms[term].Name);

        foreach (var term in found.Held.Where(term => Narrows(term) && !offered.Contains(term)))
        {
            var count = found.CountOf(term);
            int[] added = [term, .. found.ImpliedBy(term).Where(Narrows)];
            if (added.All(other => found.CountOf(other) <= count))
            {
                Term[] terms = [.. added
                    .Where(other => found.CountOf(other) == count && offered.Add(other))
                    .Select(other => found.Terms[other])];
                neighbours.Add(new(intent.Concat(terms), count, terms, found.Rows - count));
            }
        }

        return neighbours;
    }
}
