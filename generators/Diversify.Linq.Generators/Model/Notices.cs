namespace Diversify.Linq.Generators.Model;

/// <summary>What the compiler says to code that names something obsolete or experimental.</summary>
/// <param name="Ids">The diagnostics that a pragma can disable.</param>
/// <param name="NeedsObsoleteScope">Whether one is beyond a pragma, and is quiet only in code that is obsolete too.</param>
internal sealed record Notices(EquatableArray<string> Ids, bool NeedsObsoleteScope)
{
    public static Notices Merge(IEnumerable<Notices> all)
    {
        var parts = all.ToList();
        var ids = parts.SelectMany(part => part.Ids).Distinct().OrderBy(id => id, StringComparer.Ordinal);
        return new Notices(new(ids), parts.Any(part => part.NeedsObsoleteScope));
    }
}
