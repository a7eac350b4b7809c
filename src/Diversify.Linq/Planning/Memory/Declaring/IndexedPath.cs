using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>The columns of a memory index that have one value for each of its rows, or for each element of one collection.</summary>
/// <param name="start">The row, or the collection.</param>
/// <param name="number">A collection's place among the others.</param>
internal sealed class ColumnGroup(IndexedPath start, int number)
{
    public IndexedPath Start => start;

    public int Number => number;

    public List<IndexedPath> Columns { get; } = [];
}

/// <summary>A place that a memory index reaches from its row: the row itself, a related row, a collection's element or a value.</summary>
internal sealed class IndexedPath
{
    private readonly List<IndexedPath> _children = [];

    public IndexedPath(IEntityType root) => (Type, Group) = (root, new(this, -1));

    private IndexedPath(IndexedPath parent, MappedStep step, List<ColumnGroup> collections)
    {
        (Parent, Step, Type, Group) = (parent, step, step.Target, parent.Group);
        if (step.IsCollection && !IsVector)
        {
            collections.Add(Group = new(this, collections.Count));
        }
    }

    public IndexedPath? Parent { get; }

    public MappedStep? Step { get; }

    /// <summary>Null for a value.</summary>
    public ITypeBase? Type { get; }

    public ColumnGroup Group { get; }

    /// <summary>A value's place in its group, or among the vectors.</summary>
    public int Number { get; set; } = -1;

    public IReadOnlyList<IndexedPath> Children => _children;

    public IProperty? Property => Step?.Member as IProperty;

    public bool IsCollection => Parent is not null && Group.Start == this;

    public bool IsVector => Property?.ClrType.NonNullable() is { } type && (type == typeof(float[]) || type == typeof(ReadOnlyMemory<float>));

    /// <summary>From the first step to this one.</summary>
    public IEnumerable<IndexedPath> Way => Parent is null ? [] : Parent.Way.Append(this);

    public IEnumerable<IndexedPath> Descendants => _children.SelectMany(child => child.Descendants.Prepend(child));

    public IndexedPath Add(MappedStep step, List<ColumnGroup> collections)
    {
        if (Child(step.Member!) is not { } child)
        {
            _children.Add(child = new(this, step with { Filter = null }, collections));
        }

        return child;
    }

    public IndexedPath? Child(IPropertyBase member) => _children.Find(child => child.Step!.Member == member);

    /// <summary>Reads it, given a place on its way from which no collection parts it. A value is read as nullable.</summary>
    public Expression From(IndexedPath start, Expression at)
    {
        if (this == start)
        {
            return at;
        }

        var (owner, member) = (Parent!.From(start, at), Step!.Member!);
        owner = member.DeclaringType.ClrType.IsAssignableFrom(owner.Type) ? owner : Expression.Convert(owner, member.DeclaringType.ClrType);
        return member is IProperty property ? Schema.Property(owner, property, property.ClrType.OrNull()) : MappedPath.Read(owner, member);
    }

    public override string ToString() => string.Join('.', Way.Select(step => step.Step!.Member!.Name));
}
