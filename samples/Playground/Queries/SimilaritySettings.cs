using Playground.Csv;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Queries;

/// <summary>A visitor's weight and tolerance for one attribute, in place of the inferred ones.</summary>
internal sealed record Adjustment(double Weight, double Tolerance = 0);

/// <summary>The visitor's changes to the inferred similarity, by column.</summary>
internal sealed class SimilaritySettings : Dictionary<string, Adjustment?>
{
    /// <summary>The similarity over all weighted columns, declared in C# as <c>alike</c>.</summary>
    public Coded<Similarity<T>> Build<T>(Table table, bool byTopic = false) =>
        Build<T>(table, table.InferredSimilarity.Select(inferred => Adjusted(table, inferred)), byTopic);

    /// <summary>The similarity over some number or date columns alone, whatever their weights.</summary>
    public Coded<Similarity<T>> BuildOver<T>(Table table, IEnumerable<Column> columns) => Build<T>(table, columns.Distinct().Select(column =>
        table.InferredSimilarity.FirstOrDefault(inferred => inferred.Column == column.Property && inferred.Longitude is null) is { } inferred
            ? Adjusted(table, inferred) with { Weight = 1 }
            : new Likeness(column.Property, 1, table.Summary(column).Spread)));

    private static Coded<Similarity<T>> Build<T>(Table table, IEnumerable<Likeness> attributes, bool byTopic = false)
    {
        var similarity = Similarity.For<T>();
        var calls = new List<string>();
        foreach (var attribute in attributes.Where(attribute => attribute.Weight > 0))
        {
            (similarity, var call) = Add(similarity, table, attribute, byTopic);
            calls.Add($"{call}{(attribute.Weight == 1 ? "" : $", weight: {Literal(attribute.Weight)}")})");
        }

        return calls.Count > 0
            ? new(similarity, $"var alike = Similarity.For<Row>(){Lines(calls)};")
            : throw new SettingException("similarity", "Give at least one column a weight above 0, under Data.");
    }

    private static (Similarity<T>, string Call) Add<T>(
        Similarity<T> similarity, Table table, Likeness attribute, bool byTopic)
    {
        var column = table.Find(attribute.Column, "similarity");
        var (read, tolerance, weight) = ($"r => r.{column.Property}", attribute.Tolerance ?? 0, attribute.Weight);
        return column.Kind switch
        {
            ColumnKind.Number when attribute.Longitude is { } longitude => (
                similarity.Place(Lambdas<T>.Read<double?>(column), Lambdas<T>.Read<double?>(table.Find(longitude, "similarity")), tolerance, weight),
                $".Place({read}, r => r.{longitude}, toleranceKm: {Literal(tolerance)}"),
            ColumnKind.Number => (similarity.Number(Lambdas<T>.Read<double?>(column), tolerance, weight), $".Number({read}, tolerance: {Literal(tolerance)}"),
            ColumnKind.Date => (
                similarity.Date(Lambdas<T>.Read<DateTime?>(column), Durations.OfDays(tolerance), weight),
                $".Date({read}, tolerance: {Literal(Durations.OfDays(tolerance))}"),
            ColumnKind.Text when byTopic =>
                (similarity.Topic(Lambdas<T>.Read<string?>(column), weight), $".Topic({read}"),
            ColumnKind.Text => (similarity.Text(Lambdas<T>.Read<string?>(column), weight), $".Text({read}"),
            _ => (similarity.Category(Lambdas<T>.Read<object?>(column), weight), $".Category({read}"),
        };
    }

    private Likeness Adjusted(Table table, Likeness inferred)
    {
        if (this.GetValueOrDefault(inferred.Column) is not { } adjustment)
        {
            return inferred;
        }

        SettingException.ThrowIfOutside(adjustment.Weight, 0, 100, $"similarity.{inferred.Column}.weight");
        Settings.CheckTolerance(adjustment.Tolerance, table.Find(inferred.Column, "similarity"), $"similarity.{inferred.Column}.tolerance");
        return inferred with { Weight = adjustment.Weight, Tolerance = adjustment.Tolerance };
    }
}
