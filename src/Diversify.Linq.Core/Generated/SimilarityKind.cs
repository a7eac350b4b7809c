namespace Diversify.Linq;

/// <summary>How a <see cref="SimilarAttribute"/> compares two values. Each kind is a method of <see cref="Similarity{T}"/>.</summary>
public enum SimilarityKind
{
    /// <summary>By the property's type.</summary>
    Auto,

    /// <summary>By difference. The default for numbers.</summary>
    Number,

    /// <summary>By the gap in time. The default for dates and times.</summary>
    Date,

    /// <summary>By equality. The default for strings, enums, Booleans, characters and GUIDs.</summary>
    Category,

    /// <summary>By great-circle distance. The default when <see cref="SimilarAttribute.Longitude"/> is given.</summary>
    Place,

    /// <summary>By the words that two strings share.</summary>
    Text,

    /// <summary>By the values that two collections share. The default for collections.</summary>
    Tags,

    /// <summary>By cosine. The default for <c>float[]</c> and <c>ReadOnlyMemory&lt;float&gt;</c>.</summary>
    Vector,

    /// <summary>By the words that tell a selection's candidates apart. Elsewhere, as <see cref="Text"/>.</summary>
    Topic,
}
