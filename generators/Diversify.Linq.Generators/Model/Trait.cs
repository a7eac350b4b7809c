namespace Diversify.Linq.Generators.Model;

/// <summary>Mirrors the library's <c>SimilarityKind</c>. Each name is also a builder method and a comparison.</summary>
internal enum TraitKind
{
    Auto,
    Number,
    Date,
    Category,
    Place,
    Text,
    Tags,
    Vector,
    Topic,
}

/// <summary>One attribute of a similarity. For a place, <c>Value</c> is the latitude.</summary>
internal sealed record Trait(TraitKind Kind, MemberPath Value, MemberPath? Longitude, Tolerance? Tolerance, double Weight)
{
    public IEnumerable<MemberPath> Paths => Longitude is null ? [Value] : [Value, Longitude];

    /// <summary>The builder takes a place as two decimals, or else as two doubles.</summary>
    public bool CastsToDouble => Kind == TraitKind.Place && !Paths.All(path => path.Type == "decimal");

    /// <summary>What follows the values in a call of the builder or of a comparison.</summary>
    public string ToleranceArgument => Tolerance is null ? "" : $", {(Kind == TraitKind.Place ? "toleranceKm" : "tolerance")}: {Tolerance.Code}";

    /// <summary>Whether two values compare without being prepared first, as words, sets and norms have to be.</summary>
    public bool IsScalar => Kind is not (TraitKind.Text or TraitKind.Topic or TraitKind.Tags or TraitKind.Vector);
}
