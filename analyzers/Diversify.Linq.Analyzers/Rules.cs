using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace Diversify.Linq.Analyzers;

/// <summary>Every rule. An error is something that the library also refuses at run time, or that EF Core would silently ignore.</summary>
internal static class Rules
{
    private const string Usage = "Usage";

    // The reporter words the whole message. Generated code throws the same words at run time.
    private const string AsReported = "{0}";

    public static readonly DiagnosticDescriptor CountTooSmall = new(
        RuleIds.CountTooSmall, "A count is too small",
        "{0} is {1}. Make it at least {2}.",
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.CountTooSmall));

    public static readonly DiagnosticDescriptor FractionOutOfRange = new(
        RuleIds.FractionOutOfRange, "A fraction is outside 0 to 1", AsReported,
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.FractionOutOfRange));

    public static readonly DiagnosticDescriptor TooFewPlacesForARound = new(
        RuleIds.TooFewPlacesForARound, "k is below the number of examples, with fill: false",
        "k is {0}, but with fill: false a round needs a place for each of the {1} examples. Raise k to {1}, or allow filling.",
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.TooFewPlacesForARound));

    public static readonly DiagnosticDescriptor TooFewPlacesForExamples = new(
        RuleIds.TooFewPlacesForExamples, "k is below the number of examples",
        "k is {0}, so some of the {1} examples may not be represented. Raise k to {1}, or name a strategy that does not cover examples.",
        Usage, Warning, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.TooFewPlacesForExamples));

    public static readonly DiagnosticDescriptor PoolSmallerThanK = new(
        RuleIds.PoolSmallerThanK, "k is above the pool before it",
        "k is {0}, but Take({1}) leaves no more rows than that to choose from. Take several times k, or lower k.",
        Usage, Warning, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.PoolSmallerThanK));

    public static readonly DiagnosticDescriptor AlphaHidesAnExample = new(
        RuleIds.AlphaHidesAnExample, "alpha can hide an isolated example",
        "Among {1} examples, one that is unlike the rest scores only 1/{1}, so an alpha of {0} can leave it uncovered. Lower alpha, or use ExampleScoring.Closest.",
        Usage, Info, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.AlphaHidesAnExample));

    public static readonly DiagnosticDescriptor PlacesLeftUnused = new(
        RuleIds.PlacesLeftUnused, "fill: false can leave places unused",
        "With fill: false, rounds of {1} examples can leave {2} of the {0} places unused. Make k a multiple of {1}, or allow filling.",
        Usage, Info, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.PlacesLeftUnused));

    public static readonly DiagnosticDescriptor NoExamplesToCover = new(
        RuleIds.NoExamplesToCover, "CoverExamples needs ByExample",
        "CoverExamples has no examples to cover here. Rank with ByExample, or choose another strategy, such as Strategy.Mmr().",
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.NoExamplesToCover));

    public static readonly DiagnosticDescriptor NegativeTolerance = new(
        RuleIds.NegativeTolerance, "A tolerance is negative", AsReported,
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.NegativeTolerance));

    public static readonly DiagnosticDescriptor BoundsOutOfOrder = new(
        RuleIds.BoundsOutOfOrder, "Bounds are in the wrong order", AsReported,
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.BoundsOutOfOrder));

    public static readonly DiagnosticDescriptor NoSimilarity = new(
        RuleIds.NoSimilarity, "There is no similarity for the type",
        "{0} needs a similarity for '{1}'. Pass one, or mark the type [Diversifiable] and its properties [Similar].",
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.NoSimilarity));

    public static readonly DiagnosticDescriptor SecondSelection = new(
        RuleIds.SecondSelection, "A query has two selecting operators",
        "{0} follows {1}, and a query selects only once. Remove one, or run the query and diversify the list that it returns.",
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.SecondSelection));

    public static readonly DiagnosticDescriptor SecondRanking = new(
        RuleIds.SecondRanking, "A query has two ranking operators",
        "{0} follows {1}, and a query ranks only once. Combine the two in one condition or score, or run the first query to a list.",
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.SecondRanking));

    public static readonly DiagnosticDescriptor OrderDiscarded = new(
        RuleIds.OrderDiscarded, "Ranking discards an earlier order",
        "{0} has no effect, because {1} orders the rows again. Remove it; {2}.",
        Usage, Warning, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.OrderDiscarded));

    public static readonly DiagnosticDescriptor EntityFrameworkOperatorIgnored = new(
        RuleIds.EntityFrameworkOperatorIgnored, "EF Core ignores this operator after ranking",
        "EF Core ignores {0} after {1}. Move it before {2}.",
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.EntityFrameworkOperatorIgnored));

    public static readonly DiagnosticDescriptor UnboundedPairwiseStrategy = new(
        RuleIds.UnboundedPairwiseStrategy, "A pairwise strategy has no pool",
        "{0} compares every pair of candidates and refuses more than 10,000, but nothing bounds this query. Add Take(n) before Diversify, or give an alpha.",
        Usage, Warning, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.UnboundedPairwiseStrategy));

    public static readonly DiagnosticDescriptor MissingTolerance = new(
        RuleIds.MissingTolerance, "A number, date or place has no tolerance", AsReported,
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.MissingTolerance));

    public static readonly DiagnosticDescriptor WeightNotPositive = new(
        RuleIds.WeightNotPositive, "A weight is not positive", AsReported,
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.WeightNotPositive));

    public static readonly DiagnosticDescriptor UnsupportedProperty = new(
        RuleIds.UnsupportedProperty, "The attribute does not support this property", AsReported,
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.UnsupportedProperty));

    public static readonly DiagnosticDescriptor InvalidTermName = new(
        RuleIds.InvalidTermName, "A term's name is not valid", AsReported,
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.InvalidTermName));

    public static readonly DiagnosticDescriptor DuplicateTerm = new(
        RuleIds.DuplicateTerm, "A term's name is taken", AsReported,
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.DuplicateTerm));

    public static readonly DiagnosticDescriptor UnsupportedType = new(
        RuleIds.UnsupportedType, "No code can be generated for this type", AsReported,
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.UnsupportedType));

    public static readonly DiagnosticDescriptor WrongSettings = new(
        RuleIds.WrongSettings, "An attribute's settings are incomplete or do not suit the property", AsReported,
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.WrongSettings));

    public static readonly DiagnosticDescriptor UnusedSetting = new(
        RuleIds.UnusedSetting, "An attribute's setting has no effect", AsReported,
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.UnusedSetting));

    public static readonly DiagnosticDescriptor EntityFrameworkOperatorMayBeIgnored = new(
        RuleIds.EntityFrameworkOperatorMayBeIgnored, "EF Core ignores this operator on a query that may be ranked",
        "This query can come from {1}, and EF Core then ignores {0}. Apply {0} before {1}.",
        Usage, Warning, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.EntityFrameworkOperatorMayBeIgnored));

    public static readonly DiagnosticDescriptor NoFields = new(
        RuleIds.NoFields, "There are no fields to search",
        "{0} needs fields for '{1}'. {2}.",
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.NoFields));

    public static readonly DiagnosticDescriptor SearchableIgnored = new(
        RuleIds.SearchableIgnored, "Nothing reads this Searchable attribute",
        "'{0}' is not searched, because no [Diversifiable] type in this project declares, inherits or owns it. {1}.",
        Usage, Warning, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.SearchableIgnored));

    public static readonly DiagnosticDescriptor TargetOffTheGlobe = new(
        RuleIds.TargetOffTheGlobe, "A target is off the globe",
        "{0} is {1}, but it runs from -{2} to {2}. Give degrees, with the latitude first.",
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.TargetOffTheGlobe));

    public static readonly DiagnosticDescriptor UnboundedFusion = new(
        RuleIds.UnboundedFusion, "Fuse reads a ranking that nothing bounds",
        "Fuse reads every row that {0} ranks. Add Take(n) after {0}.",
        Usage, Warning, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.UnboundedFusion));

    public static readonly DiagnosticDescriptor ShapingAfterSelection = new(
        RuleIds.ShapingAfterSelection, "A ranking is shaped after a selection",
        "{0} would undo the choice that {1} made. Put it before {1}.",
        Usage, Error, isEnabledByDefault: true, helpLinkUri: HelpLinks.For(RuleIds.ShapingAfterSelection));
}
