using System.Globalization;
using Playground.Csv;
using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>Makes facets of columns: ranges for dates and for many numbers, and otherwise a box per value.</summary>
internal sealed class FacetColumns(Table table, IEnumerable<string> properties)
{
    private const int MostValuesShown = 50;

    private readonly ColumnSummary[] _summaries =
        [.. properties.Distinct().Select(property => table.Summary(table.Find(property, "facets")))];

    public Coded<Vocabulary<T>> Build<T>()
    {
        var facets = Vocabulary.For<T>();
        var calls = new List<string>();
        foreach (var summary in _summaries)
        {
            (facets, var call) = HasRanges(summary) ? WithRanges(facets, summary) : WithValues(facets, summary.Column);
            calls.Add(call);
        }

        return new(facets, $"var facets = Vocabulary.For<Row>(){Lines(calls)};");
    }

    /// <summary>Each facet's commonest values and its ticked ones, and how many it has in all.</summary>
    public IEnumerable<object> Show(FacetCounts counts) =>
        from summary in _summaries
        let values = counts.Facets[summary.Column.Property]
        select new
        {
            Column = summary.Column.Property,
            HasRanges = HasRanges(summary),
            Values = values.Where((value, rank) => rank < MostValuesShown || value.IsSelected),
            ValueCount = values.Count,
        };

    private static bool HasRanges(ColumnSummary summary) => summary.NeedsRanges && summary.Thirds.Count > 0;

    private static (Vocabulary<T>, string Call) WithValues<T>(Vocabulary<T> facets, Column column) => (
        column.Kind switch
        {
            ColumnKind.Number => facets.Category(Lambdas<T>.Read<double?>(column)),
            ColumnKind.Date => facets.Category(Lambdas<T>.Read<DateTime?>(column)),
            ColumnKind.Flag => facets.Category(Lambdas<T>.Read<bool?>(column)),
            _ => facets.Category(Lambdas<T>.Read<string?>(column)),
        },
        $".Category(r => r.{column.Property})");

    private static (Vocabulary<T>, string Call) WithRanges<T>(Vocabulary<T> facets, ColumnSummary summary)
    {
        return summary.Column.Kind == ColumnKind.Date ? With<DateTime>() : With<double>();

        (Vocabulary<T>, string) With<TValue>()
            where TValue : struct, IParsable<TValue>
        {
            var edges = summary.Thirds.Select(edge => TValue.Parse(edge, CultureInfo.InvariantCulture)).Distinct();
            var code = string.Join(", ", edges.Select(edge => Literal(edge)));
            return (
                facets.Ranges(Lambdas<T>.Read<TValue?>(summary.Column), edges),
                $".Ranges(r => r.{summary.Column.Property}, [{code}])");
        }
    }
}
