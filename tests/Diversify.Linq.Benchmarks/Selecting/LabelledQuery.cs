using System.Globalization;
using System.Numerics.Tensors;

namespace Diversify.Linq.Benchmarks.Selecting;

/// <summary>An ambiguous query's candidates, best first, each with the meanings that it is about.</summary>
internal sealed record LabelledQuery(Scored<LabelledQuery.Row>[] Rows, int MeaningCount)
{
    public static LabelledQuery[] WebResults() => Array.ConvertAll(Ambient.Queries(), results => new LabelledQuery(
        Array.ConvertAll(results, result => new Scored<Row>(new(result.Text, null, result.Meanings), result.Score)),
        results.SelectMany(result => result.Meanings).Distinct().Count()));

    /// <summary>
    /// Each query is the sum of three images of different digits, at unit length, so it means those three digits. Its
    /// candidates are the 100 other images with the largest cosine to it.
    /// </summary>
    public static LabelledQuery[] Digits(int count)
    {
        var images = DataFiles.ReadCsv(DataFiles.Shared("digits.csv"), hasHeader: false, readRow: line => new Row(
            null,
            [.. Enumerable.Range(0, 64).Select(i => float.Parse(line.GetField(i), CultureInfo.InvariantCulture))],
            [line.GetField(64)])).ToArray();
        var (random, alike) = (new Random(1), Similarity.For<Row>().Vector(row => row.Vector));
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            random.Shuffle(images);
            var parts = images.DistinctBy(image => image.Meanings[0]).Take(3).ToList();
            var query = new Row(null, new float[64], [.. parts.Select(part => part.Meanings[0])]);
            foreach (var part in parts)
            {
                var scale = 1 / TensorPrimitives.Norm(part.Vector);
                TensorPrimitives.MultiplyAdd(part.Vector, scale, query.Vector, query.Vector);
            }

            var nearest = images.Except(parts)
                .Select(image => new Scored<Row>(
                    image with { Meanings = [.. image.Meanings.Intersect(query.Meanings)] },
                    alike.Between(query, image)))
                .OrderByDescending(row => row.Score);
            return new LabelledQuery([.. nearest.Take(100)], parts.Count);
        })];
    }

    /// <summary>The share of the query's meanings that a page shows, and of its rows that have one.</summary>
    public (double Meanings, double OnTopic) Judge(IReadOnlyList<Scored<Row>> page) => (
        (double)page.SelectMany(row => row.Item.Meanings).Distinct().Count() / MeaningCount,
        (double)page.Count(row => row.Item.Meanings.Length > 0) / page.Count);

    internal sealed record Row(string Text, float[] Vector, string[] Meanings);
}
