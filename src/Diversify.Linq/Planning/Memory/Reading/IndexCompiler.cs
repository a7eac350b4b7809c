using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>Makes kernels over a snapshot's segments, and notes what must be settled before they can be trusted.</summary>
internal sealed partial class IndexCompiler(Snapshot snapshot, Schema schema, TextEquality equality) : KernelCompiler(schema.Database)
{
    private readonly Dictionary<ParameterExpression, IndexedPath> _bound = [];
    private readonly Dictionary<IndexedPath, IndexedColumn> _columns = [];
    private ColumnGroup _group = snapshot.Index.Row.Group;
    private IndexedPath? _present;

    /// <summary>The places that it has read. A global filter may hide a related row on the way to one.</summary>
    public HashSet<IndexedPath> Read { get; } = [];

    /// <summary>What follows "the memory index of Products", after something was declined.</summary>
    public IndexProblem Problem => Obstacle ?? new(
        SearchIndexState.Blocked,
        $"cannot compute {(Declined is null ? "this query" : ExpressionText.Of(Declined))} exactly as the database does",
        "Store that value in a column of its own, and name it in HasMemoryIndex.");

    /// <summary>A more telling reason than <see cref="KernelCompiler.Declined"/>.</summary>
    public IndexProblem? Obstacle { get; set; }

    private MemoryIndex Index => snapshot.Index;

    public override IndexedColumn? ColumnOf(Expression node)
    {
        if (PathOf(node) is not { Property: { } property, IsVector: false } path || path.Group != _group
            || (path.IsCollection && node.WithoutCasts() is not ParameterExpression))
        {
            return null;
        }

        if (!_columns.TryGetValue(path, out var column))
        {
            var isPresent = _present is not null && path.Parent == _present && !property.IsNullable;
            _columns[path] = column = new(path, snapshot, isPresent, given => equality.StoredEqualTo(path, given, this));
        }

        var doubt = column.HasNulls && schema.HasRelationalNulls ? $"null in {path} under UseRelationalNulls"
            : snapshot.Packing.CodecOf(path).StoredType == typeof(float) && schema.Database.FloatError > Database.Generic.FloatError
                ? $"the float {path}, since the database gives only some of its digits"
            : null;
        Obstacle ??= doubt is null ? null : Unsure(doubt);
        return doubt is null ? column : null;
    }

    /// <summary>Runs the application's own code too, as EF would for a parameter.</summary>
    public override bool TryGetValue(Expression node, out object? value)
    {
        if (CapturedValues.TryRead(node, out value))
        {
            return true;
        }

        try
        {
            return !node.Contains(part => part is ParameterExpression || IsForDatabase(part))
                && (CapturedValues.TryPeek(node, out value) || CapturedValues.TryEvaluate(node, out value));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // EF reports it.
            return false;
        }
    }

    /// <summary>The rows that are of a type.</summary>
    public TestKernel IsOfType(Type type) => Index.Types.Count == 0
        ? type.IsAssignableFrom(Index.Root.ClrType) ? ConstantTest.True : ConstantTest.False
        : new TypeTest([.. Index.Types.Index().Where(each => type.IsAssignableFrom(each.Item.ClrType)).Select(each => each.Index)]);

    /// <summary>The rows that reach a related row which fails some filters.</summary>
    public TestKernel? Hides(IndexedPath place, IEnumerable<LambdaExpression> filters)
    {
        var entity = Expression.Parameter(place.Type!.ClrType);
        (_bound[entity], _group, _present) = (place, place.Group, place);
        _columns.Clear();
        var fails = Not(TestOf(Trees.AllOf([.. filters.Select(filter => filter.Apply(entity))])));
        fails = fails is not null && !place.IsCollection && Not(IsAbsent(place)) is { } isThere ? new AndTest(isThere, fails) : fails;
        return fails is null || place.Group == Index.Row.Group ? fails : new AnyTest(place.Group, fails);
    }

    /// <summary>The place that an expression reads; null if the index has none.</summary>
    public IndexedPath? PathOf(Expression node)
    {
        switch (node)
        {
            case ParameterExpression row:
                return _bound.GetValueOrDefault(row)
                    ?? (Index.Root.ClrType.IsAssignableFrom(row.Type) || row.Type.IsAssignableFrom(Index.Root.ClrType) ? Index.Row : null);
            case UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.TypeAs, Method: null } cast:
                return !cast.Type.IsValueType || cast.Type.NonNullable() == cast.Operand.Type.NonNullable() ? PathOf(cast.Operand) : null;
            case MemberExpression { Member.Name: nameof(Nullable<>.Value), Expression: { } nullable } when nullable.Type != nullable.Type.NonNullable():
                return PathOf(nullable);
        }

        if (FieldPath.MemberOf(node) is not var (owner, name) || PathOf(owner) is not { Type: { } type } parent
            || (parent.IsCollection && owner.WithoutCasts() is not ParameterExpression))
        {
            return null;
        }

        foreach (var child in parent.Children)
        {
            if (child.Step!.Member is { } member && member.Name == name
                && (member.DeclaringType.IsAssignableFrom(type) || member.DeclaringType.ClrType.IsAssignableFrom(owner.Type)
                    || member.DeclaringType.ClrType.IsAssignableFrom(owner.WithoutCasts().Type)))
            {
                Read.Add(child);
                return child;
            }
        }

        if (Obstacle is null && schema.MemberOf(node) is not null)
        {
            Obstacle = Lacks(string.Join('.', parent.Way.Select(step => step.Step!.Member!.Name).Append(name)));
        }

        return null;
    }

    protected override TestKernel? OtherTest(Expression test) => test switch
    {
        TypeBinaryExpression { NodeType: ExpressionType.TypeIs } isA when PathOf(isA.Expression) == Index.Row && _group == Index.Row.Group =>
            IsOfType(isA.TypeOperand),
        BinaryExpression { NodeType: ExpressionType.Equal, Right: ConstantExpression { Value: null }, Left.Type.IsClass: true } isNull
            when PathOf(isNull.Left) is { Type: IEntityType, IsCollection: false, Parent: not null } related => IsAbsent(related),
        MethodCallExpression call => TestOfCollection(call),
        _ => null,
    };

    public static IndexProblem Lacks(string column) => new(SearchIndexState.Blocked, $"lacks {column}", "Name it in HasMemoryIndex.");

    public static IndexProblem Unsure(string what) => new(SearchIndexState.Blocked, $"cannot be sure of {what}", "SQL answers such queries.");

    /// <summary>A local clock is the database's own in SQL, and so is a function that the model maps.</summary>
    private bool IsForDatabase(Expression node) => node switch
    {
        MemberExpression { Expression: null, Member.Name: "Now" or "Today" } clock => NumberLine.IsTime(clock.Type),
        MethodCallExpression call => call.Method.Name == nameof(Guid.NewGuid) || schema.Model!.FindDbFunction(call.Method) is not null,
        _ => false,
    };

    private TestKernel? IsAbsent(IndexedPath related) =>
        related.Group == _group && related.Child(((IEntityType)related.Type!).FindPrimaryKey()!.Properties[0]) is { } key
            ? new IndexedColumn(key, snapshot, isPresent: false, _ => null).Among([null])
            : null;

    private sealed class TypeTest(int[] types) : TestKernel
    {
        public override void Narrow(RowBlock block, Span<ulong> rows)
        {
            var column = ((ColumnBlock)block).Columns[^1];
            column.Narrow([.. types.SelectMany(type => column.CodesOf(type))], rows);
        }
    }
}
