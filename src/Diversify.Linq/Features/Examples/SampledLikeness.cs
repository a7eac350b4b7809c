using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Examples;

/// <summary>Scores a table's sample against the examples. An attribute that the sample lacks counts as a full match.</summary>
internal sealed class SampledLikeness<T>
{
    // One array of the sample's length for each pair of an example and an attribute.
    private const int MostPairs = 128;

    private readonly AccessPathPlanner _paths;
    private readonly QuerySource _source;
    private readonly ColumnEvaluator _sample;
    private readonly ExampleScorer<T> _scorer;
    private readonly TraitSet _traits;
    private readonly object[] _references;

    private SampledLikeness(
        AccessPathPlanner paths, QuerySource source, ExampleScorer<T> scorer, TraitSet traits, object[] references)
    {
        (_paths, _source, _sample, _scorer, _traits, _references) =
            (paths, source, paths.Sample!, scorer, traits, references);
        IsExact = Array.TrueForAll(traits.Traits, trait => trait is NumberTrait or CategoryTrait or PlaceTrait
            && trait.Selectors.All(
                selector => source.Schema.PropertyOf(ValueOf(selector)) is not null && _sample.ColumnOf(ValueOf(selector)) is not null));
    }

    /// <summary>Whether the sample has every attribute.</summary>
    public bool IsExact { get; }

    /// <param name="paths">Holds the source's sample.</param>
    /// <param name="source">The source.</param>
    /// <param name="scorer">Makes one score of the similarities.</param>
    /// <param name="traits">The attributes.</param>
    /// <param name="references">The examples, and then the counter-examples.</param>
    public static SampledLikeness<T>? For(
        AccessPathPlanner paths, QuerySource source, ExampleScorer<T> scorer, TraitSet traits, object[] references) =>
        paths.Sample is null || references.Length * traits.Traits.Length > MostPairs
            ? null
            : new(paths, source, scorer, traits, references);

    public void Guide(IReadOnlyList<ExampleGoal> goals, double mostWanted)
    {
        var pairs = _references.SelectMany(reference => _traits.Traits.Select(trait => Similarities(trait, reference)))
            .ToList();
        var scores = goals.Select(_ => _sample.Rent()).ToList();
        if (_references.Length == 1 && goals is [{ Required: null }])
        {
            Combine(pairs, scores[0].Span);
        }
        else
        {
            ScoreEach(pairs, goals, scores);
        }

        foreach (var (goal, ofGoal) in goals.Zip(scores))
        {
            goal.Guide = new SampledLevels(_paths, ofGoal.Span, goal.Floor, mostWanted, isDegree: true, IsExact);
        }

        pairs.Concat(scores).ToList().ForEach(buffer => buffer.Dispose());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AtDistance(Span<double> distances, double tolerance)
    {
        foreach (ref var value in distances)
        {
            value = value < tolerance ? 1 - (value / tolerance) : value == 0 ? 1 : 0;
        }
    }

    private Expression ValueOf(Selector selector) => selector.Expression.Apply(_source.Item).Unwrapped();

    private void Combine(List<Scratch<double>> attributes, Span<double> scores)
    {
        scores.Fill(_traits.ByMinimum ? 1 : 0);
        foreach (var (attribute, weight) in attributes.Zip(_traits.Weights))
        {
            if (_traits.ByMinimum)
            {
                TensorPrimitives.Min<double>(scores, attribute.Span, scores);
            }
            else
            {
                TensorPrimitives.MultiplyAdd<double>(attribute.Span, weight, scores, scores);
            }
        }

        TensorPrimitives.Divide<double>(scores, _traits.ByMinimum ? 1 : _traits.TotalWeight, scores);
    }

    private void ScoreEach(
        List<Scratch<double>> pairs, IReadOnlyList<ExampleGoal> goals, List<Scratch<double>> scores)
    {
        var (similarities, width) = (new double[pairs.Count], _traits.Traits.Length);
        var (columns, filtered) = (pairs.ConvertAll(pair => pair.Values).ToArray(), _paths.Filtered);
        for (var row = 0; row < _sample.Count; row++)
        {
            for (var pair = 0; pair < columns.Length; pair++)
            {
                similarities[pair] = columns[pair][row];
            }

            double? score = null;
            for (var goal = 0; goal < scores.Count; goal++)
            {
                var counts = filtered[row] && (goals[goal].Required is not var (example, eta)
                    || _traits.Combine(similarities.AsSpan(example * width, width)) >= eta);
                scores[goal].Values[row] = counts ? score ??= _scorer.Score(similarities) : 0;
            }
        }
    }

    private Scratch<double> Similarities(Trait trait, object reference)
    {
        var values = _sample.Rent();
        var isRead = trait switch
        {
            NumberTrait number =>
                TryDifferences(trait.Selectors[0], reference, values.Span) && Within(values.Span, number.Tolerance),
            PlaceTrait place => TryDistances(place, reference, values.Span) && Within(values.Span, place.ToleranceKm),
            CategoryTrait when ValueOf(trait.Selectors[0]) is var value && value.Type.IsScalar() =>
                _sample.TryRead(_source.Schema.Is(value, trait.Selectors[0].Read(reference)), values.Span),
            _ => false,
        };
        if (!isRead)
        {
            values.Span.Fill(1);
        }

        return values;

        static bool Within(Span<double> differences, double tolerance)
        {
            TensorPrimitives.Abs<double>(differences, differences);
            AtDistance(differences, tolerance);
            return true;
        }
    }

    private bool TryDifferences(Selector selector, object reference, Span<double> differences)
    {
        var (column, target) =
            (new Quantity(ValueOf(selector), _source.Schema), NumberLine.OfBoxed(selector.Read(reference)));
        if (!column.IsStoredAsItIs || double.IsNaN(target) || !_sample.TryRead(ValueOf(selector), differences))
        {
            return false;
        }

        TensorPrimitives.Subtract<double>(differences, target, differences);
        return true;
    }

    /// <summary>On a flat map around the example, which is close enough for a guess.</summary>
    private bool TryDistances(PlaceTrait place, object reference, Span<double> distances)
    {
        using var east = _sample.Rent();
        if (!TryDifferences(place.Selectors[0], reference, distances)
            || !TryDifferences(place.Selectors[1], reference, east.Span))
        {
            return false;
        }

        var shrinking = double.CosPi(NumberLine.OfBoxed(place.Selectors[0].Read(reference)) / 180);
        for (var row = 0; row < distances.Length; row++)
        {
            var (north, across) = (distances[row], east.Values[row] * shrinking);
            distances[row] = GlobePoint.KilometresPerDegree * Math.Sqrt((north * north) + (across * across));
        }

        return true;
    }
}
