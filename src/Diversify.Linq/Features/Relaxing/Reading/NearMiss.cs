namespace Diversify.Linq.Relaxing;

/// <summary>A candidate: the conditions that it meets, and the cells that a <see cref="RowLayout"/> asked for.</summary>
internal sealed class NearMiss(object?[] cells, ConditionSet met, int conditionCount)
{
    public object?[] Cells { get; } = cells;

    public ConditionSet Met { get; } = met;

    public int Misses { get; } = conditionCount - met.Count;

    /// <summary>Equal for one row in the results of different relaxed queries.</summary>
    public object? Identity { get; set; }
}

/// <summary>A candidate, and its place in rank order.</summary>
internal readonly record struct PlacedMiss(long Position, NearMiss Row);
