using System.Linq.Expressions;
using Playground.Csv;
using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>A table of degrees for a column's values. It is traced over those values, and then any other.</summary>
internal static class CategoryCriterion
{
    public static Criterion<T> Build<T>(SoftCondition condition, Table table, Column column, string field, string name)
        where T : NumberedRow, new()
    {
        SettingException.ThrowIf(column.IsOrdered, $"{field}.column", "Choose a column of categories.");
        var entries = Read(condition.Degrees, column, $"{field}.degrees");
        var degree = column.Kind == ColumnKind.Flag
            ? Lambdas<T>.On(column, OnFlag(SetOf<bool>(entries)))
            : Lambdas<T>.On(column, OnText(SetOf<string>(entries)));
        var samples = entries.Keys.Append(null)
            .Select((value, position) => ((double)position, table.NewRow<T>((column, value))));
        var lines = Lines(entries.Select(entry => $"({Literal(entry.Key)}, {Literal(entry.Value)})"), ",");
        var declaration = $"var {name} = FuzzySet.Categories({lines});\n";
        return new(new(degree, $"r.{column.Property}.Is({name})"), samples, declaration);
    }

    private static OrderedDictionary<object, double> Read(CategoryDegree[] degrees, Column column, string field)
    {
        Settings.CheckList(degrees, field, ifEmpty: "Add a value.");
        var entries = new OrderedDictionary<object, double>();
        foreach (var (index, (value, degree)) in degrees.Index())
        {
            Settings.CheckFraction(degree, $"{field}[{index}].degree");
            SettingException.ThrowIf(
                !entries.TryAdd(Values.Parse(column, value, $"{field}[{index}].value"), degree), $"{field}[{index}].value", "This value is listed already.");
        }

        return entries;
    }

    private static FuzzySet<TValue> SetOf<TValue>(OrderedDictionary<object, double> entries)
        where TValue : notnull =>
        FuzzySet.Categories(entries.Select(entry => KeyValuePair.Create((TValue)entry.Key, entry.Value)));

    private static Expression<Func<bool?, Degree>> OnFlag(FuzzySet<bool> set) => x => x.Is(set);

    private static Expression<Func<string?, Degree>> OnText(FuzzySet<string> set) => x => x.Is(set);
}
