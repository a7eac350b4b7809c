using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Differential;

/// <summary>A random similarity, with the definitions that rest on it written the slow way.</summary>
internal sealed class Likeness<T>
    where T : class
{
    private readonly List<Facet> _attributes = [];

    public Likeness(Draw<T> draw, bool isForSelecting = false)
    {
        // Weights that sum to a power of two stay exact when they are scaled.
        double[] weights = draw.Random.OneOf<double[]>([1], [1, 1], [3, 1], [1, 2, 1]);
        foreach (var weight in weights)
        {
            var (share, tolerance) = (weight / weights.Sum(), draw.Random.OneOf(0, 2, 4, 8));
            switch (draw.Random.Next(isForSelecting ? 7 : 5))
            {
                case 0 or 1:
                    var key = draw.Column(Columns.Categories);
                    Add("Category", draw.Lambda(key.Body), key.Text, weight);
                    _attributes.Add(new(share, (a, b) => Equals(key.Meaning(a), key.Meaning(b)) ? 1 : 0, _ => false));
                    break;
                case 2:
                    var time = draw.Column(Columns.Times);
                    var span = tolerance * Columns.Unit(time.Body.Type.Unwrapped());
                    Add("Date", draw.Lambda(time.Body), time.Text, span, weight);
                    _attributes.Add(Close(share, time.Meaning, tolerance));
                    break;
                case > 4 when draw.Offers(Columns.Texts):
                    var text = draw.Column(Columns.Texts);
                    Add("Topic", draw.Lambda(text.Body), text.Text, weight);
                    _attributes.Add(Topic(share, row => (string?)text.Meaning(row)));
                    break;
                default:
                    var number = draw.Number();
                    Add("Number", draw.Lambda(number.Body), number.Text, (double)tolerance, weight);
                    _attributes.Add(Close(share, number.Meaning, tolerance));
                    break;
            }
        }
    }

    public Similarity<T> Similarity { get; private set; } = Linq.Similarity.For<T>();

    public string Text { get; private set; } = "For()";

    /// <summary>The rows over which a topic's words are weighted.</summary>
    public Item[] Candidates { get; set; } = [];

    public double Between(Item a, Item b) => _attributes.Sum(facet => facet.Share * facet.Compare(a, b));

    /// <summary>A missing value earns no credit for variety, and a chosen row's missing value repels no one.</summary>
    public double Redundancy(Item row, Item chosen) => _attributes.Sum(facet =>
        facet.Share * (facet.IsMissing(row) ? 1 : facet.IsMissing(chosen) ? 0 : facet.Compare(row, chosen)));

    public double Choquet(Item row, Item[] examples)
    {
        double Mean(Facet facet) => examples.Average(example => facet.Compare(row, example));
        var sorted = _attributes.OrderByDescending(Mean).ToList();
        double Measure(int first) =>
            examples.Max(example => sorted.Take(first).Sum(facet => facet.Share * facet.Compare(row, example)));
        return sorted.Select((facet, j) => Mean(facet) * (Measure(j + 1) - Measure(j))).Sum();
    }

    private static Facet Close(double share, Func<Item, double?> value, double tolerance) => new(
        share,
        (a, b) => value(b) is { } at ? RandomCondition.Between(value(a), at, at, tolerance) : value(a) is null ? 1 : 0,
        row => value(row) is null);

    private Facet Topic(double share, Func<Item, string?> text)
    {
        string[] Words(Item row) => text(row)?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
        var holders = new Dictionary<(Item[], string), int>();
        double Weight(string word)
        {
            if (!holders.TryGetValue((Candidates, word), out var count))
            {
                holders[(Candidates, word)] = count = Candidates.Count(row => Words(row).Contains(word));
            }

            return count > 1 ? Math.Log((double)Candidates.Length / count) : 0;
        }

        double Dot(Item a, Item b) => Words(a).Sum(word => Words(b).Count(word.Equals) * Weight(word) * Weight(word));
        return new(
            share,
            (a, b) => Dot(a, b) > 0 ? Dot(a, b) / Math.Sqrt(Dot(a, a) * Dot(b, b)) : text(a) == text(b) ? 1 : 0,
            row => Words(row).Length == 0);
    }

    // The selector's type is known only now, and the overload depends on it.
    private void Add(string kind, LambdaExpression selector, string text, params object[] arguments)
    {
        var argument = kind == "Number" ? selector.ReturnType.Unwrapped() : selector.ReturnType;
        var method = typeof(Similarity<T>).GetMethods()
            .Where(method => method.Name == kind)
            .Select(method => method.IsGenericMethod ? method.MakeGenericMethod(argument) : method)
            .First(method => method.GetParameters()[0].ParameterType.IsInstanceOfType(selector));
        Similarity = (Similarity<T>)method.Invoke(Similarity, [selector, .. arguments])!;
        Text += $".{kind}(x => {text}, {string.Join(", ", arguments)})";
    }

    private sealed record Facet(double Share, Func<Item, Item, double> Compare, Func<Item, bool> IsMissing);
}
