using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Model;

/// <summary>A test of a collection's elements that compares their own properties with constants: any of some conjunctions.</summary>
internal sealed partial class ElementFilter
{
    private const int MostAlternatives = 64;

    // No escaped value can be this.
    private const string Null = "*";

    private static readonly Dictionary<string, (ExpressionType Type, string Mirrored, string Negated)> Operators = new()
    {
        ["="] = (ExpressionType.Equal, "=", "!="),
        ["!="] = (ExpressionType.NotEqual, "!=", "="),
        ["<"] = (ExpressionType.LessThan, ">", ""),
        ["<="] = (ExpressionType.LessThanOrEqual, ">=", ""),
        [">"] = (ExpressionType.GreaterThan, "<", ""),
        [">="] = (ExpressionType.GreaterThanOrEqual, "<=", ""),
    };

    private readonly Comparison[][] _alternatives;

    private ElementFilter(IEnumerable<IEnumerable<Comparison>> alternatives) => _alternatives =
        [.. alternatives.Select(all => all.OrderBy(each => $"{each}", StringComparer.Ordinal).ToArray())
            .OrderBy(all => string.Join('&', all), StringComparer.Ordinal)];

    public IEnumerable<string> Properties => _alternatives.SelectMany(all => all, (_, each) => each.Property).Distinct();

    public static ElementFilter Parse(string text) => new(text.Split('|').Select(all => all.Split('&').Select(each => Written().Match(each).Groups)
        .Select(parts => new Comparison(parts[1].Value, parts[2].Value, parts[3].Value))));

    /// <summary>Null unless it is such a test.</summary>
    public static ElementFilter? Of(LambdaExpression test, bool takesVariables) =>
        Read(test.Body, test.Parameters[0], takesVariables) is { _alternatives.Length: <= MostAlternatives } filter ? filter : null;

    public ElementFilter And(ElementFilter other) =>
        new(_alternatives.SelectMany(_ => other._alternatives, Enumerable.Concat).Take(MostAlternatives + 1));

    /// <summary>The test of an element, given what reads its properties.</summary>
    public Expression On(ITypeBase type, Func<IProperty, Expression> read) =>
        Trees.AnyOf([.. _alternatives.Select(all => Trees.AllOf([.. all.Select(each =>
    {
        var property = read(type.FindProperty(each.Property)!);
        var plain = property.Type.NonNullable();
        var (written, number) = (Uri.UnescapeDataString(each.Value), plain.IsEnum ? Enum.GetUnderlyingType(plain) : plain);
        var value = each.Value == Null ? null : Convert.ChangeType(written, number, CultureInfo.InvariantCulture);
        var compared = plain == property.Type && value is not null ? number : number.OrNull();
        return Expression.MakeBinary(Operators[each.Operator].Type, property.ConvertTo(compared), Expression.Constant(value, compared));
    })]))]);

    public override string ToString() => string.Join('|', _alternatives.Select(all => string.Join('&', all)));

    private static ElementFilter? Read(Expression test, ParameterExpression element, bool takesVariables)
    {
        ElementFilter? Inner(Expression part) => Read(part, element, takesVariables);
        ElementFilter? Compared(Expression property, string sign, Expression value) =>
            FieldPath.MemberOf(property.WithoutCasts()) is var (owner, name) && owner.WithoutCasts() == element
            && (takesVariables || IsConstant(value.WithoutCasts())) && CapturedValues.TryEvaluate(value, out var constant)
            && TextOf(constant, property.WithoutCasts().Type.NonNullable()) is { } text
                ? new([[new(name, sign, text)]])
                : null;
        return test switch
        {
            BinaryExpression { NodeType: ExpressionType.AndAlso } both =>
                (Inner(both.Left), Inner(both.Right)) is ({ } left, { } right) ? left.And(right) : null,
            BinaryExpression { NodeType: ExpressionType.OrElse } either =>
                (Inner(either.Left), Inner(either.Right)) is ({ } left, { } right) ? new([.. left._alternatives, .. right._alternatives]) : null,
            BinaryExpression binary => Operators.FirstOrDefault(each => each.Value.Type == binary.NodeType) is { Key: { } sign } found
                ? Compared(binary.Left, sign, binary.Right) ?? Compared(binary.Right, found.Value.Mirrored, binary.Left)
                : null,
            UnaryExpression { NodeType: ExpressionType.Not } not => Inner(not.Operand)?._alternatives is [[{ Operator: "=" or "!=" } only]]
                ? new([[only with { Operator = Operators[only.Operator].Negated }]])
                : null,
            _ => Compared(test, "=", Expression.Constant(true)),
        };
    }

    private static bool IsConstant(Expression value) =>
        value is ConstantExpression or MemberExpression { Member: FieldInfo { IsStatic: true, IsInitOnly: true } };

    /// <summary>Null unless the property's own type can hold the value.</summary>
    private static string? TextOf(object? value, Type property)
    {
        var type = property.IsEnum ? Enum.GetUnderlyingType(property) : property;
        if (value is null || !(type.IsNumber() || type == typeof(string) || type == typeof(bool)))
        {
            return value is null ? Null : null;
        }

        var text = Convert.ToString(
            value is Enum ? Convert.ChangeType(value, type, CultureInfo.InvariantCulture) : value, CultureInfo.InvariantCulture)!;
        return System.ComponentModel.TypeDescriptor.GetConverter(type).IsValid(text) ? Uri.EscapeDataString(text).Replace(".", "%2E") : null;
    }

    [GeneratedRegex("^(.+?)([!<>]?=|[<>])(.*)$")]
    private static partial Regex Written();

    private sealed record Comparison(string Property, string Operator, string Value)
    {
        public override string ToString() => Property + Operator + Value;
    }
}
