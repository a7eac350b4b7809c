namespace Diversify.Linq.Analyzers;

/// <summary>What the analyzers and the code fixes agree on.</summary>
internal static class RuleIds
{
    public const string CountTooSmall = "DIV001";
    public const string FractionOutOfRange = "DIV002";
    public const string TooFewPlacesForARound = "DIV003";
    public const string TooFewPlacesForExamples = "DIV004";
    public const string PoolSmallerThanK = "DIV005";
    public const string AlphaHidesAnExample = "DIV006";
    public const string PlacesLeftUnused = "DIV007";
    public const string NoExamplesToCover = "DIV008";
    public const string NegativeTolerance = "DIV009";
    public const string BoundsOutOfOrder = "DIV010";
    public const string NoSimilarity = "DIV011";
    public const string SecondSelection = "DIV012";
    public const string SecondRanking = "DIV013";
    public const string OrderDiscarded = "DIV014";
    public const string EntityFrameworkOperatorIgnored = "DIV015";
    public const string UnboundedPairwiseStrategy = "DIV016";
    public const string MissingTolerance = "DIV017";
    public const string WeightNotPositive = "DIV018";
    public const string UnsupportedProperty = "DIV019";
    public const string InvalidTermName = "DIV020";
    public const string DuplicateTerm = "DIV021";
    public const string UnsupportedType = "DIV022";
    public const string WrongSettings = "DIV023";
    public const string UnusedSetting = "DIV024";
    public const string EntityFrameworkOperatorMayBeIgnored = "DIV025";
    public const string NoFields = "DIV026";
    public const string SearchableIgnored = "DIV027";
    public const string TargetOffTheGlobe = "DIV028";
    public const string UnboundedFusion = "DIV029";
    public const string ShapingAfterSelection = "DIV030";

    /// <summary>The key of a diagnostic's property that holds the C# to write in place of the underlined value.</summary>
    public const string Replacement = "Replacement";
}
