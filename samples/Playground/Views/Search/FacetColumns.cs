using System.Globalization;
using Playground.Csv;
using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>Makes facets of columns: ranges for dates, ranges and a slider for many numbers, and otherwise a box per value.</summary>
internal sealed class FacetColumns(Table table, IEnumerable<string> properties)
{
    private const int MostValuesShown = 50;
    private const string NoValue = "no value";

    private readonly ColumnSummary[] _summaries = [.. properties.Distinct().Select(property => table.Summary(table.Find(property, "facets")))];

    public Coded<Vocabulary<T>> Build<T>()
    {
        var facets = Vocabulary.For<T>();
        var calls = new List<string>();
        foreach (var summary in _summaries)
        {
            var (column, read) = (summary.Column, $"r => r.{summary.Column.Property}");
            if (!HasRanges(summary))
            {
                facets = facets.Category(Lambdas<T>.Read<object?>(column));
                calls.Add($".Category({read})");
            }
            else if (column.Kind == ColumnKind.Date)
            {
                AddRanges<DateTime>(column);
            }
            else
            {
                AddRanges<double>(column);
                facets = facets.Interval(Lambdas<T>.Read<double?>(column), SliderOf(column));
                calls.Add($".Interval({read}, {Literal(SliderOf(column))})");
            }
        }

        return new(facets, $"var facets = Vocabulary.For<Row>(){Lines(calls)};");

        void AddRanges<TValue>(Column column)
            where TValue : struct, IParsable<TValue>
        {
            var edges = TimesOfDay.Thirds(table, column).Select(edge => TValue.Parse(edge, CultureInfo.InvariantCulture)).Distinct();
            facets = facets.Ranges(Lambdas<T>.Read<TValue?>(column), edges);
            calls.Add($".Ranges(r => r.{column.Property}, [{string.Join(", ", edges.Select(edge => Literal(edge)))}])");
        }
    }

    /// <summary>Each facet's commonest values and its ticked ones, how many it has in all, and its rows that have none.</summary>
    public async Task<List<object>> ShowAsync<T>(
        FacetCounts counts, IQueryable<Scored<T>> matches, Vocabulary<T> facets, string[] ticked, CancellationToken cancellation)
    {
        List<object> shown = [];
        foreach (var summary in _summaries)
        {
            var (column, values) = (summary.Column, counts.Facets[summary.Column.Property]);

            // Like a value's count, this one is under the other facets' ticks. A large table's summary may miss a gap.
            var gaps = summary.MissingShare == 0 && table.Stride == 1 ? null : await matches
                .WhereFacets(facets, ticked.Where(term => !term.StartsWith($"{column.Property}=", StringComparison.Ordinal)))
                .CountFacetsAsync(Vocabulary.For<T>().Term(NoValue, Lambdas<T>.IsNull(column)), [], cancellation);
            shown.Add(new
            {
                Column = column.Property,
                HasRanges = HasRanges(summary),
                Values = values.Where((value, rank) => rank < MostValuesShown || value.IsSelected),
                ValueCount = values.Count,
                Missing = gaps?.Facets[NoValue][0].Count ?? 0,
                Bounds = counts.Bounds.TryGetValue(SliderOf(column), out var bounds) ? bounds : (FacetBounds?)null,
            });
        }

        return shown;
    }

    private static string SliderOf(Column column) => $"{column.Property} between";

    private static bool HasRanges(ColumnSummary summary) => summary.NeedsRanges && summary.Thirds.Count > 0;
}
