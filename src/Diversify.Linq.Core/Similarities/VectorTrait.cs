namespace Diversify.Linq.Similarities;

/// <summary>Alike by the cosine, or not at all if that is negative.</summary>
internal sealed class VectorTrait(Selector selector, double weight) : Trait<Direction>(weight, selector)
{
    /// <summary>The similarity of two raw values, missing ones included. <paramref name="name"/> is the property's, for errors.</summary>
    public static double OfValues(ReadOnlyMemory<float> a, ReadOnlyMemory<float> b, string name) => (Direction.Of(a), Direction.Of(b)) switch
    {
        ({ IsMissing: true }, { IsMissing: true }) => 1,
        ({ IsMissing: true }, _) or (_, { IsMissing: true }) => 0,
        var (first, second) => a.Length == b.Length ? first.Cosine(second) : throw DifferentLengths(name, a.Length, b.Length),
    };

    public override Direction Prepare(object? first, object? second) => Direction.Of(Unbox(first));

    public override bool IsMissing(in Direction feature) => feature.IsMissing;

    public override double Compare(in Direction a, in Direction b) => a.Length == b.Length ? a.Cosine(b) : throw DifferentLengths(Name, a.Length, b.Length);

    public override void CheckExample(object example, string parameterName)
    {
        if (Unbox(Selectors[0].Read(example)) is { IsEmpty: false } vector && Direction.Of(vector).IsMissing)
        {
            throw new ArgumentException($"An example's {Name} is all zero, or holds NaN or infinity, so it has no direction to compare. Give it a real vector.", parameterName);
        }
    }

    public override void CheckComparable(int rowCount, ValueReader values, int firstSelector)
    {
        for (int row = 0, expected = 0; row < rowCount; row++)
        {
            var length = Unbox(values(row, firstSelector)).Length;
            if (length != expected && length > 0)
            {
                expected = expected == 0 ? length : throw DifferentLengths(Name, expected, length);
            }
        }
    }

    public static ReadOnlyMemory<float> Unbox(object? value) => value switch
    {
        null => default,
        float[] array => array,
        Memory<float> memory => memory,
        _ => (ReadOnlyMemory<float>)value,
    };

    private static InvalidOperationException DifferentLengths(string name, int first, int second) =>
        new($"{name} holds vectors of different lengths, {first} and {second}. Compare only vectors from one embedding model.");
}
