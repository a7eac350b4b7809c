using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;
using Microsoft.Extensions.DependencyInjection;

namespace Diversify.Linq.Databases;

/// <summary>Sends a <see cref="Degree"/> as a double. EF makes a parameter of any degree that does not depend on the row.</summary>
internal sealed class DegreeTypeMapping(IServiceProvider services) : IRelationalTypeMappingSourcePlugin
{
    private static readonly ValueConverter<Degree, double> Converter =
        new(degree => degree.Value, value => new Degree(value));

    // The mapping source is made from its plug-ins, so it can only be asked for later.
    public RelationalTypeMapping? FindMapping(in RelationalTypeMappingInfo mappingInfo) =>
        mappingInfo.ClrType == typeof(Degree)
            ? (RelationalTypeMapping?)services.GetRequiredService<IRelationalTypeMappingSource>()
                .FindMapping(typeof(double))?.WithComposedConverter(Converter)
            : null;
}

/// <summary>Reads <see cref="Degree.Value"/> of such a parameter.</summary>
internal sealed class DegreeValueTranslator(ISqlExpressionFactory sql) : IMemberTranslatorPlugin, IMemberTranslator
{
    public IEnumerable<IMemberTranslator> Translators => [this];

    public SqlExpression? Translate(
        SqlExpression? instance,
        MemberInfo member,
        Type returnType,
        IDiagnosticsLogger<DbLoggerCategory.Query> logger) =>
        instance is not null && member.DeclaringType == typeof(Degree)
            ? sql.Convert(sql.ApplyDefaultTypeMapping(instance), typeof(double))
            : null;
}
