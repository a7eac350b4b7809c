namespace Diversify.Linq.Planning;

/// <summary>
/// What a ranking would give an index to go by, if it were written by hand. A table's first queries must not take much
/// longer than that one. Both parts are computed only for them.
/// </summary>
/// <param name="Keys">What it would sort by or fix, which an index may make very cheap.</param>
/// <param name="Cut">The test that all its rows pass.</param>
internal readonly record struct HandWrittenQuery(Func<IEnumerable<Expression>>? Keys, Func<Expression?>? Cut = null);
