using Diversify.Linq.Generators.Reading;

namespace Diversify.Linq.Analyzers.Calls;

/// <summary>Reads a chain of operators backwards, for as long as each one is understood.</summary>
internal static class Query
{
    private static readonly ImmutableHashSet<string> LinqThatAddsNoRows =
        ["Where", "Select", "OrderBy", "OrderByDescending", "ThenBy", "ThenByDescending", "Take", "Skip", "Distinct"];

    // Each of these returns its source unchanged when the source's provider is not EF Core's own.
    private static readonly ImmutableHashSet<string> EntityFrameworkOptions =
    [
        "Include", "ThenInclude", "IgnoreAutoIncludes", "IgnoreQueryFilters", "AsTracking", "AsNoTracking", "AsNoTrackingWithIdentityResolution",
        "AsSplitQuery", "AsSingleQuery", "TagWith", "TagWithCallSite",
    ];

    public static bool IsRanking(this Call call) => call.Is("Fuzzy", "RankBy", "Nearest", "ByExample", "Search");

    public static bool IsShaping(this Call call) => call.Is("Boost", "Fuse", "AtMostPer");

    public static bool IsSelecting(this Call call) => call.Is("Diversify", "ScatteredOn");

    /// <summary>Whether the call puts rows in an order of its own, through the library's query provider.</summary>
    public static bool IsRankingOrRelax(this Call call) => call.IsRanking() || call.Is("Relax");

    public static bool IsLinq(this Call call, params string[] names) => names.Contains(call.Name) && call.IsIn("System.Linq");

    public static bool IsEntityFrameworkOption(this Call call) => EntityFrameworkOptions.Contains(call.Name) && call.IsIn("Microsoft.EntityFrameworkCore");

    /// <summary>Whether the call builds on a query, and not on rows in hand.</summary>
    public static bool IsQueryable(this Call call) => IsQueryable(call.Method.ReturnType);

    /// <summary>The calls before this one, nearest first.</summary>
    public static IEnumerable<Call> Upstream(this Call call)
    {
        for (var step = Call.Behind(call.Source); step is not null && IsUnderstood(step) && step.IsQueryable() == call.IsQueryable(); step = Call.Behind(step.Source))
        {
            yield return step;
        }
    }

    /// <summary>The ranking operator before this call, if it is in sight. After <c>Fuse</c>, that of its first side.</summary>
    public static Call? Ranking(this Call call) => call.Upstream().FirstOrDefault(IsRanking);

    /// <summary>A call before this one that shows the query to be ranked: if it is in sight, the one that ranked it.</summary>
    public static Call? SignOfRanking(this Call call) =>
        call.Upstream().FirstOrDefault(IsRankingOrRelax) ?? call.Upstream().FirstOrDefault(IsShaping);

    /// <summary>Whether it starts from a <c>DbSet</c> or a parameter. Any other start may be bounded out of sight.</summary>
    public static bool StartsFromATable(this Call call) =>
        KnownValues.Origin((call.Upstream().LastOrDefault() ?? call).Source) is IParameterReferenceOperation or { Type.Name: "DbSet" };

    /// <summary>Whether the query starts from a list's <c>AsQueryable()</c>.</summary>
    public static bool StartsFromAList(this Call call) =>
        Call.Behind((call.Upstream().LastOrDefault() ?? call).Source) is { } first && first.IsLinq("AsQueryable") && !IsQueryable(KnownValues.Origin(first.Source)?.Type);

    /// <summary>Whether the call is part of a compiled query or a subquery, which EF Core reads without the library's provider.</summary>
    public static bool IsInExpressionTree(this Call call)
    {
        for (var operation = call.Operation.Parent; operation is not null; operation = operation.Parent)
        {
            if (operation is IAnonymousFunctionOperation && operation.Parent?.Type?.AndBaseTypes().Any(type => type.Name == "LambdaExpression") is true)
            {
                return true;
            }
        }

        return false;
    }

    public static bool IsUnderstood(this Call call) =>
        call.IsRankingOrRelax() || call.IsShaping() || call.IsSelecting() || call.Is("Rescaled", "WhereFacets")
        || call.IsEntityFrameworkOption() || (LinqThatAddsNoRows.Contains(call.Name) && call.IsIn("System.Linq"));

    private static bool IsQueryable(ITypeSymbol? type) => type is not null && type.AllInterfaces.Any(face => face.Name == "IQueryable");
}
