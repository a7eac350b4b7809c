namespace Diversify.Linq.Counting;

/// <summary>What to group rows by, and what to count in each group.</summary>
internal sealed record Grouping
{
    /// <summary>Keys: the words of a <see cref="ConditionSet"/>.</summary>
    public IReadOnlyList<Expression> Mask { get; init; } = [];

    /// <summary>Keys: categories, ranges, and tags that are not joined, as whole collections.</summary>
    public IReadOnlyList<Facet> Facets { get; init; } = [];

    /// <summary>A key: tags of which <see cref="RowCounter.JoinsTags"/> holds. A row is in a group for each.</summary>
    public Facet? JoinedTags { get; init; }

    /// <summary>Tests to count the rows by. Unlike keys, they do not multiply the groups.</summary>
    public IReadOnlyList<Expression> Counted { get; init; } = [];

    public Expression[] Keys(Func<Facet, Expression> valueOf) => [.. Mask, .. Facets.Select(valueOf)];
}
