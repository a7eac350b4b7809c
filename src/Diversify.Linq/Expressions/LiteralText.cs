using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Diversify.Linq.Expressions;

/// <summary>Writes the values in a condition, the same under every culture.</summary>
internal static class LiteralText
{
    private const int MostElements = 20;

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    /// <summary>The node's value; or null if it depends on a row, needs a query, or reads better by its name.</summary>
    /// <param name="node">Any part of a condition.</param>
    /// <param name="shownAs">The enum or char that an integer stands for.</param>
    public static string? Of(Expression node, Type? shownAs) =>
        (node.Type != typeof(bool) || node is ConstantExpression or MemberExpression) && TryValue(node, out var value)
            ? Of(Restored(value, shownAs))
            : null;

    /// <summary>Evaluates a part of a condition, if that is safe.</summary>
    public static bool TryValue(Expression node, out object? value)
    {
        value = null;
        try
        {
            return node is not (LambdaExpression or UnaryExpression { NodeType: ExpressionType.Quote })
                && !node.Type.IsByRefLike
                && !node.Contains(part => IsClock(part) || MayQuery(part))
                && CapturedValues.TryEvaluate(node, out value);
        }
        catch (Exception error) when (error is NullReferenceException or InvalidOperationException or ArgumentException
            or IndexOutOfRangeException or KeyNotFoundException or FormatException or ArithmeticException)
        {
            // The condition itself may never get this far, as in "form != null && Price < form.Limit".
            return false;
        }
    }

    public static string NameOf(Type type) => type.IsEnum ? type.Name : Type.GetTypeCode(type.NonNullable()) switch
    {
        TypeCode.Int32 => "int",
        TypeCode.Int64 => "long",
        TypeCode.Double => "double",
        TypeCode.Decimal => "decimal",
        TypeCode.String => "string",
        TypeCode.Char => "char",
        _ when type.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false) => "object",
        _ => type.NonNullable().Name.Split('`')[0],
    };

    private static bool IsClock(Expression node) =>
        node is MemberExpression { Expression: null, Member.Name: nameof(DateTime.Now) or nameof(DateTime.UtcNow) or nameof(DateTime.Today) };

    /// <summary>
    /// The caller's own code could reach a database, and so could LINQ over a plain sequence, which may be a query in
    /// disguise.
    /// </summary>
    private static bool MayQuery(Expression node) =>
        node is InvocationExpression
        || (node is MethodCallExpression { Method: { IsSpecialName: false, DeclaringType: { } owner } } call
            && (owner == typeof(Enumerable) ? call.Arguments is [{ Type.Name: "IEnumerable`1" }, ..]
                : owner.Assembly != typeof(Degree).Assembly && owner.Namespace?.Split('.')[0] != nameof(System)));

    private static object? Restored(object? value, Type? type) =>
        type is null || value is not (int or uint or long or ulong or short or ushort or byte or sbyte) ? value
        : type.IsEnum ? Enum.ToObject(type, value)
        : value is int code and >= 0 and <= char.MaxValue ? (char)code
        : value;

    private static string? Of(object? value) => value switch
    {
        null => "null",
        bool truth => truth ? "true" : "false",
        string text => Quoted(text, '"'),
        char letter => Quoted(letter.ToString(), '\''),
        Enum member => member.ToString().Replace(", ", " | ", StringComparison.Ordinal),
        DateOnly day => day.ToString("yyyy-MM-dd", Invariant),
        DateTime time =>
            time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : $"yyyy-MM-dd {Clock(time.TimeOfDay)}", Invariant),
        DateTimeOffset time => time.ToString($"yyyy-MM-dd {Clock(time.TimeOfDay)} zzz", Invariant),
        TimeOnly time => time.ToString(Clock(time.ToTimeSpan()), Invariant),
        IFormattable formattable => formattable.ToString(null, Invariant),
        FuzzySet or ICategoryTable => "set",
        IQueryable or IDictionary or Delegate or Expression => null,
        IEnumerable values when IsInMemory(values) => List(values),
        ValueType when value.GetType().GetMethod(nameof(ToString), [])?.DeclaringType == value.GetType() =>
            Invariantly(value),
        _ => null,
    };

    private static string Clock(TimeSpan time) =>
        time.Ticks % TimeSpan.TicksPerMinute == 0 ? "HH:mm" : "HH:mm:ss.FFFFFFF";

    /// <summary>A lazy sequence may be a query in disguise.</summary>
    private static bool IsInMemory(object sequence) =>
        sequence is ICollection
            || Array.Exists(
                sequence.GetType().GetInterfaces(),
                type => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyCollection<>));

    private static string? List(IEnumerable values)
    {
        var texts = values.Cast<object?>()
            .Take(MostElements + 1)
            .Select(value => value is IEnumerable and not string ? null : Of(value))
            .ToList();
        return texts.Contains(null)
            ? null
            : $"[{string.Join(", ", texts.Select((text, i) => i < MostElements ? text : "..."))}]";
    }

    /// <summary>A record struct, such as a typed id, formats its members by the current culture.</summary>
    private static string? Invariantly(object value)
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = Invariant;
        try
        {
            return value.ToString();
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private static string Quoted(string text, char quote) => quote + string.Concat(text.Select(letter => letter switch
    {
        '\n' => @"\n",
        '\r' => @"\r",
        '\t' => @"\t",
        _ when letter == '\\' || letter == quote => $@"\{letter}",
        _ when char.IsControl(letter) => $@"\u{(int)letter:X4}",
        _ => letter.ToString(),
    })) + quote;
}
