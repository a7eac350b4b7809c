using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Databases;

/// <summary>Short names for the SQL that a <see cref="Database"/> writes.</summary>
internal sealed class Sql(ISqlExpressionFactory factory, IRelationalTypeMappingSource mappings)
{
    public ISqlExpressionFactory Factory => factory;

    public SqlExpression Constant(object value) => factory.Constant(value);

    public SqlExpression Call<TResult>(string name, params SqlExpression[] arguments) =>
        Call(typeof(TResult), name, arguments);

    public SqlExpression Call(Type result, string name, params SqlExpression[] arguments) =>
        factory.ApplyDefaultTypeMapping(
            factory.Function(name, arguments, nullable: true, arguments.Select(_ => false), result));

    public SqlExpression Cast<TResult>(SqlExpression value) =>
        factory.Convert(value, typeof(TResult), mappings.FindMapping(typeof(TResult)));

    public SqlExpression If(SqlExpression test, SqlExpression ifTrue, SqlExpression? ifFalse) =>
        factory.Case([new CaseWhenClause(test, ifTrue)], ifFalse);
}

/// <summary>The types that columns have in the database.</summary>
internal static class StoreTypes
{
    /// <summary>The type that the driver reads and writes, after any converter.</summary>
    public static Type StoredType(this IProperty property) =>
        (property.GetTypeMapping().Converter?.ProviderClrType ?? property.ClrType).NonNullable();

    /// <summary>Whether the type has one of these names, which a model may spell in any case.</summary>
    public static bool Is(this RelationalTypeMapping? mapping, params ReadOnlySpan<string> names) =>
        mapping is not null && names.Contains(mapping.StoreTypeNameBase, StringComparer.OrdinalIgnoreCase);
}
