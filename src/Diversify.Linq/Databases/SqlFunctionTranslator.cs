using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Diversify.Linq.Databases;

/// <summary>Translates <see cref="SqlFunctions"/>.</summary>
internal sealed class SqlFunctionTranslator(ISqlExpressionFactory factory, IRelationalTypeMappingSource mappings)
    : IMethodCallTranslatorPlugin, IMethodCallTranslator
{
    private const string ListNode = nameof(SqlFunctions.Prepend);

    private readonly Sql _sql = new(factory, mappings);

    public IEnumerable<IMethodCallTranslator> Translators => [this];

    public SqlExpression? Translate(
        SqlExpression? instance, MethodInfo method, IReadOnlyList<SqlExpression> arguments,
        IDiagnosticsLogger<DbLoggerCategory.Query> logger) =>
        method.DeclaringType != typeof(SqlFunctions) ? null : method.Name switch
        {
            nameof(SqlFunctions.Microseconds) =>
                _sql.Cast<double>(Microseconds(arguments[0], method.GetGenericArguments()[0])),
            nameof(SqlFunctions.AsDouble) =>
                Database.OfService(mappings).AsDouble(_sql, factory.ApplyDefaultTypeMapping(arguments[0])),
            nameof(SqlFunctions.Opaque) =>
                factory.Add(
                    arguments[0],
                    factory.Function(
                        "ABS", [factory.Fragment("(SELECT 0)")], nullable: false, [false], arguments[0].Type)),
            nameof(SqlFunctions.Power) => _sql.Call<double>("power", [.. arguments]),
            nameof(SqlFunctions.Root) => _sql.Call<double>("sqrt", [.. arguments]),
            nameof(SqlFunctions.Asin) => _sql.Call<double>("asin", [.. arguments]),
            nameof(SqlFunctions.Min) => _sql.Call(method.ReturnType, "LEAST", [.. arguments]),
            nameof(SqlFunctions.Max) => _sql.Call(method.ReturnType, "GREATEST", [.. arguments]),
            nameof(SqlFunctions.Bracketed) =>
                _sql.Call(method.ReturnType.NonNullable(), "IFNULL", arguments[0], factory.Fragment("NULL")),

            // Only ElementAt reads this node, so it never reaches the database.
            nameof(SqlFunctions.Prepend) =>
                factory.Function(ListNode, arguments, nullable: false, [false, false], typeof(double)),
            _ => ElementAt(arguments[0], arguments[1]),
        };

    // A parameter is sent as a number, so that no driver refuses its kind or its size.
    private SqlExpression Microseconds(SqlExpression time, Type type)
    {
        if (time is SqlParameterExpression { TypeMapping: null } parameter)
        {
            var converter = (ValueConverter)typeof(TimeAsNumber<>)
                .MakeGenericType(type)
                .GetField(nameof(TimeAsNumber<>.Converter))!.GetValue(null)!;
            return parameter.ApplyTypeMapping(
                (RelationalTypeMapping)mappings.FindMapping(typeof(double))!.WithComposedConverter(converter));
        }

        return time is SqlConstantExpression { Value: { } value }
            ? factory.ApplyDefaultTypeMapping(factory.Constant(NumberLine.OfBoxed(value)))
            : Database.OfService(mappings).Microseconds(_sql, factory.ApplyDefaultTypeMapping(time), type);
    }

    private SqlExpression ElementAt(SqlExpression index, SqlExpression list)
    {
        var cases = new List<CaseWhenClause>();
        for (; list is SqlFunctionExpression { Name: ListNode, Arguments: [var first, var rest] }; list = rest)
        {
            cases.Add(new CaseWhenClause(factory.Constant(cases.Count), first));
        }

        return cases.Count == 0 ? list : factory.Case(index, cases, list);
    }

    private static class TimeAsNumber<TTime>
        where TTime : struct
    {
        public static readonly ValueConverter<TTime, double> Converter =
            new(time => NumberLine.OfTime<TTime>(time), _ => default);
    }
}
