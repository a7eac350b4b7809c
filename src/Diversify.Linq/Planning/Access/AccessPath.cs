using System.Globalization;

namespace Diversify.Linq.Planning;

/// <summary>How one statement is to find the rows of a source that pass a cut.</summary>
internal sealed class AccessPath(Func<Expression> rows) : IStatementPlan
{
    /// <summary>The source, filtered by the cut where that helps.</summary>
    public Expression Rows => field ??= rows();

    /// <summary>The statement's cost; null without a sample.</summary>
    public double? Cost { get; init; }

    /// <summary>What it would cost without the cut.</summary>
    public double? PlainCost { get; init; }

    /// <summary>About how many rows pass the cut and the filters.</summary>
    public double? Passing { get; init; }

    public IReadOnlyList<Clause> Cut { get; init; } = [];

    public Seek? Seek { get; init; }

    public bool HasCut { get; init; }

    /// <summary>What to call it, if it is neither a seek nor a scan.</summary>
    public string? Way { get; init; }

    /// <summary>The share of its rows that it reads before it has enough, in the order of their keys.</summary>
    public double ShareRead { get; init; } = 1;

    public bool StopsEarly => ShareRead < 1;

    /// <summary>Whether a higher level makes it touch fewer rows, so that a guess which fails costs little.</summary>
    public bool IsNarrow { get; init; }

    public string Describe()
    {
        static string About(double count) => string.Create(
            CultureInfo.InvariantCulture, $"about {double.Parse(count.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture):N0}");

        var way = Seek is { } seek
            ? $"index {string.Join(" and ", seek.Indexes.Select(index => index.Name))}, over {About(seek.Entries)} entries"
                + (seek.Sieve is { } sieve ? $", sieved by {About(sieve.Entries)} of {sieve.Indexes[0].Name}" : "")
            : Cost is null ? HasCut ? "a cut, by the database's own plan" : "the plain statement"
            : StopsEarly ? "a scan that stops at enough perfect rows"
            : HasCut ? "a filtered scan"
            : "the plain statement";
        return Passing is { } passing ? $"{Way ?? way}; {About(passing)} rows pass" : Way ?? way;
    }
}
