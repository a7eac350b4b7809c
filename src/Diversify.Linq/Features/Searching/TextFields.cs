using Diversify.Linq.Similarities;
using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>Reads the searched fields from the cells of a layout.</summary>
internal sealed class TextFields
{
    private readonly Func<object?[], object?>[] _readers;
    private readonly string?[] _texts;

    public TextFields(TextSettings settings, RowLayout layout)
    {
        Layout = layout;
        _readers = layout.Passing(() => settings.Fields.Select(ReaderOf).ToArray());
        AreFiltered = settings.Fields.Any(field => new Navigations(field.Selector.Expression, layout.Source.Schema).LeadToFilteredRows);
        _texts = new string?[_readers.Length];
    }

    public RowLayout Layout { get; }

    /// <summary>Whether a global filter of a related entity may hide some of their text.</summary>
    public bool AreFiltered { get; }

    /// <summary>Null unless a field is a path that the source's model maps.</summary>
    public static MappedPath? PathOf(TextField field, QuerySource source) =>
        PathOf(field.Selector.Expression.Body, field.Selector.Expression.Parameters[0], source);

    /// <summary>The result holds until the next call.</summary>
    public string?[] Of(object?[] cells)
    {
        for (var field = 0; field < _texts.Length; field++)
        {
            _texts[field] = MappedPath.TextOf(_readers[field](cells));
        }

        return _texts;
    }

    /// <summary>Runs a statement for some of the source's rows. Its cells end with <paramref name="others"/>.</summary>
    public ValueTask ReadAsync(
        Expression rows, Purpose purpose, QueryRun run, Action<object?[]> onRow, params Expression[] others)
    {
        var source = Layout.Source;
        if (!source.IsList)
        {
            return run.ReadAsync(Layout.Project(rows, source.Item, source.Item, others), purpose, onRow);
        }

        foreach (var item in (IQueryable)((ConstantExpression)rows).Value!)
        {
            run.CancellationToken.ThrowIfCancellationRequested();
            onRow([item]);
        }

        return default;
    }

    private static MappedPath? PathOf(Expression text, ParameterExpression row, QuerySource source) =>
        source.EntityType is { } entity && !source.IsList && FieldPath.Of(text, row, takesVariables: true) is { } path
            ? entity.GetDerivedTypesInclusive().Select(type => MappedPath.Find(type, path)).FirstOrDefault(found =>
                found is not null && (found.Owner.IsAssignableFrom(entity) || found.Owner.ClrType.IsAssignableFrom(row.Type)))
            : null;

    /// <summary>The most derived type whose members a lambda reads from its parameter.</summary>
    private static Type OwnerOf(LambdaExpression selector)
    {
        var (row, owner) = (selector.Parameters[0], typeof(object));
        var rest = new Substitution(node =>
        {
            if (node is not MemberExpression { Member.DeclaringType: { IsClass: true } type } member
                || member.Expression != row)
            {
                return null;
            }

            owner = owner.IsAssignableFrom(type) ? type : owner;
            return Expression.Default(node.Type);
        }).Visit(selector.Body);
        return rest.Contains(node => node == row) ? row.Type : owner;
    }

    private Func<object?[], object?> ReaderOf(TextField field)
    {
        var (selector, lambda, item) = (field.Selector, field.Selector.Expression, Layout.Source.Item);
        if (lambda.Body is not MemberExpression { Expression: ParameterExpression } && PathOf(field, Layout.Source) is { } path
            && (path.IsCollection || path.IsFiltered))
        {
            var cell = Layout.Add(path.Of(item, Layout.Source.Schema.Context!));
            return cells => cells[cell];
        }

        if (lambda.Parameters[0].Type.IsAssignableFrom(item.Type))
        {
            return Layout.Reader(selector, column => column.Type == typeof(string)
                && PathOf(column, item, Layout.Source) is { IsFiltered: true, IsCollection: false } related
                    ? related.Of(item, Layout.Source.Schema.Context!)
                    : column);
        }

        // The population of a derived type is its whole hierarchy.
        var read = Layout.Reader(MappedPath.ForType(item, OwnerOf(lambda), lambda.Apply));
        return cells => read(new Row(cells, 0, 0));
    }
}
