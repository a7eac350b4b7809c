using Diversify.Linq.Generators.Model;

namespace Diversify.Linq.Generators.Reading;

/// <summary>Reads the <c>[Similar]</c> attributes of a row type into traits, going down into owned types.</summary>
internal sealed class TraitReader(ITypeSymbol rowType, Compilation compilation, List<Problem> problems)
{
    /// <summary>The library's limit on the attributes of one similarity.</summary>
    public const int MaxTraits = 256;

    private int _refused;

    public List<Trait> Traits { get; } = [];

    /// <summary>False if an attribute could not be read, even one whose fault the compiler reports by itself.</summary>
    public bool IsComplete => _refused == 0;

    public void Read(IPropertySymbol property, AttributeData attribute) => Read([property], attribute, root: attribute, ownerWeight: 1);

    private void Read(ImmutableArray<IPropertySymbol> chain, AttributeData attribute, AttributeData root, double ownerWeight)
    {
        // Owned types can multiply each other, so stop as soon as the limit is certain to be passed.
        if (Traits.Count + _refused > MaxTraits)
        {
            return;
        }

        var member = new MarkedMember(chain, attribute, compilation, problems);
        if (member.Resolve())
        {
            var weight = ownerWeight * member.ReadWeight();
            var named = (TraitKind)(attribute.ConstructorArguments[0].Value as int? ?? 0);
            var kind = named != TraitKind.Auto ? named : attribute.Setting("Longitude") is null ? member.Type.DefaultKind() : TraitKind.Place;
            if (kind is null)
            {
                ReadOwned(member, root, weight);
            }
            else
            {
                ReadValue(member, kind.Value, weight);
            }
        }

        _refused += member.IsRefused ? 1 : 0;
    }

    private void ReadValue(MarkedMember member, TraitKind kind, double weight)
    {
        // A nullable struct is not itself a collection, whatever it wraps.
        var type = kind == TraitKind.Tags ? member.Chain[^1].Type : member.Type;
        if (!type.Allows(kind))
        {
            member.Refuse(ProblemKind.UnsupportedProperty, $"'{member.Name}' is of type {type.Text()}, which cannot be compared as {kind}. Name another kind, or none.");
            return;
        }

        var tolerance = kind is TraitKind.Number or TraitKind.Date or TraitKind.Place ? ToleranceReader.Read(member, isRequired: true) : null;
        var longitude = kind == TraitKind.Place ? ReadLongitude(member) : null;
        member.Forbid($"which is compared as {kind}", tolerance is null ? ["Tolerance", "Unit", "Longitude"] : kind == TraitKind.Place ? [] : ["Longitude"]);
        if (!member.IsRefused)
        {
            Traits.Add(new Trait(kind, member.Path(), longitude, tolerance, weight));
        }
    }

    private MemberPath? ReadLongitude(MarkedMember latitude)
    {
        if (latitude.Attribute.Value("Longitude") is not string name || name == latitude.Chain[^1].Name)
        {
            latitude.Refuse(ProblemKind.WrongSettings, $"The place at '{latitude.Name}' has no longitude of its own. Mark the latitude, and add Longitude = nameof(...).");
            return null;
        }

        var longitude = latitude.Sibling(rowType, "Longitude");
        if (longitude is not null && !longitude.Type.Allows(TraitKind.Place))
        {
            latitude.Refuse(ProblemKind.UnsupportedProperty, $"'{longitude.Name}' is of type {longitude.Type.Text()}. Name a longitude that is a number of degrees.", "Longitude");
        }

        return longitude?.Path();
    }

    private void ReadOwned(MarkedMember owner, AttributeData root, double weight)
    {
        var members = owner.Type.Marked(Attributes.Similar);
        if (members.Count == 0)
        {
            owner.Refuse(
                ProblemKind.UnsupportedProperty,
                $"'{owner.Name}' is of type {owner.Type.Text()}, which has no similarity. Mark that type's properties [Similar], choose one with Member, or name a kind such as SimilarityKind.Category.");
            return;
        }

        if (owner.IsCircular)
        {
            _refused++;
            problems.Add(new Problem(ProblemKind.UnsupportedProperty, root, $"'{owner.Name}' leads round in a circle. Remove one [Similar], or choose a single value with Member."));
            return;
        }

        owner.Forbid("whose members have their own", "Tolerance", "Unit");
        foreach (var (property, attribute) in owner.IsRefused ? [] : members)
        {
            Read(owner.Chain.Add(property), attribute, root, weight);
        }
    }
}
