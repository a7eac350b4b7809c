using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Diversify.Linq.Generated;

namespace Diversify.Linq;

/// <summary>Tells the operators where a type's generated fields are. Application code has no need of it.</summary>
/// <param name="rowType">The type of the rows; for a generic type, its definition.</param>
/// <param name="holder">The class whose static <c>Default</c> property is the fields. The trimmer keeps it.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class GeneratedTextSearchAttribute(
    Type rowType, [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] Type holder)
    : Attribute, IGeneratedEntry
{
    /// <summary>The type of the rows.</summary>
    public Type RowType { get; } = rowType;

    /// <summary>The class that holds the fields.</summary>
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)]
    public Type Holder { get; } = holder;
}
