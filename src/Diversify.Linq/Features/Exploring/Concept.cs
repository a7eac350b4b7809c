using System.Globalization;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;
using Diversify.Linq.Exploring;

namespace Diversify.Linq;

/// <summary>A set of rows, with every term that they all have.</summary>
/// <remarks>
/// It is immutable and holds no rows, and serialises as its terms and count. Each method reads the source afresh, so
/// its context must still be open.
/// </remarks>
/// <typeparam name="T">The type of the rows.</typeparam>
public sealed class Concept<T>
{
    private readonly FormalContext _context;
    private readonly IEnumerable<Term> _intent;

    internal Concept(FormalContext context, IEnumerable<Term> intent, int count)
    {
        _context = context;
        _intent = intent;
        Count = count;
    }

    /// <summary>The most specific query for these rows, in ordinal order. With no rows, the terms as they were asked.</summary>
    public IReadOnlySet<string> Terms => field ??= Term.NamesOf(_intent);

    /// <summary>The number of rows when the concept was found.</summary>
    public int Count { get; }

    /// <summary>The source, filtered by <see cref="Terms"/>: a query to order, page, rank or diversify.</summary>
    [JsonIgnore]
    [IgnoreDataMember]
    public IQueryable<T> Items => _context.Query<T>(_context.HoldsAll(_intent));

    /// <summary>The smallest steps that narrow the query. Each loses some rows and keeps some.</summary>
    /// <param name="cancellationToken">Stops the statements.</param>
    /// <returns>The moves, with the fewest rows lost first.</returns>
    public async Task<IReadOnlyList<Move<T>>> RefineAsync(CancellationToken cancellationToken = default)
    {
        using var step = new ExploreStep(_context, "Refine", cancellationToken);
        return MovesTo(await Refinement.FindAsync(step, [.. _intent]).ConfigureAwait(false), narrower: true);
    }

    /// <summary>The smallest steps that narrow the query, in blocks.</summary>
    /// <param name="preferences">Which terms matter more than which.</param>
    /// <param name="cancellationToken">Stops the statements.</param>
    /// <returns>The blocks, most preferred first.</returns>
    public Task<IReadOnlyList<IReadOnlyList<Move<T>>>> RefineAsync(
        TermPreferences preferences, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(preferences);
        return InBlocksAsync(RefineAsync(cancellationToken), preferences, cancellationToken);
    }

    /// <summary>The smallest steps that widen the query. From no rows, each largest subset of the terms that has some.</summary>
    /// <param name="cancellationToken">Stops the statements.</param>
    /// <returns>The moves, with the fewest rows gained first.</returns>
    public async Task<IReadOnlyList<Move<T>>> EnlargeAsync(CancellationToken cancellationToken = default)
    {
        using var step = new ExploreStep(_context, "Enlarge", cancellationToken);
        return MovesTo(await Enlargement.FindAsync(step, [.. _intent]).ConfigureAwait(false), narrower: false);
    }

    /// <summary>The smallest steps that widen the query, in blocks.</summary>
    /// <param name="preferences">Which terms matter more than which.</param>
    /// <param name="cancellationToken">Stops the statements.</param>
    /// <returns>The blocks, most preferred first.</returns>
    public Task<IReadOnlyList<IReadOnlyList<Move<T>>>> EnlargeAsync(
        TermPreferences preferences, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(preferences);
        return InBlocksAsync(EnlargeAsync(cancellationToken), preferences, cancellationToken);
    }

    /// <summary>Ordinary facet counts: for each term that some of these rows have, how many do.</summary>
    /// <param name="cancellationToken">Stops the statements.</param>
    /// <returns>The counts, in ordinal order of name. The concept's own terms are among them.</returns>
    public async Task<IReadOnlyDictionary<string, int>> CountTermsAsync(CancellationToken cancellationToken = default)
    {
        using var step = new ExploreStep(_context, "CountTerms", cancellationToken);
        return (await TermCounts.OfAsync(step, step.RowsWith(_intent), Count).ConfigureAwait(false)).ByName();
    }

    /// <summary>The terms and the count, such as <c>{Color=Blue, abs}: 12 rows</c>.</summary>
    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture, $"{{{string.Join(", ", Terms)}}}: {Count} {(Count == 1 ? "row" : "rows")}");

    internal IQueryable<T> ItemsWithout(Term term) =>
        _context.Query<T>(_context.HoldsAll(_intent), Conditions.Fails(_context.Holds(term)));

    private static async Task<IReadOnlyList<IReadOnlyList<Move<T>>>> InBlocksAsync(
        Task<IReadOnlyList<Move<T>>> moves, TermPreferences preferences, CancellationToken cancellationToken) =>
        PreferenceBlocks.Split(
            await moves.ConfigureAwait(false), move => move.Target.Terms, preferences, cancellationToken);

    private List<Move<T>> MovesTo(IEnumerable<Neighbour> neighbours, bool narrower) =>
    [
        .. neighbours
            .Select(
                neighbour => new Move<T>(this, new(_context, neighbour.Intent, neighbour.Count), neighbour, narrower))
            .OrderBy(move => move.ChangedCount)
            .ThenBy(move => string.Join('\0', move.ChangedTerms), StringComparer.Ordinal),
    ];
}
