namespace Diversify.Linq.Planning;

/// <summary>Recognises rows from earlier pages, by the identity that their source gives them.</summary>
internal sealed class ShownRows<T>
{
    private readonly RowLayout _layout;
    private readonly HashSet<ValueList> _identities;

    public ShownRows(IReadOnlyList<T> items, RowLayout layout)
    {
        (Items, _layout) = (items, layout);
        _identities = [.. items.Select(item => IdentityOf(item))];
    }

    public IReadOnlyList<T> Items { get; }

    public bool Contains(Row row) =>
        Items.Count > 0
            && _identities.Contains(
                _layout.HoldsItems ? IdentityOf(row.Cells[0]) : _layout.Source.Identity.OfCells(row.Cells));

    private ValueList IdentityOf(object? item) => _layout.InHand.Source.Identity.OfItem(item);
}
