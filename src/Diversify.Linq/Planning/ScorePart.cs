namespace Diversify.Linq;

/// <summary>How one condition or attribute bears on a row's score.</summary>
/// <param name="Name">The condition as written, or the attribute's name.</param>
/// <param name="Value">
/// The condition's degree; the attribute's similarity to the closest example; or, under Choquet scoring, what the
/// attribute adds to the score. For a typed word or a fused ranking, what it adds; for a boost, its factor.
/// </param>
public readonly record struct ScorePart(string Name, double Value);
