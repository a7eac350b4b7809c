using System.Numerics;

namespace Diversify.Linq.Databases;

/// <summary>The few operations that portable LINQ cannot express. <see cref="SqlFunctionTranslator"/> turns them into SQL.</summary>
internal static class SqlFunctions
{
    public static MethodCallExpression MicrosecondsOf(Expression time) => CallOn(nameof(Microseconds), time);

    public static MethodCallExpression AsDoubleOf(Expression number) => CallOn(nameof(AsDouble), number);

    public static MethodCallExpression OpaqueOf(Expression number) =>
        Expression.Call(typeof(SqlFunctions), nameof(Opaque), [number.Type], number);

    public static MethodCallExpression BracketedOf(Expression number) =>
        Expression.Call(typeof(SqlFunctions), nameof(Bracketed), [number.Type], number);

    /// <summary>A date or time on the <see cref="NumberLine"/>.</summary>
    public static double? Microseconds<TTime>(TTime? value)
        where TTime : struct => value is null ? null : NumberLine.OfTime(value);

    /// <summary>A cast that EF neither drops nor writes in one step where the database needs two.</summary>
    public static double? AsDouble<TNumber>(TNumber? value)
        where TNumber : struct => value is { } number ? NumberLine.OfBoxed(number) : null;

    /// <summary>The value, in a form that a database does not take for a constant when it plans.</summary>
    public static TNumber Opaque<TNumber>(TNumber value) => value;

    /// <summary><see cref="Math.Pow"/> for a provider that would write its operand twice.</summary>
    public static double Power(double value, double exponent) => Math.Pow(value, exponent);

    /// <summary><see cref="Math.Sqrt"/> for such a provider.</summary>
    public static double Root(double value) => Math.Sqrt(value);

    /// <summary><see cref="Math.Asin"/> for such a provider.</summary>
    public static double Asin(double value) => Math.Asin(value);

    /// <summary><see cref="Math.Min(double, double)"/> for a provider that does not translate it.</summary>
    public static TNumber Min<TNumber>(TNumber left, TNumber right)
        where TNumber : INumber<TNumber> => TNumber.Min(left, right);

    /// <summary><see cref="Math.Max(double, double)"/> for such a provider.</summary>
    public static TNumber Max<TNumber>(TNumber left, TNumber right)
        where TNumber : INumber<TNumber> => TNumber.Max(left, right);

    /// <summary>The value, as one operand, for a provider that would leave out its brackets.</summary>
    public static TNumber Bracketed<TNumber>(TNumber value) => value;

    /// <summary>The element at an index, where .NET evaluates the query.</summary>
    public static double Nth(int index, double[] values) => values[index];

    /// <summary>The element at an index of a list made by <see cref="Prepend"/>. In SQL the index is computed once.</summary>
    public static double ElementAt(int index, double list) => throw NeedsSql();

    /// <summary>A list that starts with <paramref name="first"/>; a plain number is a list of one.</summary>
    public static double Prepend(double first, double rest) => throw NeedsSql();

    private static MethodCallExpression CallOn(string name, Expression value) =>
        Expression.Call(typeof(SqlFunctions), name, [value.Type.NonNullable()], Columns.AsNullable(value));

    private static InvalidOperationException NeedsSql() =>
        new("An ordered weighted average needs a relational provider, and UseDiversify() in the context's options.");
}
