using Playground.Csv;
using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>Makes a vocabulary of columns: a term for each value where there are few, else for each third of the range.</summary>
internal static class Terms
{
    private const int MostCategories = 100;

    /// <summary>Whether the page offers the column. An identifier is not offered, but an address may name one.</summary>
    public static bool Suit(ColumnSummary summary) => !summary.IsIdentifier && CanGive(summary);

    public static Coded<Vocabulary<T>> Build<T>(Table table, IEnumerable<string> properties)
    {
        var vocabulary = Vocabulary.For<T>();
        var calls = new List<string>();
        foreach (var column in properties.Distinct().Select(property => table.Find(property, "columns")))
        {
            var summary = table.Summary(column);
            SettingException.ThrowIf(!CanGive(summary), "columns", $"{column.Name} has too many values, or too few, to give terms.");
            if (column.Kind == ColumnKind.Flag)
            {
                AddTerm(new Wish(column.Property, "=", "yes"));
                AddTerm(new Wish(column.Property, "=", "no"));
            }
            else if (summary.NeedsRanges)
            {
                foreach (var bound in summary.Thirds.Union(TimesOfDay.Thirds(table, column)))
                {
                    AddTerm(new Wish(column.Property, "<", bound));
                    AddTerm(new Wish(column.Property, "≥", bound));
                }
            }
            else
            {
                vocabulary = vocabulary.Category(Lambdas<T>.Read<object?>(column));
                calls.Add($".Category(r => r.{column.Property})");
            }
        }

        return new(vocabulary, $"var vocabulary = Vocabulary.For<Row>(){Lines(calls)};");

        void AddTerm(Wish wish)
        {
            var (name, condition) = (wish.Name.Replace(" = ", "="), wish.Build<T>(table, "columns"));
            vocabulary = vocabulary.Term(name, condition.Value);
            calls.Add($".Term({Literal(name)}, r => {condition.Code})");
        }
    }

    private static bool CanGive(ColumnSummary summary) =>
        summary.Distinct > 1 && (summary.Column.IsOrdered || summary.Distinct <= MostCategories);
}
