using System.Text.RegularExpressions;

namespace Diversify.Linq.Tests.Differential;

/// <summary>The only errors that pass in place of an answer.</summary>
internal static class Refusals
{
    /// <summary>The trait of a case that passes fetched rows to an operator, as examples or as shown.</summary>
    public const string GivenRows = "given rows";

    /// <summary>The trait of a case that passes rows as shown.</summary>
    public const string Shown = "shown";

    /// <summary>The trait of a case with any operator but Fuzzy and RankBy.</summary>
    public const string SeveralStatements = "several statements";

    /// <summary>The trait of a case whose operators stand inside a query on another table.</summary>
    public const string Subquery = "subquery";

    /// <summary>The trait of a case that ends in a GroupBy.</summary>
    public const string Grouping = "grouping";

    /// <summary>The trait of a case that fuses rows which are not plain entities, and so are read whole.</summary>
    public const string FusedWhole = "fused whole";

    private static readonly Refusal[] Expected =
    [
        // A row that was fetched without its navigation, and has no key by which to read it.
        new(nameof(Item.Maker), [GivenRows, nameof(Item.Maker), nameof(KeylessItem)]),
        new(nameof(Item.Maker), [GivenRows, nameof(Item.Maker), nameof(ShadowItem), "untracked"]),
        new(nameof(Item.Parts), [GivenRows, nameof(Item.Parts), nameof(ShadowItem), "untracked"]),

        // Such rows hold no navigation that was not included.
        new(nameof(Item.Maker), [FusedWhole]),
        new(nameof(Item.Parts), [FusedWhole]),

        // Only the change tracker knows a row's shadow key.
        new("Id", [Shown, nameof(ShadowItem), "untracked"]),

        // EF cannot order the rows of a group by an owned type's column.
        new(nameof(Item.Seal), [nameof(Item.Seal), Grouping]),

        // No property is at fault here, so the error names the subquery.
        new(Subquery, [Subquery, SeveralStatements]),
    ];

    public static bool Allow(Store store, IReadOnlySet<string> traits, Exception? error) =>
        error is NotSupportedException or InvalidOperationException or ArgumentException
        && !error.Message.Contains("could not be translated", StringComparison.Ordinal)
        && Expected.Any(refusal => (refusal.Store is null ? store != Store.List : store == refusal.Store)
            && traits.IsSupersetOf(refusal.Traits)
            && Regex.IsMatch(error.Message, $@"\b{refusal.Named}\b"));

    /// <param name="Named">What the message must name.</param>
    /// <param name="Traits">All that the case must have: properties read, a table, a shape of source.</param>
    /// <param name="Store">Null for every store but the list.</param>
    private sealed record Refusal(string Named, string[] Traits, Store? Store = null);
}
