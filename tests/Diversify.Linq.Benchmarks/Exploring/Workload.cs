using System.Linq.Expressions;

namespace Diversify.Linq.Benchmarks.Exploring;

/// <summary>A vocabulary, the same terms as separate conditions for the baseline, and two terms to narrow by.</summary>
public sealed class Workload(string name, params string[] narrowed)
{
    public string Name => name;

    public string[] Narrowed => narrowed;

    public Vocabulary<Line> Vocabulary { get; private set; } = Linq.Vocabulary.For<Line>();

    public Dictionary<string, Expression<Func<Line, bool>>> Conditions { get; } = [];

    /// <summary>The columns of the categories, which the baseline groups by.</summary>
    public List<int> Categories { get; } = [];

    /// <summary>The named terms, which the baseline counts one by one.</summary>
    public List<string> Named { get; } = [];

    /// <summary>The 23 attributes of each mushroom, each as the number of its value.</summary>
    public static (Line[] Lines, Workload[] Workloads) Mushroom()
    {
        var context = ContextFile.Read("mushroom");
        var attributes = context.Terms.GroupBy(term => term.Split(':')[0]).Select(values => values.ToArray()).ToArray();
        var (named, categories) = (new Workload("Mushroom, 119 named terms", "c0=0", "c4=1"), new Workload("Mushroom, 23 categories", "c0=0", "c4=1"));
        foreach (var (column, values) in attributes.Index())
        {
            categories.Category(column, values.Length);
            for (var value = 0; value < values.Length; value++)
            {
                named.Term($"c{column}={value}", column, ExpressionType.Equal, value);
            }
        }

        return ([.. context.Rows.Select((row, i) => new Line(i + 1, [.. attributes.Select(values => Array.FindIndex(values, row.Contains))]))], [named, categories]);
    }

    /// <summary>
    /// Four categories of five values, three limits on each of two numbers, and four flags that grow likelier with the
    /// first.
    /// </summary>
    public static (IEnumerable<Line> Lines, Workload[] Workloads) Catalogue(int rows)
    {
        var workload = new Workload("Catalogue, 30 mixed terms", "c0=1", "flag6");
        for (var column = 0; column < 4; column++)
        {
            workload.Category(column, 5);
            workload.Term($"flag{column + 6}", column + 6, ExpressionType.Equal, 1);
        }

        foreach (var (column, limit) in new[] { (4, 25), (4, 50), (4, 75), (5, 25), (5, 50), (5, 75) })
        {
            workload.Term($"c{column}<{limit}", column, ExpressionType.LessThan, limit);
        }

        return (Generate(rows, random =>
        {
            var price = random.Next(100);
            return [.. random.GetItems([0, 1, 2, 3, 4], 4), price, random.Next(100), .. Enumerable.Range(0, 4).Select(_ => random.Next(100) < price ? 1 : 0)];
        }), [workload]);
    }

    /// <summary>Four independent categories of few values, and four of many. Low values are the commonest.</summary>
    public static (IEnumerable<Line> Lines, Workload[] Workloads) Independent(int rows)
    {
        int[] widths = [5, 7, 8, 5, 70, 13, 12, 116, 2, 2];
        Workload[] workloads =
            [new("4 categories of 5 to 8 values", "c0=1"), new("4 categories of 12 to 116 values", "c5=1")];
        for (var column = 0; column < 8; column++)
        {
            workloads[column / 4].Category(column, widths[column]);
        }

        int[] Cells(Random random) => [.. widths.Select(width => (int)(width * Math.Pow(random.NextDouble(), 1.5)))];
        return (Generate(rows, Cells), workloads);
    }

    /// <summary>Thirty fair coins, so that nearly every row has a combination of its own.</summary>
    public static (IEnumerable<Line> Lines, Workload[] Workloads) Flags(int rows)
    {
        var workload = new Workload("30 independent flags", "flag0", "flag1");
        for (var column = 0; column < 30; column++)
        {
            workload.Term($"flag{column}", column, ExpressionType.Equal, 1);
        }

        return (Generate(rows, random => random.GetItems([0, 1], 30)), [workload]);
    }

    private static IEnumerable<Line> Generate(int rows, Func<Random, int[]> cells)
    {
        var random = new Random(1);
        for (var id = 1; id <= rows; id++)
        {
            yield return new(id, cells(random));
        }
    }

    private void Term(string term, int column, ExpressionType comparison, int value)
    {
        Named.Add(term);
        Vocabulary = Vocabulary.Term(term, Conditions[term] = Line.Compare(column, comparison, value));
    }

    private void Category(int column, int values)
    {
        Categories.Add(column);
        Vocabulary = Vocabulary.Category(Line.Column(column), $"c{column}");
        for (var value = 0; value < values; value++)
        {
            Conditions[$"c{column}={value}"] = Line.Compare(column, ExpressionType.Equal, value);
        }
    }
}
