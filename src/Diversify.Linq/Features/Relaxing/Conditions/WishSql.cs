namespace Diversify.Linq.Relaxing;

/// <summary>A wish as expressions that a database can count, order and filter by.</summary>
internal sealed class WishSql(IReadOnlyList<Expression> tests)
{
    /// <summary>Which conditions a row meets, as the bits of one or more integers.</summary>
    public IReadOnlyList<Expression> Words { get; } = ConditionSet.Words(tests);

    /// <summary>How many conditions a row meets.</summary>
    public Expression MetCount => field ??= Sum(tests.Select(test => Conditions.NumberIf(test)));

    /// <summary>Reads the values of <see cref="Words"/>, which end a row's cells.</summary>
    public ConditionSet Read(ReadOnlySpan<object?> cells) => ConditionSet.Read(cells[^Words.Count..]);

    /// <summary>
    /// The rows that miss at most so many conditions. Deal the conditions into one group more than that, and such a row meets
    /// some group whole. That test stops at a group's first miss and can use an index, so it goes before the count, which cannot.
    /// </summary>
    public Expression MissingAtMost(int misses) =>
        misses == 0 || misses == tests.Count - 1
            ? MeetsAGroup(misses + 1)
            : Expression.AndAlso(MeetsAGroup(misses + 1), Expression.GreaterThanOrEqual(MetCount, Met(misses)));

    /// <summary>The rows that miss exactly so many conditions, and pass some cheaper tests.</summary>
    public Expression MissingExactly(int misses, IReadOnlyList<Expression> cuts) =>
        misses == 0
            ? MeetsAGroup(1)
            : Trees.AllOf([MeetsAGroup(misses + 1), .. cuts, Expression.Equal(MetCount, Met(misses))]);

    public Expression MeetingAnyBut(ConditionSet set) => Trees.AnyOf([.. tests.Where((_, i) => !set.Has(i))]);

    /// <summary>
    /// The rows of a relaxed query. One SQL text serves them all: EF would fold <c>||</c> on a parameter, but keeps
    /// <c>|</c>.
    /// </summary>
    public Expression Meeting(ConditionSet kept) =>
        Trees.AllOf([.. tests.Select((test, i) => Expression.Or(Trees.Parameter(!kept.Has(i)), test))]);

    private static Expression Sum(IEnumerable<Expression> terms) => Trees.Balanced([.. terms], Expression.Add);

    private Expression Met(int misses) => Trees.Parameter(tests.Count - misses);

    private Expression MeetsAGroup(int groups) =>
        Trees.AnyOf(
            [.. tests
                .Index()
                .GroupBy(test => test.Index * groups / tests.Count, test => test.Item)
                .Select(group => Trees.AllOf([.. group]))]);
}
