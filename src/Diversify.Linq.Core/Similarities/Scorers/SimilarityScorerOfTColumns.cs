using System.ComponentModel;
using Diversify.Linq.Generated;

namespace Diversify.Linq;

/// <summary>The base of generated scorers that also score columns as a database streams them. Application code has no need of it.</summary>
/// <typeparam name="T">The type of the rows to compare.</typeparam>
/// <typeparam name="TColumns">A struct whose constructor takes the value of each selector, in order.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SimilarityScorer<T, TColumns> : SimilarityScorer<T>, IColumnScorer<T, TColumns>
    where TColumns : struct
{
    Type IColumnScorer.ColumnsType => typeof(TColumns);

    /// <summary>Writes the similarity of a streamed row to a row in hand, on each attribute.</summary>
    /// <param name="a">The streamed row.</param>
    /// <param name="b">The row in hand.</param>
    /// <param name="similarities">One place for each attribute, in order.</param>
    public abstract void CompareColumns(in TColumns a, T b, Span<double> similarities);

    /// <summary>The value of each selector, in order. Only rows that are kept are asked for them.</summary>
    /// <param name="columns">The streamed row.</param>
    public abstract object?[] ValuesOf(in TColumns columns);
}
