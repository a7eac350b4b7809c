using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>The columns of the text index to which the visitor gives a weight.</summary>
internal sealed class SearchedColumns
{
    private readonly Table _table;
    private readonly Dictionary<string, double> _weights;

    public SearchedColumns(Table table, Dictionary<string, double> weights)
    {
        (_table, _weights) = (table, weights);
        var indexed = TableWriter.TextIndexed(table.Columns);
        foreach (var column in indexed)
        {
            SettingException.ThrowIfOutside(WeightOf(column), 0, 100, $"weights.{column.Property}");
        }

        Columns = [.. indexed.Where(column => WeightOf(column) > 0)];
        SettingException.ThrowIf(Columns.Count == 0, "weights", indexed.Count == 0 ? "This table has no text." : "Give a column a weight above 0.");
    }

    public IReadOnlyList<Column> Columns { get; }

    public Coded<TextSearch<T>> Fields<T>(bool allWords)
    {
        var fields = TextSearch.For<T>();
        var calls = new List<string>();
        foreach (var column in Columns)
        {
            var weight = WeightOf(column);
            fields = fields.Field(Lambdas<T>.Read<string?>(column), weight);
            calls.Add($".Field(r => r.{column.Property}{(weight == 1 ? "" : $", weight: {Literal(weight)}")})");
        }

        if (allWords)
        {
            fields = fields.RequireAllWords();
            calls.Add(".RequireAllWords()");
        }

        return new(fields, $"var fields = TextSearch.For<Row>(){Lines(calls)};");
    }

    /// <summary>Compares rows by their texts, or by their categories if no text is searched.</summary>
    public Coded<Similarity<T>> ByTopic<T>()
    {
        var compared = Columns.Where(column => column.Kind == Columns[0].Kind).ToList();
        return new(
            compared.Aggregate(Similarity.For<T>(), (alike, column) => alike.Topic(Lambdas<T>.Read<string?>(column))),
            $"var byTopic = Similarity.For<Row>(){Lines(compared.Select(c => $".Topic(r => r.{c.Property})"))};");
    }

    public Dictionary<string, TResult> Each<TResult>(NumberedRow row, Func<string?, TResult> describe) =>
        Columns.ToDictionary(column => column.Property, column => describe((string?)_table.Value(row, column)));

    private double WeightOf(Column column) => _weights.GetValueOrDefault(column.Property, 1);
}
