namespace Diversify.Linq;

/// <summary>The sizes past which input is refused. docs/limits.md states them.</summary>
internal static class Limits
{
    public const int Conditions = 256;
    public const int Nesting = 32;
    public const int Levels = 16;
    public const int ExpandedConditions = 300;
    public const int Examples = 2_000;
    public const int PairwiseCandidates = 10_000;
    public const int ExactScatterRows = 200;

    /// <summary>The work of any scattering grows with the square of k.</summary>
    public const int ScatterRows = 5_000;
    public const int StoredDistances = 20_000_000;
    public const int Attributes = 256;
    public const int SetCategories = 500;
    public const int SearchCharacters = 10_000;
    public const int SearchWords = 1_024;
    public const int SearchPhrases = 64;
    public const int TextFields = 32;
}
