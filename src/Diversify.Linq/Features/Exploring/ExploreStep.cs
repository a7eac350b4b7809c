using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>One call of Query, Refine, Enlarge or a count: what it explores, and its rows to count.</summary>
internal sealed class ExploreStep : IDisposable
{
    private readonly QueryRun _run;

    public ExploreStep(FormalContext context, string name, CancellationToken cancellationToken)
    {
        _run = new(context.Provider, $"Explore, {name}", isAsync: true, cancellationToken);
        (Context, Rows) = (context, context.CounterOf(context.Writer, _run));
    }

    public FormalContext Context { get; }

    public Lexicon Lexicon => Context.Lexicon;

    /// <summary>All the rows of the source.</summary>
    public RowCounter Rows { get; }

    /// <summary>The sets of tags that are grouped by one at a time.</summary>
    public Facet[] JoinedTags => field ??= [.. Lexicon.Facets.Where(Rows.JoinsTags)];

    /// <summary>By all other facets, with the named terms counted in each group.</summary>
    public Grouping ByColumns => field ??= new()
    {
        Facets = [.. Lexicon.Facets.Except(JoinedTags)],
        Counted = [.. Lexicon.NamedTerms.Select(Context.Holds)],
    };

    /// <summary>By the named terms too, which shows how they occur together but multiplies the groups.</summary>
    public Grouping ByColumnsAndNames => ByColumns with { Mask = Context.MaskOf(Lexicon.NamedTerms), Counted = [] };

    public RowCounter RowsWith(IEnumerable<Term> terms) => Rows.Where(Context.HoldsAll(terms));

    public void Dispose() => _run.Dispose();
}
