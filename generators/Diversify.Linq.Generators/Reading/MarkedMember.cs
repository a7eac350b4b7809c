using Diversify.Linq.Generators.Model;

namespace Diversify.Linq.Generators.Reading;

/// <summary>An attribute and the chain of properties from the row to the value that it speaks of. Collects what is wrong with it.</summary>
internal sealed class MarkedMember(ImmutableArray<IPropertySymbol> chain, AttributeData attribute, Compilation compilation, List<Problem> problems)
{
    public ImmutableArray<IPropertySymbol> Chain { get; private set; } = chain;

    public AttributeData Attribute => attribute;

    public bool IsRefused { get; private set; }

    public ITypeSymbol Type => Chain[^1].Type.NotNullable();

    public string Name => string.Join(".", Chain.Select(property => property.Name));

    /// <summary>Whether the chain has come back to a property that it has been through.</summary>
    public bool IsCircular => Chain.Take(Chain.Length - 1).Any(earlier =>
        SymbolEqualityComparer.Default.Equals(earlier.OriginalDefinition, Chain[^1].OriginalDefinition));

    public void Refuse(ProblemKind kind, string message, string? setting = null)
    {
        IsRefused = true;
        problems.Add(new Problem(kind, attribute, message, setting));
    }

    /// <summary>Refuses settings that would have no effect.</summary>
    public void Forbid(string reason, params string[] settings)
    {
        foreach (var setting in settings.Where(setting => attribute.Setting(setting) is not null))
        {
            Refuse(ProblemKind.UnusedSetting, $"{setting} has no effect on '{Name}', {reason}. Remove it.", setting);
        }
    }

    /// <summary>Follows the attribute's <c>Member</c> setting. False if generated code could not read the value.</summary>
    /// <param name="entersCollections">Whether it may name a member of a collection's elements.</param>
    public bool Resolve(bool entersCollections = false)
    {
        if (attribute.IsMalformed() || Type.TypeKind == TypeKind.Error)
        {
            IsRefused = true;
            return false;
        }

        foreach (var name in (attribute.Value("Member") as string)?.Split('.') ?? [])
        {
            var owner = entersCollections && Find(Type, name) is null ? Type.Element()?.NotNullable() ?? Type : Type;
            if (PropertyOf(owner, name, "Member") is not { } member)
            {
                return false;
            }

            Chain = Chain.Add(member);
        }

        return Chain.All(IsReadable);
    }

    public double ReadWeight()
    {
        var weight = attribute.Value("Weight") as double? ?? 1;
        if (weight is not (> 0 and < double.PositiveInfinity))
        {
            Refuse(
                ProblemKind.WeightNotPositive,
                $"The Weight of '{Name}' is {Literal.Text(weight)}. "
                + "Make it a finite number above 0, or remove the attribute.",
                "Weight");
        }

        return weight;
    }

    /// <summary>The property that a setting names, beside this one.</summary>
    public MarkedMember? Sibling(ITypeSymbol rowType, string setting) =>
        PropertyOf(Chain.Length == 1 ? rowType : Chain[^2].Type.NotNullable(), (string)attribute.Value(setting)!, setting) is { } sibling && IsReadable(sibling)
            ? new MarkedMember(Chain.SetItem(Chain.Length - 1, sibling), attribute, compilation, problems)
            : null;

    public MemberPath Path()
    {
        var (nullSafe, inExpression, optionalOwners) = ("", "", new List<string>());
        for (var i = 0; i < Chain.Length; i++)
        {
            var owner = i == 0 ? null : Chain[i - 1].Type;
            var isOptional = owner is not null && (owner.IsNullableValue() || (owner.IsReferenceType && owner.NullableAnnotation != NullableAnnotation.NotAnnotated));
            if (isOptional)
            {
                optionalOwners.Add(inExpression);
                inExpression += owner!.IsNullableValue() ? "!.Value" : "!";
            }

            // Even a required owner is null in an example that was only partly filled in.
            var step = "." + Literal.Identifier(Chain[i].Name);
            nullSafe += isOptional || owner is { IsReferenceType: true } ? "?" + step : step;
            inExpression += step;
        }

        return new MemberPath(nullSafe, inExpression, Name, Type.Code(), new(optionalOwners), NoticeReader.OfPath(Chain));
    }

    /// <summary>The chain as expressions that follow a variable, with a new one wherever it goes into a collection's elements.</summary>
    public IEnumerable<string> Segments()
    {
        var (first, start) = (0, "");
        for (var end = 1; end <= Chain.Length; end++)
        {
            var (type, isLast) = (Chain[end - 1].Type, end == Chain.Length);
            var element = type.NotNullable().Element();
            if (isLast || (element is not null && !SymbolEqualityComparer.Default.Equals(Find(type.NotNullable(), Chain[end].Name), Chain[end])))
            {
                var path = new MarkedMember(ImmutableArray.Create(Chain, first, end - first), attribute, compilation, problems).Path();
                yield return start + path.InExpression + (element is null ? "" : Present(type));
                (first, start) = (end, element is null ? "" : Present(element));
            }
        }

        static string Present(ITypeSymbol type) =>
            type.IsNullableValue() ? "!.Value" : type.IsReferenceType && type.NullableAnnotation != NullableAnnotation.NotAnnotated ? "!" : "";
    }

    private static IPropertySymbol? Find(ITypeSymbol type, string name) =>
        type.AndBaseTypes().Concat(type.AllInterfaces).SelectMany(level => level.GetMembers(name)).OfType<IPropertySymbol>().FirstOrDefault();

    private IPropertySymbol? PropertyOf(ITypeSymbol type, string name, string setting)
    {
        var property = Find(type, name);
        if (property is null)
        {
            Refuse(ProblemKind.WrongSettings, $"{type.Text()} has no property named {Literal.Of(name)}. Write {setting} with nameof.", setting);
        }

        return property;
    }

    private bool IsReadable(IPropertySymbol property)
    {
        var getter = property;
        while (getter is { GetMethod: null, OverriddenProperty: { } overridden })
        {
            getter = overridden;
        }

        if (property.IsStatic || property.IsIndexer || property.RefKind != RefKind.None || getter.GetMethod is null || !compilation.IsSymbolAccessibleWithin(getter.GetMethod, compilation.Assembly))
        {
            Refuse(ProblemKind.UnsupportedProperty, $"Generated code cannot read '{property.Name}'. Make it an instance property with a public or internal getter.");
        }
        else if (property.Type is { IsRefLikeType: true } or { TypeKind: TypeKind.Pointer or TypeKind.FunctionPointer or TypeKind.Dynamic }
            || (Chain.Length > 1 && property.Type is ITypeParameterSymbol { IsReferenceType: false, IsValueType: false }))
        {
            Refuse(ProblemKind.UnsupportedProperty, $"A query cannot read '{property.Name}', whose type is {property.Type.Text()}. Mark a property of an ordinary type.");
        }

        return !IsRefused;
    }
}
