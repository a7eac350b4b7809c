namespace Diversify.Linq.Generated;

/// <summary>Generated code that scores a row from its columns alone.</summary>
internal interface IColumnScorer
{
    /// <summary>A struct whose constructor takes the value of each selector, in order.</summary>
    Type ColumnsType { get; }
}

/// <summary>Contravariant, so that a base type's scorer can serve a derived type.</summary>
internal interface IColumnScorer<in T, TColumns> : IColumnScorer
{
    void CompareColumns(in TColumns a, T b, Span<double> similarities);

    object?[] ValuesOf(in TColumns columns);
}
