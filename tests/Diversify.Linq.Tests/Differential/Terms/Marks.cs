namespace Diversify.Linq.Tests.Differential;

/// <summary>Placeholders that let one lambda serve every type of row. <see cref="Binder"/> replaces them.</summary>
internal static class Marks
{
    /// <summary>The columns of a source's row, or of the row in a result.</summary>
    public static Item Row(this object row) => throw Unbound(row);

    public static T Item<T>(this object result) => throw Unbound(result);

    public static double Score(this object result) => throw Unbound(result);

    private static InvalidOperationException Unbound(object value) => new($"A mark on {value} was not bound.");
}
