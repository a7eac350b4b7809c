namespace Diversify.Linq.Tests.Differential;

internal sealed class IntItem : Item
{
    public int Id { get; set; }
}

internal sealed class GuidItem : Item
{
    public Guid Id { get; set; }
}

internal sealed class TextItem : Item
{
    public string Id { get; set; } = "";
}

internal sealed class PairItem : Item
{
    public int Shelf { get; set; }
    public int Place { get; set; }
}

internal sealed class TypedItem : Item
{
    public ItemId Id { get; set; }
}

internal sealed class ShadowItem : Item;

/// <summary>A view of <see cref="IntItem"/>'s table.</summary>
internal sealed class KeylessItem : Item
{
    /// <summary>What EF does not allow without a key.</summary>
    public static readonly string[] Unmapped = [nameof(Parts), nameof(Seal), nameof(Box)];
}

internal readonly record struct ItemId(int Value);
