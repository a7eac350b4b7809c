using Diversify.Linq.Inferring;
using Diversify.Linq.Similarities;

namespace Diversify.Linq;

/// <summary>Adds <c>Similarity.InferAsync</c>. Before C# 14, call it as <c>SimilarityInferenceExtensions.InferAsync</c>.</summary>
public static class SimilarityInferenceExtensions
{
    extension(Similarity)
    {
        /// <summary>Builds a similarity from the rows' properties and the spread of their values, which the database computes.</summary>
        /// <remarks>
        /// Keys, foreign keys, concurrency tokens and properties that never vary are left out. Every attribute has weight 1.
        /// It scans the rows a few times, so infer once and keep the result. Its <c>ToString()</c> shows what was chosen.
        /// </remarks>
        /// <typeparam name="T">The type of the rows.</typeparam>
        /// <param name="source">An EF Core query, or a list's <c>AsQueryable()</c>.</param>
        /// <param name="cancellationToken">Stops the queries.</param>
        public static Task<Similarity<T>> InferAsync<T>(
            IQueryable<T> source, CancellationToken cancellationToken = default)
        {
            ArgumentNullException.ThrowIfNull(source);
            return Infer(source, cancellationToken);
        }
    }

    private static async Task<Similarity<T>> Infer<T>(IQueryable<T> source, CancellationToken cancellationToken)
    {
        var shape = new RowShape(source);
        if (shape.Columns.Count > Limits.Attributes)
        {
            throw new InvalidOperationException(
                $"{typeof(T).Name} has {shape.Columns.Count} comparable properties, "
                + $"and a similarity at most {Limits.Attributes}. "
                + $"Name those that matter with Similarity.For<{typeof(T).Name}>().");
        }

        // The shape's query computes projected numbers by their meaning.
        source = shape.Source.Schema.Database.RunsInProcess ? source : source.Provider.CreateQuery<T>(shape.Source.Query);
        var spreads = await new SpreadReader<T>(
            shape.Source.IsList ? source : source.Provider.CreateQuery<T>(shape.Source.Query),
            shape,
            cancellationToken).ReadAsync().ConfigureAwait(false);
        var traits = TraitChoice.For(shape.Columns, spreads);
        return traits.Length > 0
            ? new Similarity<T>(new TraitSet(traits, byMinimum: false))
            : throw new InvalidOperationException(
                $"No similarity can be inferred for {typeof(T).Name}: "
                + "the query needs rows that differ in more than their keys. "
                + $"Build one with Similarity.For<{typeof(T).Name}>().");
    }
}
