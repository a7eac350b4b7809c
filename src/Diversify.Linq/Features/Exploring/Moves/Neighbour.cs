namespace Diversify.Linq.Exploring;

/// <summary>A concept next to another in the lattice, and how it differs.</summary>
internal sealed record Neighbour(IEnumerable<Term> Intent, int Count, Term[] ChangedTerms, int ChangedCount);
