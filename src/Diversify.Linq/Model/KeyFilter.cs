using System.Reflection;

namespace Diversify.Linq.Model;

/// <summary>Builds "the row's key is one of these". Each key is given as cells that start with its values.</summary>
internal sealed class KeyFilter(IReadOnlyList<KeyPart> key, Schema schema)
{
    private const int MostAsSeparateParameters = 256;

    private static readonly MethodInfo Contains = new Func<IEnumerable<int>, int, bool>(Enumerable.Contains)
        .Method.GetGenericMethodDefinition();

    /// <summary>
    /// How many keys one condition can take. Text inside one parameter has the database's collation, which SQL Server
    /// will not compare with a column's own.
    /// </summary>
    public int Capacity =>
        schema.Database.TakesLists && key is [{ MayBeNull: false } only]
        && only.Property.GetTypeMapping().Converter is null
        && only.Property.ClrType != typeof(string) && OtherForm(only) is null
            ? int.MaxValue
            : MostAsSeparateParameters;

    /// <summary>The same for keys that only narrow a statement, where one parameter is quicker to send than many.</summary>
    public Expression ForMany(IReadOnlyList<object?[]> keys) => For(keys, asList: Capacity == int.MaxValue);

    public Expression For(IReadOnlyList<object?[]> keys) => For(keys, asList: false);

    private Expression For(IReadOnlyList<object?[]> keys, bool asList)
    {
        if (asList || keys.Count > MostAsSeparateParameters)
        {
            return In(schema.Database.WholeList(Values(keys), schema.Context));
        }

        var padded = keys.Padded(atLeast: 8);
        if (key is not [var only] || !only.Value.Type.IsScalar() || schema.Database.InlinesLists
            || keys.Any(cells => cells[0] is null))
        {
            return Trees.AnyOf([.. padded.Select(Matches)]);
        }

        return In(OtherForm(only) is null
            ? Values(padded)
            : Expression.NewArrayInit(only.Value.Type, padded.SelectMany(cells => Forms(only, cells[0]))));
    }

    /// <summary>A test for one key.</summary>
    public Expression Matches(object?[] cells) => Trees.AllOf([.. key.Select((part, i) => cells[i] is null
        ? Trees.IsNull(part.Value)
        : Trees.AnyOf([.. Forms(part, cells[i]).Select(form => Trees.AreEqual(part.Value, form))]))]);

    private Func<object, Expression>? OtherForm(KeyPart part) =>
        part.Property.GetTypeMapping().Converter is null ? schema.Database.OtherKeyForm(part.Property.ClrType) : null;

    private Expression[] Forms(KeyPart part, object? value) => OtherForm(part) is { } other
        ? [Trees.Parameter(value, part.Value.Type), other(value!).ConvertTo(part.Value.Type)]
        : [Trees.Parameter(value, part.Value.Type)];

    private MethodCallExpression In(Expression values) =>
        Expression.Call(Contains.MakeGenericMethod(key[0].Value.Type), values, key[0].Value);

    private Expression Values(IReadOnlyList<object?[]> keys) =>
        Trees.ArrayParameter(key[0].Value.Type, keys.Select(cells => cells[0]).ToArray());
}
