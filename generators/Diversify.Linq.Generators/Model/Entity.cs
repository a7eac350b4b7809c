namespace Diversify.Linq.Generators.Model;

/// <summary>All that is needed to write the file for one type. If it has no usable similarity, <c>Refusal</c> says why.</summary>
internal sealed record Entity(RowType Type, EquatableArray<Trait> Traits, string? Refusal, EquatableArray<Term> Terms)
{
    /// <summary>The type's name at run time, if no class can be generated for it.</summary>
    public string? UnsupportedName { get; init; }

    /// <summary>Null if nothing is <c>[Searchable]</c>.</summary>
    public SearchFields? Search { get; init; }

    public Notices Notices => Notices.Merge(
    [
        Type.Notices,
        .. Search?.Fields.Select(text => text.Value.Notices) ?? [],
        .. Traits.SelectMany(trait => trait.Paths).Select(path => path.Notices),
        .. Terms.OfType<RangeTerm>().Select(term => term.Value.Notices),
        .. Terms.OfType<CategoryTerm>().Select(term => term.Value.Notices),
    ]);
}
