namespace Diversify.Linq.Exploring;

/// <summary>One row of a <see cref="GroupQuery"/>, with terms as numbers of a <see cref="TermIndex"/>. It is reused for the next.</summary>
internal sealed class Group
{
    public int Rows { get; set; }

    /// <summary>The group's mask of the terms that the query was split by.</summary>
    public TermMask Part { get; set; }

    /// <summary>The tag that the rows were joined to, if any.</summary>
    public int Tag { get; set; }

    /// <summary>The other terms that all its rows have.</summary>
    public List<int> Shared { get; } = [];

    /// <summary>Named terms that were counted instead of grouped by, with the rows that have each.</summary>
    public List<(int Term, int Rows)> Counted { get; } = [];
}
