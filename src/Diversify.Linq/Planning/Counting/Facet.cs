using Diversify.Linq.Similarities;

namespace Diversify.Linq.Counting;

/// <summary>A family of terms: a category, ranges, a set of tags, a hierarchy or an interval.</summary>
internal sealed class Facet
{
    private Facet(string name, Expression value, Type valueType, bool isTags)
    {
        Name = name;
        Value = value;
        ValueType = valueType;
        IsTags = isTags;
    }

    /// <summary>What stands before the <c>=</c> in its terms. Empty for tags without a name.</summary>
    public string Name { get; }

    /// <summary>The row's value, or its sequence of tags.</summary>
    public Expression Value { get; }

    public Type ValueType { get; }

    public bool IsTags { get; }

    /// <summary>If set, the facet is a category whose values are the numbers of these ranges.</summary>
    public RangeScale? Ranges { get; private init; }

    /// <summary>If set, what a category's values are shown as.</summary>
    public Facet? Label { get; private init; }

    /// <summary>If set, the facet is a hierarchy of these categories, from the top down.</summary>
    public Facet[]? Levels { get; private init; }

    public bool IsInterval { get; private init; }

    /// <summary>Whether rows can be grouped by it, as one key or one set of tags.</summary>
    public bool IsFlat => Levels is null && !IsInterval;

    public static Facet Category(Expression value, string? name, Expression? label = null)
    {
        value = Unboxed(value);
        RequirePrintable(value.Type, nameof(value));
        name = NameOf(value, name);

        // An optional navigation makes any column nullable.
        var nullable = Columns.AsNullable(value);
        return new(Checked(name), nullable, nullable.Type, isTags: false) { Label = label is null ? null : Category(label, name) };
    }

    public static Facet Hierarchy(string name, Expression[] levels) => levels.Length is > 0 and <= TreePath.MostLevels
        ? new(Checked(name), levels[0], typeof(string), isTags: false) { Levels = Array.ConvertAll(levels, level => Category(level, name)) }
        : throw new ArgumentException($"A hierarchy has from 1 to {TreePath.MostLevels} levels. Give them from the top down.", nameof(levels));

    public static Facet Interval(Expression value, string? name) =>
        new(Checked(NameOf(Measured(value), name)), value, value.Type, isTags: false) { IsInterval = true };

    public static Facet InRanges(Expression value, object[] edges, string? name) =>
        new(Checked(NameOf(Measured(value), name)), value, typeof(int?), isTags: false) { Ranges = new(edges) };

    public static Facet Tags(Expression tags, Type valueType, string? name)
    {
        RequirePrintable(valueType, nameof(tags));
        return new(name is null ? "" : Checked(name), Unlisted(Unboxed(tags)), valueType, isTags: true);
    }

    /// <summary>What stands after the <c>=</c> in a value's term.</summary>
    public string TextOf(object value) => Ranges is null ? ValueText.Format(value) : Ranges.Labels[(int)value];

    private static Expression Measured(Expression value) => value.Type.IsNumber() || NumberLine.IsTime(value.Type.NonNullable())
        ? value
        : throw new ArgumentException(
            $"Ranges are of numbers, dates or times, and {value} is a {value.Type.NonNullable().Name}. Convert it to a number, or use Category.",
            nameof(value));

    private static string NameOf(Expression value, string? name) => name ?? PathOf(value)
        ?? throw new ArgumentException(
            $"The category {value} is not a property, so it needs a name. Pass one as name.", nameof(name));

    private static Expression Unboxed(Expression value) =>
        value is UnaryExpression { NodeType: ExpressionType.Convert } cast && !cast.Type.IsValueType
            && cast.Type.IsAssignableFrom(cast.Operand.Type)
            ? cast.Operand
            : value;

    /// <summary>Tags are only joined to and searched, and EF can do neither with a copy.</summary>
    private static Expression Unlisted(Expression tags) =>
        tags is MethodCallExpression { Method.Name: nameof(Enumerable.ToList) or nameof(Enumerable.ToArray) or nameof(Enumerable.ToHashSet), Arguments: [var source] } copy
            && copy.Method.DeclaringType == typeof(Enumerable)
            ? Unlisted(Unboxed(source))
            : tags;

    private static string? PathOf(Expression value) =>
        Selector.NameOf(
            value is BinaryExpression { NodeType: ExpressionType.Coalesce } fallback ? fallback.Left : value);

    private static string Checked(string name) =>
        string.IsNullOrWhiteSpace(name) || name.Contains('=', StringComparison.Ordinal)
            ? throw new ArgumentException(
                $"The name '{name}' is blank or holds '=', which separates a name from a value. Choose another.",
                nameof(name))
            : name;

    private static void RequirePrintable(Type type, string argument)
    {
        if (!ValueText.CanFormat(type))
        {
            throw new ArgumentException(
                $"Values of type {type.Name} have no text to name terms by. "
                + "Select a property such as a name or a key, and give a collection to Tags.",
                argument);
        }
    }
}
