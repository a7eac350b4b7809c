using Diversify.Linq.Generators.Model;

namespace Diversify.Linq.Generators.Reading;

/// <summary>Reads the <c>[Searchable]</c> attributes of a row type into fields, going into owned and related types, and collections of them.</summary>
internal sealed class FieldReader(INamedTypeSymbol rowType, Compilation compilation)
{
    /// <summary>The library's limit on the fields of one search.</summary>
    private const int MaxFields = 32;

    private readonly List<SearchField> _fields = [];
    private int _refused;

    /// <summary>Apart from those of the type's other attributes, so that neither refuses the other's code.</summary>
    public List<Problem> Problems { get; } = [];

    /// <summary>The types whose attributes were read.</summary>
    public List<ITypeSymbol> Owners { get; } = [rowType];

    /// <summary>Null if the type has no such attribute.</summary>
    public SearchFields? Read(RowType row, AttributeData marker)
    {
        if (rowType.Marked(Attributes.Searchable) is not { Count: > 0 } marked)
        {
            return null;
        }

        foreach (var (property, attribute) in marked)
        {
            Read([property], attribute, root: attribute, ownerWeight: 1);
        }

        if (RowTypeReader.ObstacleToSearch(rowType, row) is { } obstacle)
        {
            Problems.Add(new Problem(ProblemKind.UnsupportedType, marker, obstacle));
            return new(new([]), obstacle) { UnsupportedName = RowTypeReader.RuntimeName(rowType) };
        }

        if (_fields.Count > MaxFields)
        {
            Problems.Add(new Problem(
                ProblemKind.UnsupportedType,
                marker,
                $"'{rowType.Name}' has more than {MaxFields} [Searchable] values. Join some of them in one column."));
        }

        var refusal = Problems.FirstOrDefault()?.Message ?? (_refused == 0 ? null : "An attribute does not compile.");
        return new(new(refusal is null ? _fields : []), refusal);
    }

    private static bool IsCollectionOfStrings(ITypeSymbol type) =>
        type.Element()?.SpecialType == SpecialType.System_String && type.Marked(Attributes.Searchable).Count == 0;

    private void Read(
        ImmutableArray<IPropertySymbol> chain, AttributeData attribute, AttributeData root, double ownerWeight)
    {
        // Owned types can multiply each other, so stop as soon as the limit is certain to be passed.
        if (_fields.Count + _refused > MaxFields)
        {
            return;
        }

        var member = new MarkedMember(chain, attribute, compilation, Problems);
        if (member.Resolve(entersCollections: true) && ownerWeight * member.ReadWeight() is var weight && !member.IsRefused)
        {
            if (member.Type.SpecialType == SpecialType.System_String || IsCollectionOfStrings(member.Type))
            {
                ReadText(member, weight);
            }
            else
            {
                ReadOwned(member, root, weight);
            }
        }

        _refused += member.IsRefused ? 1 : 0;
    }

    private void ReadText(MarkedMember member, double weight)
    {
        if (weight is 0 or double.PositiveInfinity)
        {
            member.Refuse(
                ProblemKind.WeightNotPositive,
                $"The weights on the way to '{member.Name}' are too large or too small. Bring them closer to 1.");
        }
        else if (_fields.Exists(field => field.Value.Name == member.Name))
        {
            member.Refuse(
                ProblemKind.WrongSettings, $"'{member.Name}' is [Searchable] twice. Keep one, and give it a Weight.");
        }
        else
        {
            _fields.Add(new SearchField(member.Path(), weight, new(member.Segments()), IsCollectionOfStrings(member.Type)));
        }
    }

    private void ReadOwned(MarkedMember owner, AttributeData root, double weight)
    {
        var type = owner.Type.Marked(Attributes.Searchable).Count > 0 ? owner.Type : owner.Type.Element()?.NotNullable() ?? owner.Type;
        var members = type.Marked(Attributes.Searchable);
        if (members.Count == 0)
        {
            owner.Refuse(
                ProblemKind.UnsupportedProperty,
                $"'{owner.Name}' is of type {owner.Type.Text()}, and only strings can be searched. "
                + "Mark a string property, choose one with Member, or mark that type's strings [Searchable].");
        }
        else if (owner.IsCircular)
        {
            _refused++;
            Problems.Add(new Problem(
                ProblemKind.UnsupportedProperty,
                root,
                $"'{owner.Name}' leads round in a circle. Remove one [Searchable], or choose a string with Member."));
        }
        else
        {
            Owners.Add(type);
            foreach (var (property, attribute) in members)
            {
                Read(owner.Chain.Add(property), attribute, root, weight);
            }
        }
    }
}
