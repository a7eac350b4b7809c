using System.Diagnostics.CodeAnalysis;

namespace Diversify.Linq.Generated;

/// <summary>An assembly attribute that names the class whose <c>Default</c> was generated for a type.</summary>
internal interface IGeneratedEntry
{
    Type RowType { get; }

    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)]
    Type Holder { get; }
}
